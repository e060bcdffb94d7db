import { logic, negate } from '../../sql/nodes.js';
import type { DatePart, SqlNode } from '../../sql/tree.js';
import type { BuiltInTypes } from '../../types/column-type.js';
import {
  type AggregateOptions,
  averageOf,
  countOf,
  extremeOf,
  type ShiftOptions,
  type SpreadOptions,
  shifted,
  spreadOf,
  sumOf,
} from './aggregates.js';
import { absolute, arithmetic, round } from './arithmetic.js';
import { differs, equals, isAmong, ordered } from './comparisons.js';
import { type CastTarget, cast } from './conversions.js';
import type {
  Arithmetic,
  AtPath,
  Compared,
  List,
  Numeric,
  NumericOperand,
  Operand,
  Text,
  TextOperand,
} from './operand-types.js';
import { nodeOf } from './operands.js';
import { Ordering, type OrderOptions } from './ordering.js';
import { datePart, jsonPath } from './parts.js';
import type { Sql } from './sql-tag.js';
import { type NullIn, Term, type Typed } from './term.js';
import { includes, lengthOf, like, type MatchOptions, substring, textCall } from './text.js';
import { answerUnknownNames } from './unknown-names.js';

/** An expression that is true or false for each row. */
export type Condition = Expression<boolean>;

/** What may stand where a condition is expected. Null counts as false. */
export type ConditionLike = Typed<boolean | null> | Sql;

/**
 * A value that the database computes for each row, such as a column. `Outer` is null where the whole row may be
 * missing.
 */
export class Expression<T, Outer = never> extends Term<T, Outer> {
  /** @internal */
  constructor(node: SqlNode) {
    super(node, node.type?.kind === 'boolean');
  }

  /** `eq(null)` is IS NULL. Between two expressions, null equals nothing. */
  eq(other: Compared<T> | null): Condition {
    return new Expression(equals(use(this), other));
  }

  /** The exact complement of `eq`, so it keeps rows where the value is null. */
  ne(other: Compared<T> | null): Condition {
    return new Expression(differs(use(this), other));
  }

  /** Greater than. False where either side is null. */
  gt(other: Compared<T>): Condition {
    return new Expression(ordered(use(this), '>', other));
  }

  /** Greater than or equal. False where either side is null. */
  gte(other: Compared<T>): Condition {
    return new Expression(ordered(use(this), '>=', other));
  }

  /** Less than. False where either side is null. */
  lt(other: Compared<T>): Condition {
    return new Expression(ordered(use(this), '<', other));
  }

  /** Less than or equal. False where either side is null. */
  lte(other: Compared<T>): Condition {
    return new Expression(ordered(use(this), '<=', other));
  }

  /** Both ends are included. */
  between(low: Operand<T>, high: Operand<T>): Condition {
    return new Expression(logic('and', [ordered(use(this), '>=', low), ordered(use(this), '<=', high)]));
  }

  /** A subquery, or a list, which is one bound parameter however long. A null in a list matches null. */
  in(values: List<T>): Condition {
    return new Expression(isAmong(use(this), values));
  }

  /** The exact complement of `in`. */
  notIn(values: List<T>): Condition {
    return new Expression(negate(isAmong(use(this), values)));
  }

  /** The same as `eq(null)`. On a to-one relation: whether it has no target. */
  isNull(): Condition {
    return this.eq(null);
  }

  /** The exact complement of `isNull`. */
  isNotNull(): Condition {
    return this.ne(null);
  }

  /** In the pattern, `%` is any text, `_` is one character, and a backslash escapes the next one. */
  like(this: Text, pattern: string, options?: MatchOptions): Condition {
    return new Expression(like(use(this), pattern, options));
  }

  /** Every character of `text` is taken literally. */
  contains(this: Text, text: TextOperand, options?: MatchOptions): Condition {
    return new Expression(includes(use(this), text, 'anywhere', options));
  }

  /** Every character of `text` is taken literally. */
  startsWith(this: Text, text: TextOperand, options?: MatchOptions): Condition {
    return new Expression(includes(use(this), text, 'start', options));
  }

  /** Every character of `text` is taken literally. */
  endsWith(this: Text, text: TextOperand, options?: MatchOptions): Condition {
    return new Expression(includes(use(this), text, 'end', options));
  }

  /** Nulls come last, unless `nulls` says otherwise. */
  asc(options?: OrderOptions): Ordering {
    return new Ordering(use(this), false, options);
  }

  /** Nulls come first, unless `nulls` says otherwise. */
  desc(options?: OrderOptions): Ordering {
    return new Ordering(use(this), true, options);
  }

  /** Decimals stay exact, and so does anything combined with one. */
  plus<X extends NumericOperand<T>>(this: Numeric, other: X): Expression<Arithmetic<T, X>, Outer> {
    return new Expression(arithmetic('plus', use(this), other));
  }

  /** Null where either side is. Decimals stay exact. */
  minus<X extends NumericOperand<T>>(this: Numeric, other: X): Expression<Arithmetic<T, X>, Outer> {
    return new Expression(arithmetic('minus', use(this), other));
  }

  /** Null where either side is. Decimals stay exact. */
  times<X extends NumericOperand<T>>(this: Numeric, other: X): Expression<Arithmetic<T, X>, Outer> {
    return new Expression(arithmetic('times', use(this), other));
  }

  /** As in JavaScript, 7 / 2 is 3.5 and 7n / 2n is 3n. Decimals get 16 places. Null for a divisor of 0. */
  dividedBy<X extends NumericOperand<T>>(this: Numeric, other: X): Expression<Arithmetic<T, X> | null> {
    return new Expression(arithmetic('divide', use(this), other));
  }

  /** The remainder of whole numbers, with the sign of this one. Null for a divisor of 0. */
  mod<X extends NumericOperand<T>>(this: Typed<number | bigint | null>, other: X): Expression<Arithmetic<T, X> | null> {
    return new Expression(arithmetic('modulo', use(this), other));
  }

  /** The value without its sign. A decimal stays a decimal. */
  abs(this: Numeric): Expression<Arithmetic<T, never>, Outer> {
    return new Expression(absolute(use(this)));
  }

  /** Halves go away from zero. */
  round(this: Numeric, places = 0): Expression<Arithmetic<T, never>, Outer> {
    return new Expression(round(use(this), places));
  }

  /** Knows every alphabet. */
  upper(this: Text): Expression<string | (T & null), Outer> {
    return new Expression(textCall('upper', use(this)));
  }

  /** Knows every alphabet. */
  lower(this: Text): Expression<string | (T & null), Outer> {
    return new Expression(textCall('lower', use(this)));
  }

  /** Removes spaces, and no other white space, from both ends. */
  trim(this: Text): Expression<string | (T & null), Outer> {
    return new Expression(textCall('trim', use(this)));
  }

  /** Replaces every occurrence. */
  replace<A extends TextOperand, B extends TextOperand>(
    this: Text,
    search: A,
    replacement: B,
  ): Expression<string | (T & null) | NullIn<A | B>, Outer> {
    return new Expression(textCall('replace', use(this), search, replacement));
  }

  /** As in SQL, the first character is number 1. */
  substring<X extends Operand<number>>(
    this: Text,
    start: X,
    length?: number | Typed<number>,
  ): Expression<string | (T & null) | NullIn<X>, Outer> {
    return new Expression(substring(use(this), start, length));
  }

  /** In code points. */
  length(this: Text): Expression<number | (T & null), Outer> {
    return new Expression(lengthOf(use(this)));
  }

  /** Towards a whole number it truncates. Text that does not fit the type is an error, never 0. */
  cast<To extends CastTarget>(type: To): Expression<BuiltInTypes[To] | (T & null), Outer> {
    return new Expression(cast(use(this), type));
  }

  /** A field of a timestamp, date or time. A timestamp is read in UTC unless given a zone. Monday is day 1. */
  datePart(
    this: Typed<Date | string | null>,
    part: DatePart,
    options?: { readonly timeZone?: string },
  ): Expression<number | (T & null), Outer> {
    return new Expression(datePart(use(this), part, options));
  }

  /** What a JSON value holds under these keys and indexes, or null. They are bound, so a request may give them. */
  path<const Keys extends readonly (string | number)[]>(...keys: Keys): Expression<AtPath<T, Keys> | null> {
    return new Expression(jsonPath(use(this), keys));
  }

  /** Declares that the value is never null. Selecting it is a DataError where it is. */
  notNull(): Expression<NonNullable<T>> {
    return new Expression({ ...use(this), isRequired: true });
  }

  /** The number of rows where this is not null. */
  count(options: AggregateOptions = {}): Expression<number> {
    return new Expression(countOf(use(this), options));
  }

  /** Exact for decimals. Like the aggregates below, it skips nulls, and is null where no value is left. */
  sum(this: Numeric, options: AggregateOptions = {}): Expression<Arithmetic<T, null>> {
    return new Expression(sumOf(use(this), options));
  }

  /** A decimal for decimals, and otherwise a number. */
  avg(
    this: Numeric,
    options: AggregateOptions = {},
  ): Expression<(T extends string ? string : T extends null ? never : number) | null> {
    return new Expression(averageOf(use(this), options));
  }

  /** The least value of the group, in the order of `asc()`. Null where there is none. */
  min(options: AggregateOptions = {}): Expression<T | null> {
    return new Expression(extremeOf('min', use(this), options));
  }

  /** The greatest value of the group, in the order of `asc()`. Null where there is none. */
  max(options: AggregateOptions = {}): Expression<T | null> {
    return new Expression(extremeOf('max', use(this), options));
  }

  /** The standard deviation. */
  stddev(this: Numeric, options: SpreadOptions = {}): Expression<number | null> {
    return new Expression(spreadOf('stddev', use(this), options));
  }

  /** That of a sample, and so null for one row, unless `population`. */
  variance(this: Numeric, options: SpreadOptions = {}): Expression<number | null> {
    return new Expression(spreadOf('var', use(this), options));
  }

  /** This value in an earlier row of the window, or null if there is none. */
  lag(window: ShiftOptions): Expression<T | null> {
    return new Expression(shifted('lag', use(this), window));
  }

  /** This value in a later row of the window, or null if there is none. */
  lead(window: ShiftOptions): Expression<T | null> {
    return new Expression(shifted('lead', use(this), window));
  }
}

function use(expression: object): SqlNode {
  return nodeOf(expression) as SqlNode;
}

answerUnknownNames((node) => new Expression(node));
