import { UNSIGNED_OFFSET } from './habits.js';
import type { Problems } from './problems.js';
import {
  arityOf,
  type Comparison,
  comparisonNamed,
  type Scalar,
  type Sort,
  type Test,
  type Tree,
  UNREAD,
  type Written,
} from './request.js';
import { keyword, Scanner, Unreadable } from './scanner.js';

const AND = keyword('and');
const OR = keyword('or');
const NOT = keyword('not');
const JOINER = keyword('and|or');
const IGNORE_CASE = keyword('ignore\\s*case|ignoring\\s+case');
const DIRECTION = keyword('asc(?:ending)?|desc(?:ending)?');
const SYMBOL = /==|!=|<>|<=|>=|[=<>≠≤≥]/y;
const WORD = keyword(
  'eq|ne|gte?|lte?|between|(?:not_?)?in|is[\\s_]*(?:not[\\s_]*)?null|like|contains|(?:starts|ends)[\\s_]*with',
);
const COMMA = /,/y;
/** Outside a list a comma belongs to the value, so that `1,234` is refused as the number that it may be. */
const BARE = /(?![=<>])[^\s\u200b()]+/y;
const BARE_IN_LIST = /[^\s\u200b(),]+/y;

/** Reads `year >= 1970 and not (title contains "50%")`. AND binds tighter than OR. */
export function readCondition(text: string, path: string, depth: number, problems: Problems): Tree<Test> {
  const scanner = new Scanner(text, path);

  const joined = (kind: 'and' | 'or', level: number): Tree<Test> => {
    const next = (): Tree<Test> => (kind === 'or' ? joined('and', level) : term(level));
    const parts = [next()];
    while (scanner.take(kind === 'or' ? OR : AND)) parts.push(next());
    return parts.length === 1 ? parts[0] : { kind, parts };
  };

  const term = (level: number): Tree<Test> => {
    const at = scanner.here;
    problems.limit('maxDepth', level, at);
    problems.countConditions(1, at);
    if (scanner.take(NOT)) return { kind: 'not', part: term(level + 1) };

    let tree = UNREAD;
    attempt(scanner, JOINER, problems, () => {
      if (scanner.take(/\(/y)) {
        tree = joined('or', level + 1);
        if (!scanner.take(/\)/y)) throw new Unreadable(at, 'This bracket is never closed. End it with ).');
      } else tree = readTest(scanner, problems);
      if (!(scanner.isAtEnd || scanner.sees(JOINER) || scanner.sees(/\)/y)))
        throw scanner.expected('"and" or "or" (a value that has spaces needs quotes)');
    });
    return tree;
  };

  const tree = joined('or', depth);
  if (!scanner.isAtEnd) problems.add(scanner.here, 'This bracket closes nothing. Remove it.');
  return tree;
}

function readTest(scanner: Scanner, problems: Problems): Tree<Test> {
  const field = scanner.name();
  const at = scanner.here;
  const isNegated = scanner.take(NOT) !== undefined;
  const spelling = (!isNegated && scanner.take(SYMBOL)) || scanner.take(WORD);
  if (!spelling) throw scanner.expected('a comparison, such as =, >=, in, between, contains or is null');

  const op = comparisonNamed(spelling) as Comparison;
  const values = readValues(scanner, op, problems);
  const ignoreCase = scanner.take(IGNORE_CASE) ? true : undefined;
  const test: Test = { kind: 'test', field, op: { ...at, given: op }, values, ignoreCase };
  return isNegated ? { kind: 'not', part: test } : test;
}

function readValues(scanner: Scanner, op: Comparison, problems: Problems): Written<Scalar>[] {
  const arity = arityOf(op);
  if (arity === 0) return [];
  if (arity !== 'list') {
    const first = readValue(scanner, BARE);
    if (arity === 2 && !scanner.take(AND)) throw scanner.expected('"and", as in between 1 and 5');
    return arity === 1 ? [first] : [first, readValue(scanner, BARE)];
  }

  const at = scanner.here;
  if (!scanner.take(/\(/y)) throw scanner.expected('a list in brackets, such as (1, 2, 3)');
  const values: Written<Scalar>[] = [];
  try {
    while (!scanner.sees(/\)/y)) {
      if (values.length > 0 && !scanner.take(COMMA)) throw scanner.expected('a comma or )');
      problems.limit('maxListLength', values.push(readValue(scanner, BARE_IN_LIST)), at);
    }
  } finally {
    scanner.skipTo(/\)/y);
    scanner.take(/\)/y);
  }
  return values;
}

function readValue(scanner: Scanner, bare: RegExp): Written<Scalar> {
  const at = scanner.here;
  const quoted = scanner.quoted();
  if (quoted !== undefined) return { ...at, given: quoted };
  // In `a = and b = 1` the value was forgotten.
  const word = bare === BARE && scanner.sees(/(?:and|or)\s/iy) ? undefined : scanner.take(bare);
  if (word === undefined) throw scanner.expected('a value');
  if (/\dT[\d:.]+$/i.test(word) && scanner.sees(/\d\d/y)) throw new Unreadable(scanner.here, UNSIGNED_OFFSET);
  return { ...at, given: word.toLowerCase() === 'null' ? null : word };
}

/** Reads `title, year`. */
export function readNames(text: string, path: string, problems: Problems): Written<string>[] {
  return readItems(text, path, problems, (scanner) => scanner.name());
}

/** Reads `year desc, title`, or `-year, title`. */
export function readSorts(text: string, path: string, problems: Problems): Sort[] {
  return readItems(text, path, problems, (scanner) => {
    const hasMinus = scanner.take(/-/y) !== undefined;
    const field = scanner.name();
    return { field, isDescending: hasMinus || /^d/i.test(scanner.take(DIRECTION) ?? '') };
  });
}

function readItems<Item>(text: string, path: string, problems: Problems, read: (scanner: Scanner) => Item): Item[] {
  const scanner = new Scanner(text, path);
  const items: Item[] = [];
  while (!scanner.isAtEnd) {
    attempt(scanner, COMMA, problems, () => {
      problems.limit('maxListLength', items.push(read(scanner)), { path });
      if (!scanner.isAtEnd && !scanner.sees(COMMA)) throw scanner.expected('a comma');
    });
    scanner.take(/[,)]/y);
  }
  return items;
}

/** Notes what cannot be read, and goes on at `resume`, so that later problems are found too. */
function attempt(scanner: Scanner, resume: RegExp, problems: Problems, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    problems.add(error.at, error.message);
    scanner.skipTo(resume);
  }
}
