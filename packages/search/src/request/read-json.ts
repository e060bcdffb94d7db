import { suggest } from 'tenon-orm/internal';
import { isObject, membersIn, origins, type Parts, partsOf, textIn } from './json-parts.js';
import { type Problems, quoted } from './problems.js';
import { readCondition, readNames, readSorts } from './read-text.js';
import {
  arityOf,
  COMPARISONS,
  type Comparison,
  comparisonNamed,
  type Scalar,
  type Sort,
  type Test,
  type Tree,
  UNREAD,
  type Written,
} from './request.js';

export function readTree(written: Written<unknown>, depth: number, problems: Problems): Tree<Test> {
  const { given } = written;
  const path = (isObject(given) && origins.get(given)) || written.path;
  problems.limit('maxDepth', depth, { path });
  if (typeof given === 'string') {
    problems.countText(given, written);
    return readCondition(given, path, depth, problems);
  }
  problems.countConditions(1, { path });
  const group = (kind: 'and' | 'or', list: Written<unknown>): Tree<Test> => ({
    kind,
    parts: membersIn(list, problems).map((member) => readTree(member, depth + 1, problems)),
  });
  if (Array.isArray(given)) return group('and', written);

  const parts = isObject(given)
    ? partsOf(given, path, ['and', 'or', 'not', 'field', 'op', 'value', 'ignoreCase'], problems)
    : {};
  const isAlone = Object.keys(parts).length === 1;
  if (parts.and && isAlone) return group('and', parts.and);
  if (parts.or && isAlone) return group('or', parts.or);
  if (parts.not && isAlone) return { kind: 'not', part: readTree(parts.not, depth + 1, problems) };
  if (parts.field && !(parts.and || parts.or || parts.not))
    return readTest({ ...parts, field: parts.field }, path, problems) ?? UNREAD;
  problems.add(
    { path },
    'A condition is { field, op, value }, { and: […] }, { or: […] } or { not: … }. Send exactly one of these.',
  );
  return UNREAD;
}

export function readTest(
  parts: Parts<'op' | 'value' | 'ignoreCase'> & { field: Written<unknown> },
  path: string,
  problems: Problems,
): Test | undefined {
  const field = textIn(parts.field, 'the name of a field', problems);
  const op = parts.op ? readComparison(parts.op, problems) : { path: `${path}.op`, given: 'eq' as const };
  const flag = parts.ignoreCase;
  const ignoreCase =
    flag &&
    (/^\s*(?:true|false)\s*$/i.test(typeof flag.given === 'object' ? '' : String(flag.given))
      ? /t/i.test(String(flag.given))
      : problems.add(flag, 'Expected true or false.'));
  const values = op
    ? readValues(op.given, parts.value ?? { path: `${path}.value`, given: undefined }, problems)
    : undefined;
  if (!field) return undefined;
  // A field that is not listed is reported too, beside what else is wrong.
  return op && values
    ? { kind: 'test', field, op, values, ignoreCase }
    : { kind: 'test', field, op: { path, given: 'isNull' }, values: [], ignoreCase: undefined };
}

function readComparison(written: Written<unknown>, problems: Problems): Written<Comparison> | undefined {
  const text = textIn(written, 'a comparison', problems);
  const op = text && comparisonNamed(text.given);
  if (op) return { ...written, given: op };
  return text && problems.add(written, `${quoted(text.given)} is no comparison. ${suggest(text.given, COMPARISONS)}`);
}

function readValues(op: Comparison, written: Written<unknown>, problems: Problems): Written<Scalar>[] | undefined {
  const { given } = written;
  const arity = arityOf(op);
  // `isNull: false` would otherwise find the very rows that it means to leave out.
  if (arity === 0)
    return given === undefined || given === null || given === ''
      ? []
      : problems.add(written, `"${op}" takes no value. Leave it out.`);
  if (given === undefined) return problems.add(written, `"${op}" needs a value. Give one, or leave the condition out.`);
  if (arity === 1 && Array.isArray(given))
    return problems.add(written, `"${op}" takes one value. For a list, use "in".`);
  if (arity === 2 && !(Array.isArray(given) && given.length === 2))
    return problems.add(written, '"between" takes a list of two values: the least and the greatest.');
  if (arity === 'list' && !Array.isArray(given)) return problems.add(written, `"${op}" takes a list of values.`);

  return membersIn(written, problems).filter((member): member is Written<Scalar> => {
    problems.countText(member.given, member);
    const isScalar =
      member.given === null ||
      member.given instanceof Date ||
      ['string', 'number', 'boolean', 'bigint'].includes(typeof member.given);
    if (!isScalar) problems.add(member, 'A value is text, a number, true, false or null.');
    return isScalar;
  });
}

export function readSelect(written: Written<unknown>, problems: Problems): Written<string>[] {
  if (!Array.isArray(written.given)) {
    const text = textIn(written, 'a list of fields, or their names with commas', problems);
    return text ? readNames(text.given, text.path, problems) : [];
  }
  if (written.given.length === 0)
    problems.add(written, 'No field is chosen. Name at least one, or leave "select" out to get them all.');
  return membersIn(written, problems).flatMap((member) => textIn(member, 'the name of a field', problems) ?? []);
}

export function readOrder(written: Written<unknown>, problems: Problems): Sort[] {
  return membersIn(written, problems).flatMap((member): Sort[] => {
    if (!isObject(member.given)) {
      const text = textIn(member, '{ field, direction }, or a field and its direction', problems);
      return text ? readSorts(text.given, text.path, problems) : [];
    }
    const parts = partsOf(member.given, member.path, ['field', 'direction'], problems);
    const field = textIn(
      parts.field ?? { path: `${member.path}.field`, given: undefined },
      'the name of a field',
      problems,
    );
    const direction = parts.direction && textIn(parts.direction, '"asc" or "desc"', problems);
    if (direction && !/^(?:asc|desc)(?:ending)?$/i.test(direction.given.trim()))
      problems.add(direction, 'The direction is "asc" or "desc".');
    return field ? [{ field, isDescending: /^d/i.test(direction?.given.trim() ?? '') }] : [];
  });
}
