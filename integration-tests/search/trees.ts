import fc from 'fast-check';
import type { Comparison, SearchCondition } from 'tenon-orm/search';
import type { Book } from './shop.js';

type Value = string | number | boolean | null;

/** One condition as JSON, as text, and as plain code. */
export interface Tree {
  readonly json: SearchCondition;
  readonly text: string;
  /** Whether its text needs brackets inside an `and` or a `not`. */
  readonly joiner?: 'and' | 'or';
  holds(book: Book): boolean;
}

const EQUALITY: Comparison[] = ['eq', 'ne', 'in', 'notIn', 'isNull', 'isNotNull'];
const ORDERED: Comparison[] = [...EQUALITY, 'gt', 'gte', 'lt', 'lte', 'between'];
const TEXTUAL: Comparison[] = [...EQUALITY, 'contains', 'startsWith', 'endsWith'];
const berlin = new Intl.DateTimeFormat('sv', { timeZone: 'Europe/Berlin' });

const FIELDS: [name: string, ops: Comparison[], samples: Value[], valuesOf: (book: Book) => Value[]][] = [
  ['year', ORDERED, [-1, 0, 1965, 1970, 2001], (b) => [b.year]],
  ['price', ORDERED, [-2.25, 0, 9.5, 10, 100], (b) => [Number(b.price)]],
  ['addedAt', ORDERED, ['2026-03-28', '2026-03-29', '2026-03-30'], (b) => [b.addedAt && berlin.format(b.addedAt)]],
  ['tagCount', ORDERED, [0, 1, 2], (b) => [b.tags.length]],
  ['inPrint', EQUALITY, [true, false], (b) => [b.inPrint]],
  ['status', EQUALITY, ['draft', 'out'], (b) => [b.status]],
  [
    'title',
    TEXTUAL,
    ['Dune', 'dune', '', 'null', '%', '_', '\\', '*', "'", '"', 'émile"', 'and more', ') or (1=1'],
    (b) => [b.title],
  ],
  ['editor', TEXTUAL, ['Ann', 'ann', "O'Neil", 'Cy'], (b) => [b.editor?.name ?? null]],
  ['tags', TEXTUAL, ['sf', 'OLD', 'old', 'l'], (b) => b.tags.map((tag) => tag.name)],
];

const WORDS: Partial<Record<Comparison, string>> = {
  eq: '=',
  ne: '<>',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
  notIn: 'not in',
  isNull: 'is null',
  isNotNull: 'IS NOT NULL',
};

function passes(op: Comparison, own: Value[], values: Value[]): boolean {
  const present = own.filter((value) => value !== null) as string[];
  const [first, second] = values as string[];
  switch (op) {
    case 'eq':
    case 'in':
      return values.some((value) => (value === null ? present.length === 0 : own.includes(value)));
    case 'ne':
    case 'notIn':
      return !passes('in', own, values);
    case 'isNull':
      return present.length === 0;
    case 'isNotNull':
      return present.length > 0;
    case 'gt':
      return present.some((value) => value > first);
    case 'gte':
      return present.some((value) => value >= first);
    case 'lt':
      return present.some((value) => value < first);
    case 'lte':
      return present.some((value) => value <= first);
    case 'between':
      return present.some((value) => value >= first && value <= second);
    case 'contains':
      return present.some((value) => value.includes(first));
    default:
      return present.some((value) => value[op as 'startsWith' | 'endsWith'](first));
  }
}

const tests = fc.constantFrom(...FIELDS).chain(([field, ops, samples, valuesOf]) =>
  fc.constantFrom(...ops).chain((op) => {
    const isList = op === 'in' || op === 'notIn';
    const count = op.endsWith('Null') ? 0 : op === 'between' ? 2 : 1;
    const member = fc.constantFrom(...samples, ...(EQUALITY.includes(op) ? [null] : []));
    const lists = fc.array(member, isList ? { maxLength: 3 } : { minLength: count, maxLength: count });
    return fc.tuple(lists, fc.constantFrom('"', "'"), fc.boolean()).map(([values, quote, flag]): Tree => {
      const ignoreCase = flag && ops === TEXTUAL;
      const fold = (value: Value): Value => (ignoreCase && typeof value === 'string' ? value.toUpperCase() : value);
      const spelt = values.map((value) =>
        typeof value === 'string' ? quote + value.replaceAll(quote, quote + quote) + quote : String(value),
      );
      return {
        json: { field, op, value: isList || count === 2 ? values : values[0], ignoreCase },
        text: `${field} ${WORDS[op] ?? op} ${isList ? `(${spelt.join(', ')})` : spelt.join(' and ')}${ignoreCase ? ' ignore case' : ''}`,
        holds: (book) => passes(op, valuesOf(book).map(fold), values.map(fold)),
      };
    });
  }),
);

export const trees: fc.Arbitrary<Tree> = fc.letrec<{ tree: Tree }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    tests,
    tie('tree').map(
      (part): Tree => ({
        json: { not: part.json },
        text: `not ${part.joiner ? `(${part.text})` : part.text}`,
        holds: (book) => !part.holds(book),
      }),
    ),
    fc.tuple(fc.constantFrom('and', 'or'), fc.array(tie('tree'), { minLength: 2, maxLength: 3 })).map(
      ([joiner, parts]): Tree => ({
        json: joiner === 'and' ? { and: parts.map(({ json }) => json) } : { or: parts.map(({ json }) => json) },
        text: parts
          .map((part) => (joiner === 'and' && part.joiner === 'or' ? `(${part.text})` : part.text))
          .join(` ${joiner} `),
        joiner,
        holds: (book) => parts[joiner === 'and' ? 'every' : 'some']((part) => part.holds(book)),
      }),
    ),
  ),
})).tree;
