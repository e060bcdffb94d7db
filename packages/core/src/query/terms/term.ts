import { QueryError } from '../../errors/errors.js';
import type { Select, SqlNode } from '../../sql/tree.js';
import { type Build, markUsed, mustBeUsed } from '../build/build-context.js';

declare const VALUE: unique symbol;
declare const RESULT: unique symbol;

/**
 * Carries types, and exists for the compiler alone. `Outer` is null on the outer side of a join or
 * behind a nullable relation. It is kept apart from `T` so that a function of a row applies there too.
 */
export interface TypeTag<T, Outer> {
  readonly value: T;
  outer(absent: Outer): void;
}

/** Anything that stands for a value of type `T` in a query. */
export interface Typed<T, Outer = never> {
  /** For the compiler alone. No value has it. */
  readonly [VALUE]: TypeTag<T, Outer>;
}

/** The JavaScript value that an operand stands for, null included. */
export type ValueOfOperand<X> =
  X extends Typed<infer T, infer Outer> ? T | Outer : X extends Subquery<infer R> ? R | null : X;

export type NullIn<X> = null extends ValueOfOperand<X> ? null : never;

/** A piece of SQL that a callback can hold. No JSON can produce one, so no request body can. */
export abstract class Term<T = unknown, Outer = never> {
  /** For the compiler alone. No value has it. */
  declare readonly [VALUE]: TypeTag<T, Outer>;
  readonly #node: SqlNode;
  #unusedIn: Build | undefined;

  /** @internal To drop a condition is an error. */
  constructor(node: SqlNode, mayBeCondition: boolean) {
    this.#node = node;
    this.#unusedIn = mayBeCondition ? mustBeUsed() : undefined;
  }

  /** @internal The node of a term, which now counts as used. Undefined for any other value. */
  static take(term: unknown): SqlNode | undefined {
    if (typeof term !== 'object' || term === null || !(#node in term)) return undefined;
    if (term.#unusedIn && markUsed(term.#unusedIn)) term.#unusedIn = undefined;
    return term.#node;
  }

  /** @internal Catches `b.year > 2000`, and a term inside an ordinary template string. */
  [Symbol.toPrimitive](): never {
    throw new QueryError(
      'A query expression has no value in JavaScript. Use its methods, such as .gt(x), or put it in sql`…`.',
    );
  }
}

/** A query inside another, with results of type `R`. */
export abstract class Subquery<R = unknown> {
  /** For the compiler alone. No value has it. */
  declare readonly [RESULT]: R;

  /** @internal Builds it within the statement at hand. */
  abstract asSubquery(): BuiltSubquery;
}

export interface BuiltSubquery {
  readonly select: Select;
  /** What stands for each result: the one value that it selects, or an entity's key. Undefined for an object. */
  readonly identifying: readonly SqlNode[] | undefined;
  /** The class of its results, where they are entities. */
  readonly entityClass: unknown;
  readonly hasOneRowAtMost: boolean;
}
