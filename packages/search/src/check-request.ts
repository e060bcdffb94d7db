import type { Check } from './conditions.js';
import { type Field, type Fields, TEXT_COMPARISONS } from './fields.js';
import type { Problems } from './request/problems.js';
import type { Position, ReadRequest, Test, Tree, Written } from './request/request.js';
import { convert, Day, Refused } from './values/convert.js';
import type { Zone } from './values/zone.js';

export interface CheckedTest extends Check {
  readonly kind: 'test';
  readonly field: Field;
  /** Where its value stands in the request. */
  readonly at: Position;
}

/** A request whose every field is allowed, and whose every value has its field's type. */
export interface CheckedRequest {
  readonly select: readonly Field[];
  readonly where: Tree<CheckedTest>;
  readonly tests: readonly CheckedTest[];
  readonly orderBy: ReadonlyMap<Field, 'asc' | 'desc'>;
}

const NEVER: Tree<CheckedTest> = { kind: 'or', parts: [] };

/** Throws a SearchError with all that reading and checking have found. */
export function checkRequest(request: ReadRequest, fields: Fields, zone: Zone, problems: Problems): CheckedRequest {
  const chosen = request.select?.flatMap((name) => fields.find(name, 'select', problems) ?? []);

  const tests: CheckedTest[] = [];
  const checkTree = (tree: Tree<Test>): Tree<CheckedTest> => {
    if (tree.kind === 'not') return { kind: 'not', part: checkTree(tree.part) };
    if (tree.kind !== 'test') return { kind: tree.kind, parts: tree.parts.map(checkTree) };
    const test = checkTest(tree, fields, zone, problems);
    if (test) tests.push(test);
    return test ?? NEVER;
  };
  const parts = request.where.map(checkTree);
  if (request.search) {
    const matches = matchesOf(request.search, fields, zone, problems);
    tests.push(...matches);
    parts.push({ kind: 'or', parts: matches });
  }

  const orderBy = new Map<Field, 'asc' | 'desc'>();
  for (const { field: name, isDescending } of request.orderBy) {
    const field = fields.find(name, 'sort', problems);
    if (field && !orderBy.has(field)) orderBy.set(field, isDescending ? 'desc' : 'asc');
  }

  problems.throwIfAny();
  return {
    select: chosen?.length ? [...new Set(chosen)] : fields.for('select'),
    where: { kind: 'and', parts },
    tests,
    orderBy,
  };
}

function checkTest(test: Test, fields: Fields, zone: Zone, problems: Problems): CheckedTest | undefined {
  const field = fields.find(test.field, 'filter', problems);
  if (!field) return undefined;
  const op = test.op.given;
  if (!field.comparisons.includes(op))
    return problems.add(
      test.op,
      `"${op}" does not apply to "${field.name}". Use one of: ${field.comparisons.join(', ')}.`,
    );

  const isEquality = ['eq', 'ne', 'in', 'notIn'].includes(op);
  const canIgnoreCase = field.comparisons.includes('like') && (isEquality || TEXT_COMPARISONS.includes(op));
  if (test.ignoreCase && !canIgnoreCase && field.comparisons.includes('like') && test.values.length > 0)
    problems.add(test.op, `"${op}" cannot ignore case. Leave that out.`);
  const ignoreCase = canIgnoreCase && (test.ignoreCase ?? field.ignoreCase ?? false);

  const values = test.values.map((written) => {
    if (written.given === null && !isEquality)
      return problems.add(written, `"${op}" needs a value. To find rows that have none, use "isNull".`);
    try {
      const value = convert(field, written.given, zone);
      if (op === 'like' && (value as string).replace(/\\./gs, '').endsWith('\\'))
        throw new Refused('A pattern cannot end in a lone backslash. Double it.');
      return value;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      return problems.add(written, error.message);
    }
  });
  // Each of these is a comparison of its own in the statement.
  if (values.length > 2)
    problems.countConditions(values.filter((value) => ignoreCase || value instanceof Day).length, test.op);
  const [at = test.op] = test.values;
  return { kind: 'test', field, op, values, ignoreCase, at };
}

/** Text matches where it holds the term in any letter case, and any other field where it equals the term. */
function matchesOf(term: Written<string>, fields: Fields, zone: Zone, problems: Problems): CheckedTest[] {
  const searchable = fields.all.filter((field) => field.searchable);
  if (searchable.length === 0) problems.add(term, 'No field can be searched by a term. Use "where".');
  let refusal: string | undefined;
  const matches = searchable.flatMap((field): CheckedTest[] => {
    const isText = field.comparisons.includes('contains');
    try {
      return [
        {
          kind: 'test',
          field,
          op: isText ? 'contains' : 'eq',
          values: [convert(field, term.given.trim(), zone)],
          ignoreCase: isText,
          at: term,
        },
      ];
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      if (isText) refusal = error.message;
      return [];
    }
  });
  if (refusal) problems.add(term, refusal);
  return matches;
}
