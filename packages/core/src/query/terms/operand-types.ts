import type { Quantified } from './comparisons.js';
import type { Sql } from './sql-tag.js';
import type { NullIn, Subquery, Typed, ValueOfOperand } from './term.js';

/** What can stand for a value of type `T`: the value itself, an expression, raw SQL or a subquery of one row. */
export type Operand<T> = NonNullable<T> | Typed<T | null> | Subquery<T | null> | Sql;

export type Compared<T> = Operand<T> | Quantified<T | null>;

export type List<T> = readonly (T | null)[] | ReadonlySet<T | null> | Subquery<T | null>;

export type Text = Typed<string | null>;

export type TextOperand = string | Text | Subquery<string | null>;

/** A decimal is a string, so the compiler cannot tell one from text. Tenon does, before it sends the query. */
export type Numeric = Typed<number | bigint | string | null>;

/** A plain value must be of this side's type or a number. An expression may be any number. */
export type NumericOperand<T> = Widened<NonNullable<T>> | number | Numeric | Subquery<number | bigint | string | null>;

type Widened<V> = V extends string ? string : V extends bigint ? bigint : number;

/** The result of arithmetic: a decimal if either side is one, else a bigint if either is, else a number. */
export type Arithmetic<T, X> = Dominant<Widened<NonNullable<T | ValueOfOperand<X>>>> | (T & null) | NullIn<X>;

type Dominant<V> = string extends V ? string : bigint extends V ? bigint : number;

export type AtPath<T, Keys> = Keys extends readonly [infer Key, ...infer Rest]
  ? NonNullable<T> extends readonly (infer Member)[]
    ? AtPath<Member, Rest>
    : Key extends keyof NonNullable<T>
      ? AtPath<NonNullable<T>[Key], Rest>
      : unknown
  : Keys extends readonly []
    ? Exclude<T, undefined>
    : unknown;
