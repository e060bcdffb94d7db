import type { EntityClass } from '../../metadata/declarations.js';
import type { Target } from '../include.js';
import type { Query } from '../query.js';
import type { Condition, ConditionLike, Expression } from '../terms/expression.js';
import type { Ordering } from '../terms/ordering.js';
import type { Subquery, Typed, TypeTag } from '../terms/term.js';

/** Values that can only be columns. Any other object may be a relation, JSON or a custom type. */
export type Scalar = string | number | bigint | boolean | Date | Uint8Array;

type AnyFunction = (...args: never[]) => unknown;

/** The names of the properties of `T` that can be mapped: all but its methods. */
export type PropertyName<T> = {
  [K in keyof T]-?: NonNullable<T[K]> extends AnyFunction ? (unknown extends T[K] ? K : never) : K;
}[keyof T] &
  string;

declare const ROW: unique symbol;

/** Lets the compiler find the type of a row that is selected whole. */
export interface RowTag<T, Outer = never> {
  /** For the compiler alone. No value has it. */
  readonly [ROW]: TypeTag<T, Outer>;
}

/**
 * An entity inside a query's callback. Each mapped property is an expression, a related row or a
 * collection. A function of a `Row` is a filter or a computed value that can be used wherever such
 * a row appears. `Outer` is null where the row may be missing.
 */
export type Row<T, Outer = never> = {
  readonly [K in PropertyName<T>]: Field<Exclude<T[K], undefined>, Outer>;
} & RowTag<T, Outer>;

type Field<V, Outer> = unknown extends V
  ? Expression<V, Outer>
  : [NonNullable<V>] extends [Scalar]
    ? Expression<V, Outer>
    : [NonNullable<V>] extends [readonly (infer Member)[]]
      ? [NonNullable<Member>] extends [Scalar]
        ? Expression<V, Outer>
        : Collection<Member> & Omit<Expression<V, Outer>, keyof Collection<Member>>
      : [NonNullable<V>] extends [Iterable<object>]
        ? Collection<Target<V>> & Omit<Expression<V, Outer>, keyof Collection<unknown>>
        : RelatedRow<NonNullable<V>, V, Outer>;

/** Types cannot tell an entity from JSON or a custom type, so an object offers the uses of both. */
export type RelatedRow<T, V, Outer> = Row<T, Outer | (null extends V ? null : never)> &
  Omit<Expression<V, Outer>, keyof T>;

/** What a callback gets for results of type `R`: a row, or an expression where each result is one value. */
export type RowOf<R, Outer = never> = [NonNullable<R>] extends [Scalar]
  ? Expression<R, Outer>
  : Row<NonNullable<R>, Outer | (null extends R ? null : never)>;

/** The same rows, on the outer side of a join. */
export type OuterRows<Rows> = {
  [K in keyof Rows]: Rows[K] extends RowTag<infer T>
    ? Row<T, null>
    : Rows[K] extends Typed<infer T>
      ? Expression<T, null>
      : never;
};

/** The members of a to-many relation, inside a query's callback. Selected as it is, it gives a list of entities. */
export interface Collection<T> extends Subquery<T> {
  /** Whether any member passes the filter, or there is any member at all. */
  some(filter?: Filter<T>): Condition;
  /** Whether no member fails the filter. True where there are no members. */
  every(filter: Filter<T>): Condition;
  /** Whether no member passes the filter, or there is no member at all. */
  none(filter?: Filter<T>): Condition;
  /** How many members pass the filter, or how many there are. 0, and never null, for none. */
  count(filter?: Filter<T>): Expression<number>;
  /** The members that pass. It never changes what an include loads. */
  where(filter: Filter<T>): Collection<T>;
  /** The members that are of a subclass. */
  ofType<S extends T & object>(subclass: EntityClass<S>): Collection<S>;
  /** Sorts the members, for a list in a projection or ahead of `limit`. */
  orderBy(order: (row: Row<T>) => Order): Collection<T>;
  /** Keeps at most this many members for each parent. */
  limit(count: number): Collection<T>;
  /** Skips this many members for each parent. */
  offset(count: number): Collection<T>;
  /** A subquery over the members: a list in a projection, or one value with `scalar()`. */
  select<const P extends Projection>(projection: (row: Row<T>) => P): Query<T, Selected<P>>;
}

/** Properties that must equal the given values. Null and undefined are refused. */
export type EqualityFilter<T> = { readonly [K in PropertyName<T>]?: NonNullable<T[K]> };

/** A callback that returns a condition, or an object of properties that must be equal. */
export type Filter<T> = ((row: Row<T>) => ConditionLike) | EqualityFilter<T>;

type OrderItem = Ordering | Typed<unknown> | Subquery;

/** What an `orderBy` callback returns: one item or several. One with no direction is ascending. */
export type Order = OrderItem | readonly OrderItem[];

type GroupingItem = Typed<unknown> | RowTag<unknown>;

/** What a `groupBy` callback returns: one item or several. A whole row stands for its key. */
export type Grouping = GroupingItem | readonly GroupingItem[];

/** What `select` can return: a value, a whole row, a subquery for a list, or an object of these. */
export type Projection =
  Typed<unknown> | RowTag<unknown> | Subquery | Scalar | null | { readonly [name: string]: Projection | undefined };

/** The results that a projection gives. */
export type Selected<P> =
  P extends RowTag<infer T, infer Outer>
    ? T | Outer
    : P extends Typed<infer T, infer Outer>
      ? T | Outer
      : P extends Subquery<infer R>
        ? R[]
        : P extends Scalar | null | undefined
          ? P
          : { -readonly [K in keyof P]: Selected<P[K]> };
