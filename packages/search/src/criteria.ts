import { isDeepStrictEqual } from 'node:util';
import { and, type Condition, type ConditionLike, field, MappingError, not, or, QueryError, type Row } from 'tenon-orm';
import { badOptions, inspectValue } from 'tenon-orm/internal';
import { conditionOn, valuesFor } from './conditions.js';
import { arityOf, COMPARISONS, type Comparison } from './request/request.js';

/** How one property of a form, whose values are of type `V`, becomes a condition on a `T`. */
export interface Criterion<T, V> {
  /** What to compare, as a search field gives it. Unless given, the entity's property of the same name. */
  readonly value?: (row: Row<T>) => object;
  /** 'eq' unless given. `between` takes a pair, and `isNull` or `isNotNull` a boolean that says whether it holds. */
  readonly op?: Comparison;
  /** For text, and not with `gt`, `gte`, `lt`, `lte` or `between`. False unless given. */
  readonly ignoreCase?: boolean;
  /** In place of the three above: any condition. */
  readonly where?: (row: Row<T>, value: V) => ConditionLike;
  /** A value that means "not set", such as 0, '' or []. Undefined and null always do. */
  readonly unset?: V;
}

/** For each property of a form: a criterion, a function that makes the condition, or `true` for equality with the entity's property. */
export type Criteria<T, Form> = {
  readonly [K in keyof Form]?:
    | Criterion<T, NonNullable<Form[K]>>
    | ((row: Row<T>, value: NonNullable<Form[K]>) => ConditionLike)
    | (K extends keyof T ? true : never);
};

/** How the conditions of one form are put together. */
export interface CriteriaOptions {
  /** Whether a row must meet all that the form sets, or any. 'and' unless given. */
  readonly join?: 'and' | 'or';
}

/**
 * Declares once how a typed form maps to conditions. The result turns a form into a filter. A form with nothing set
 * keeps every row, however its conditions are joined.
 *
 * @example
 * const matching = defineCriteria<Book, { since?: number }>({ since: { value: (b) => b.year, op: 'gte' } });
 * session.query(Book).where(matching({ since: 1970 }));
 */
export function defineCriteria<T, Form extends object>(
  criteria: Criteria<T, Form>,
  options: CriteriaOptions = {},
): (form: Form) => (row: Row<T>) => Condition {
  if (typeof criteria !== 'object' || criteria === null)
    throw new MappingError(['defineCriteria: It takes an object with a criterion for each property of the form.']);
  const declared = Object.entries(criteria).map(
    ([name, spec]) =>
      [
        name,
        (spec === true ? {} : typeof spec === 'function' ? { where: spec } : spec) as Criterion<T, unknown>,
      ] as const,
  );
  const problems = [
    ...badOptions(options, { join: ['and', 'or'] }),
    ...declared.flatMap(([name, criterion]) => problemsOf(criterion).map((problem) => `"${name}": ${problem}`)),
  ];
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `defineCriteria: ${problem}`));

  return (form) => {
    if (typeof form !== 'object' || form === null)
      throw new QueryError(
        `Criteria take a form, but got ${form === null ? 'null' : typeof form}. Pass {} for an empty one.`,
      );
    const given = declared.flatMap(([name, criterion]) => {
      const value = (form as Record<string, unknown>)[name];
      const isUnset =
        value === undefined || value === null || value === criterion.unset || isDeepStrictEqual(value, criterion.unset);
      return isUnset ? [] : [{ name, criterion, value }];
    });
    const join = options.join === 'or' && given.length > 0 ? or : and;
    return (row) => join(...given.map(({ name, criterion, value }) => conditionOf(row, name, criterion, value)));
  };
}

function problemsOf<T>(criterion: Criterion<T, unknown>): string[] {
  const problems = badOptions(criterion, {
    value: 'function',
    op: COMPARISONS,
    ignoreCase: 'boolean',
    where: 'function',
    unset: 'any',
  });
  if (
    problems.length === 0 &&
    criterion.where &&
    (criterion.value || criterion.op || criterion.ignoreCase !== undefined)
  )
    problems.push('"where" is the whole condition. Remove value, op and ignoreCase.');
  else if (problems.length === 0 && criterion.ignoreCase && /^(?:[gl]te?|between)$/.test(criterion.op ?? 'eq'))
    problems.push(`"${criterion.op}" cannot ignore case. Compare upper() of the property instead.`);
  return problems;
}

function conditionOf<T>(
  row: Row<T>,
  name: string,
  { value: pick, op = 'eq', ignoreCase = false, where }: Criterion<T, unknown>,
  value: unknown,
): ConditionLike {
  if (where) return where(row, value);
  const values = valuesFor(op, value);
  const isFlag = arityOf(op) === 0;
  if (!values || (isFlag && typeof value !== 'boolean'))
    throw new QueryError(
      `The criterion "${name}" uses ${op}, which takes ${isFlag ? 'true or false' : op === 'between' ? 'a pair of values' : 'an array'}. Check the form.`,
    );

  const subject = pick ? pick(row) : field(row, name);
  const condition = conditionOn(subject, inspectValue(subject).isList, { op, values, ignoreCase });
  return isFlag && !value ? not(condition) : condition;
}
