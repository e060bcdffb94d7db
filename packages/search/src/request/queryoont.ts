import { MappingError } from 'tenon-orm';
import { badOptions, suggest } from 'tenon-orm/internal';
import { isObject, memberOrigins, membersIn, origins, type Parts, partsOf, textIn } from './json-parts.js';
import { LIMIT_KINDS, limitsOf, Problems, quoted, type SearchLimits } from './problems.js';
import { bodyOf } from './read-request.js';
import { type Comparison, comparisonNamed, type SearchCondition, type SearchRequest, type Written } from './request.js';

type Item = Parts<'type' | 'field' | 'oper' | 'value' | 'values' | 'condition'>;

/** For each type of item, the parts that it carries. Each may also start with "Or". */
const CARRIED = {
  Where: ['field', 'oper', 'value'],
  WhereNot: ['field', 'oper', 'value'],
  WhereNull: ['field'],
  WhereTrue: ['field'],
  WhereFalse: ['field'],
  WhereIn: ['field', 'values'],
  WhereNotIn: ['field', 'values'],
  WhereCondition: ['condition'],
} as const;

type ItemType = keyof typeof CARRIED;

const TYPES = Object.keys(CARRIED) as ItemType[];

/**
 * Converts a request in the format of the .NET library Queryoont, for a search to run. Throws a SearchError where its
 * form is wrong. Fields and values are checked by the search.
 */
export function fromQueryoont(
  body: unknown,
  limits: Partial<SearchLimits> = {},
): Pick<SearchRequest, 'select' | 'where'> {
  const mistakes = badOptions(limits, LIMIT_KINDS);
  if (mistakes.length > 0) throw new MappingError(mistakes.map((mistake) => `fromQueryoont: ${mistake}`));
  const problems = new Problems(limitsOf(limits));
  const { version, select, filter } = partsOf(bodyOf(body, problems), '', ['version', 'select', 'filter'], problems);
  if (
    version &&
    version.given !== null &&
    version.given !== 1 &&
    !(typeof version.given === 'string' && /^1(?:\.0)?$/.test(version.given.trim()))
  )
    problems.add(version, 'The only version is 1.0.');

  const names: string[] = [];
  const paths: string[] = [];
  for (const item of select && select.given !== null ? membersIn(select, problems) : []) {
    for (const name of namesIn(item, problems)) {
      problems.limit('maxListLength', names.push(name), item);
      paths.push(item.path);
    }
  }
  memberOrigins.set(names, paths);
  const where = filter && filter.given !== null ? joined(filter, 1, problems) : undefined;
  problems.throwIfAny();
  return { ...(names.length > 0 && { select: names }), ...(where && { where }) };
}

/** `table.{a,b}` stands for `table.a` and `table.b`. */
function namesIn(item: Written<unknown>, problems: Problems): string[] {
  const text = textIn(item, 'a column', problems)?.given.trim();
  if (text === undefined) return [];
  const [, table, columns] = /^([^{}]*\.)\s*\{([^{}]*)\}$/.exec(text) ?? [];
  if (columns === undefined) return [text];
  const names = columns.split(',');
  problems.limit('maxListLength', names.length, item);
  return names.map(
    (column) => textIn({ ...item, given: table + column.trim() }, 'a column', problems)?.given as string,
  );
}

/** Items join from left to right, and AND binds tighter than OR. */
function joined(list: Written<unknown>, depth: number, problems: Problems): SearchCondition | undefined {
  problems.limit('maxDepth', depth, list);
  const runs: SearchCondition[][] = [];
  for (const { given, path } of membersIn(list, problems)) {
    problems.countConditions(1, { path });
    const item: Item = isObject(given)
      ? partsOf(given, path, ['type', 'field', 'oper', 'value', 'values', 'condition'], problems)
      : {};
    const named = textIn(
      item.type ?? { path: `${path}.type`, given: undefined },
      'the type of the item, such as "Where"',
      problems,
    );
    if (!named) continue;

    const name = named.given.trim().toLowerCase();
    const type = TYPES.find((known) => known.toLowerCase() === name.replace(/^or/, ''));
    if (!type)
      problems.add(
        named,
        `${quoted(named.given)} is no type of item. ${suggest(
          named.given,
          TYPES.flatMap((known) => [known, `Or${known}`]),
        )}`,
      );
    const condition = type && conditionOf(type, item, path, depth, problems);
    if (!condition) continue;
    if (runs.length === 0 || name.startsWith('or')) runs.push([]);
    runs[runs.length - 1].push(condition);
  }
  const alternatives = runs.map((run) => (run.length === 1 ? run[0] : { and: run }));
  return alternatives.length > 1 ? { or: alternatives } : alternatives[0];
}

function conditionOf(
  type: ItemType,
  item: Item,
  path: string,
  depth: number,
  problems: Problems,
): SearchCondition | undefined {
  const carried: readonly string[] = CARRIED[type];
  // A .NET serialiser writes the parts that an item does not use as null.
  for (const [name, part] of Object.entries(item))
    if (name !== 'type' && !carried.includes(name) && part.given !== null)
      problems.add(part, `"${type}" takes no "${name}". Leave it out.`);
  const lacking = carried.filter((name) => name !== 'oper' && !Object.hasOwn(item, name));
  for (const name of lacking) problems.add({ path: `${path}.${name}` }, `"${type}" needs "${name}". Add it.`);
  if (lacking.length > 0) return undefined;
  if (type === 'WhereCondition') return joined(item.condition as Written<unknown>, depth + 1, problems);

  const field = textIn(item.field as Written<unknown>, 'the name of a field', problems)?.given ?? '';
  const test = (op: Comparison, value?: unknown, ignoreCase?: true): SearchCondition => {
    const made = { field, op, ...(value !== undefined && { value }), ...(ignoreCase && { ignoreCase }) };
    origins.set(made, path);
    return made;
  };
  if (type === 'WhereNull') return test('isNull');
  if (type === 'WhereTrue' || type === 'WhereFalse') return test('eq', type === 'WhereTrue');
  if (type === 'WhereIn' || type === 'WhereNotIn') {
    const values = item.values?.given;
    if (Array.isArray(values)) origins.set(values, `${path}.values`);
    return test(type === 'WhereIn' ? 'in' : 'notIn', values);
  }

  const oper =
    item.oper && item.oper.given !== null ? textIn(item.oper, 'a comparison', problems) : { path, given: '=' };
  if (!oper) return undefined;
  const spelling = oper.given.trim().toLowerCase();
  const positive = spelling.replace(/^not\s+/, '');
  const op = positive === 'ilike' ? 'like' : comparisonNamed(positive);
  if (!op)
    return problems.add(
      oper,
      `${quoted(oper.given)} is no comparison. Use one of: =, <>, !=, <, <=, >, >=, like, not like.`,
    );
  const made = test(op, item.value?.given, positive === 'ilike' || undefined);
  return (type === 'WhereNot') === (positive === spelling) ? { not: made } : made;
}
