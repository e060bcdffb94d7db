import { and, type Condition, type Expression, exists, from, not, or, type Subquery } from 'tenon-orm';
import { arityOf, type Comparison } from './request/request.js';
import { Day } from './values/convert.js';

// biome-ignore lint/suspicious/noExplicitAny: the type is known only at run time, where each value has been converted to it
export type AnyValue = Expression<any>;

/** A comparison, with values of the type that it is made on. */
export interface Check {
  readonly op: Comparison;
  readonly values: readonly unknown[];
  readonly ignoreCase: boolean;
}

const OPPOSITES: Partial<Record<Comparison, Comparison>> = { ne: 'eq', notIn: 'in', isNotNull: 'isNull' };

/**
 * A list passes where some member does. `ne`, `notIn` and `isNotNull` stay the exact opposites of `eq`, `in` and
 * `isNull`, and a list is null where it has no value.
 */
export function conditionOn(subject: object, isList: boolean, check: Check): Condition {
  const { op, values } = check;
  const opposite = OPPOSITES[op];
  if (opposite) return not(conditionOn(subject, isList, { ...check, op: opposite }));
  if (!isList) return compare(subject as AnyValue, check);

  const some = (test: (member: AnyValue) => Condition): Condition =>
    exists(from(subject as Subquery<string>).where(test));
  const present = values.filter((value) => value !== null);
  const isEmpty = op === 'isNull' || present.length < values.length ? [not(some((member) => member.isNotNull()))] : [];
  return or(
    ...isEmpty,
    ...(present.length > 0 ? [some((member) => compare(member, { ...check, values: present }))] : []),
  );
}

function compare(value: AnyValue, { op, values, ignoreCase }: Check): Condition {
  const [first, second] = values;
  if (op === 'isNull') return value.isNull();
  if (op === 'between') return and(bound(value, 'gte', first), bound(value, 'lte', second));
  if (op === 'gt' || op === 'gte' || op === 'lt' || op === 'lte') return bound(value, op, first);
  if (op !== 'eq' && op !== 'in') return value[op as 'contains'](first as string, { ignoreCase });

  const needsOwnTest = (one: unknown): boolean => one instanceof Day || (ignoreCase && typeof one === 'string');
  const plain = values.filter((one) => !needsOwnTest(one));
  const tests = values
    .filter(needsOwnTest)
    .map((one) =>
      one instanceof Day
        ? and(bound(value, 'gte', one), bound(value, 'lte', one))
        : value.like((one as string).replace(/[\\%_]/g, '\\$&'), { ignoreCase }),
    );
  if (tests.length > 0 && plain.length === 0) return or(...tests);
  return or(...tests, plain.length === 1 ? value.eq(plain[0]) : value.in(plain));
}

/** A day is passed only when all of it is. */
function bound(value: AnyValue, op: 'gt' | 'gte' | 'lt' | 'lte', limit: unknown): Condition {
  if (!(limit instanceof Day)) return value[op](limit);
  const edge = op === 'gte' || op === 'lt' ? limit.start : limit.end;
  if (edge) return op.startsWith('g') ? value.gte(edge) : value.lt(edge);
  return op.endsWith('e') ? value.isNotNull() : or();
}

/** The values of a comparison, from the one that a form holds for it. */
export function valuesFor(op: Comparison, value: unknown): readonly unknown[] | undefined {
  const arity = arityOf(op);
  if (arity === 0 || arity === 1) return arity === 0 ? [] : [value];
  const list = Array.isArray(value) || value instanceof Set ? [...value] : undefined;
  return arity === 'list' || list?.length === 2 ? list : undefined;
}
