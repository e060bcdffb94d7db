import type { Condition, ConditionLike, Expression } from './expression.js';
import type { Ordering } from './ordering.js';
import type { Sql } from './sql-tag.js';

/** Values that can only be columns. Any other object may be a relation, JSON or a custom type. */
export type Scalar = string | number | bigint | boolean | Date | Uint8Array;

type AnyFunction = (...args: never[]) => unknown;

/** The names of the properties of `T` that can be mapped: all but its methods. */
export type PropertyName<T> = {
  [K in keyof T]-?: NonNullable<T[K]> extends AnyFunction ? (unknown extends T[K] ? K : never) : K;
}[keyof T] &
  string;

/**
 * An entity inside a query's callback. Each mapped property is an expression, a related row or a
 * collection. A function of a `Row` is a filter that can be used wherever such a row appears.
 */
export type Row<T> = { readonly [K in PropertyName<T>]: Field<Exclude<T[K], undefined>> };

type Field<V> = unknown extends V
  ? Expression<V>
  : [NonNullable<V>] extends [Scalar]
    ? Expression<V>
    : [NonNullable<V>] extends [readonly (infer Member)[]]
      ? [NonNullable<Member>] extends [Scalar]
        ? Expression<V>
        : Collection<Member> & Expression<V>
      : Related<NonNullable<V>, V>;

/** Types cannot tell an entity from JSON or a custom type, so an object offers the uses of both. */
type Related<T, V> = Row<T> & Omit<Expression<V>, keyof T>;

/** The members of a to-many relation, inside a query's callback. */
export interface Collection<T> {
  /** Whether any member passes the filter, or there is any member at all. */
  some(filter?: Filter<T>): Condition;
  /** Whether no member fails the filter. True where there are no members. */
  every(filter: Filter<T>): Condition;
  none(filter?: Filter<T>): Condition;
  count(filter?: Filter<T>): Expression<number>;
}

/** Properties that must equal the given values. Null and undefined are refused. */
export type Example<T> = { readonly [K in PropertyName<T>]?: NonNullable<T[K]> };

export type Filter<T> = ((row: Row<T>) => ConditionLike) | Example<T>;

type OrderItem = Ordering | Expression<unknown> | Sql;

export type Order = OrderItem | readonly OrderItem[];
