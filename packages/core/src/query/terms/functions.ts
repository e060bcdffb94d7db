import { QueryError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import { call, exists as existsNode, logic, negate } from '../../sql/nodes.js';
import type { TypeOptions, TypeSpec, ValueOf } from '../../types/column-type.js';
import { BASIC } from '../../types/resolve-type.js';
import { probing } from '../build/derived-selects.js';
import type { Scalar } from '../rows/row-types.js';
import { type AggregateOptions, countOf, numbering, type WindowOptions } from './aggregates.js';
import { Quantified } from './comparisons.js';
import { typeOf, unify } from './conversions.js';
import { type Condition, type ConditionLike, Expression } from './expression.js';
import type { Operand, TextOperand } from './operand-types.js';
import { conditionNode, constantOf } from './operands.js';
import { declaredType } from './sql-tag.js';
import { type NullIn, Subquery, type Typed, type ValueOfOperand } from './term.js';
import { textOperand } from './text.js';

/** True where every condition is, and so true when there are none. */
export function and(...conditions: readonly ConditionLike[]): Condition {
  return new Expression(logic('and', conditions.map(conditionNode)));
}

/** True where any condition is, and so false when there are none. */
export function or(...conditions: readonly ConditionLike[]): Condition {
  return new Expression(logic('or', conditions.map(conditionNode)));
}

/** Keeps exactly the rows that the condition drops, those with nulls included. */
export function not(condition: ConditionLike): Condition {
  return new Expression(negate(conditionNode(condition)));
}

/** Whether a subquery has any row. */
export function exists(query: Subquery): Condition {
  if (!(query instanceof Subquery))
    throw new QueryError(`exists() takes a query, such as from(Book).where(…), but got ${sortOf(query)}.`);
  return new Expression(existsNode(probing(query.asSubquery().select)));
}

/** In a comparison: it holds for at least one row of the subquery, as in `b.price.gt(any(query))`. */
export function any<T>(query: Subquery<T>): Quantified<T> {
  return new Quantified('any', query);
}

/** In a comparison: it holds for every row of the subquery, and so it holds when there are none. */
export function all<T>(query: Subquery<T>): Quantified<T> {
  return new Quantified('all', query);
}

/** A bound value as an expression. Without `type`, a string is text. */
export function literal<T extends Scalar>(
  value: T,
): Expression<T extends string ? string : T extends number ? number : T>;
/** A bound value of the given type, such as a decimal, a date or a typed null. */
export function literal<S extends TypeSpec, V extends ValueOf<S> | null>(
  value: V,
  type: S,
  options?: TypeOptions,
): Expression<ValueOf<S> | (V & null)>;
export function literal(value: unknown, type?: TypeSpec, options?: TypeOptions): Expression<unknown> {
  return new Expression(constantOf(value, 'literal()', type && declaredType(type, options)));
}

/** Joins text. Null if any part is: wrap such a part in `coalesce`. */
export function concat<const Parts extends readonly [TextOperand, ...TextOperand[]]>(
  ...parts: Parts
): Expression<string | NullIn<Parts[number]>> {
  if (parts.length === 0) throw new QueryError('concat() needs at least one part.');
  return new Expression(
    call(
      'concat',
      parts.map((part) => textOperand(part, 'concat()')),
      BASIC.text,
    ),
  );
}

type Fallback<T> = Operand<T extends string ? string : T extends number ? number : T>;

/** The first operand that is not null. */
export function coalesce<
  T,
  const Others extends readonly Fallback<NonNullable<T>>[],
  const Last extends Fallback<NonNullable<T>>,
>(
  first: Typed<T> | Subquery<T>,
  ...rest: [...Others, Last]
): Expression<NonNullable<T | ValueOfOperand<Others[number] | Last>> | NullIn<Last>> {
  if (rest.length === 0) throw new QueryError('coalesce() needs a value to fall back on.');
  const args = unify([first, ...rest], 'coalesce()');
  return new Expression(call('coalesce', args, typeOf(args[0]), { nullable: args.every(({ nullable }) => nullable) }));
}

/** A number from 0 up to 1 that differs for each row. `orderBy(random)` shuffles. */
export function random(): Expression<number> {
  return new Expression(call('random', [], BASIC.double));
}

/** The number of rows in the group, or in the window. */
export function count(options: Omit<AggregateOptions, 'distinct'> = {}): Expression<number> {
  return new Expression(countOf(undefined, options));
}

/** The row's place in its window, from 1. Rows that tie are numbered in any order. */
export function rowNumber(window: WindowOptions = {}): Expression<number> {
  return new Expression(numbering('row_number', window));
}

/** As `rowNumber`, but rows that tie share a place and leave a gap: 1, 1, 3. */
export function rank(window: WindowOptions): Expression<number> {
  return new Expression(numbering('rank', window));
}

/** As `rank`, with no gaps: 1, 1, 2. */
export function denseRank(window: WindowOptions): Expression<number> {
  return new Expression(numbering('dense_rank', window));
}
