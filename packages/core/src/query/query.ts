import { NotFoundError, QueryError } from '../errors/errors.js';
import { isPlainObject } from '../errors/wording.js';
import type { EntityClass } from '../metadata/declarations.js';
import type { Model } from '../metadata/model.js';
import { compileSelect } from '../sql/compile.js';
import type { Dialect } from '../sql/dialect.js';
import type { Select } from '../sql/tree.js';
import { atMost, type BuiltQuery, buildQuery, counting, emptySpec, probing, type QuerySpec } from './build-select.js';
import type { ConditionLike } from './expression.js';
import type { Include, KnownIn, Loaded } from './include.js';
import type { Filter, Order, Row } from './row-types.js';

/** What a query needs of its session. */
export interface QueryRunner {
  readonly model: Model;
  readonly dialect: Dialect;
  /** `build` runs when the call's turn comes if the session flushes first, and otherwise at once. */
  entities(build: () => BuiltQuery): Promise<object[]>;
  rows(build: () => Select): Promise<unknown[][]>;
}

/**
 * A query for entities of type `T`, giving results of type `R`. It is immutable: each method returns
 * a new query, and nothing runs before a terminal call such as `all()`.
 */
export class Query<T extends object, R = T> {
  readonly #spec: QuerySpec;
  readonly #runner: QueryRunner | undefined;

  /** @internal */
  constructor(spec: QuerySpec, runner: QueryRunner | undefined) {
    this.#spec = spec;
    this.#runner = runner;
  }

  /** @internal */
  static bound<T extends object, R>(source: EntityClass<T> | Query<T, R>, runner: QueryRunner): Query<T, R> {
    return new Query(source instanceof Query ? source.#spec : emptySpec(source), runner);
  }

  /** Keeps the rows that pass the filter. Several calls are joined with AND. */
  where(filter: Filter<T>): Query<T, R> {
    return this.#with({ filters: [...this.#spec.filters, isPlainObject(filter) ? { ...filter } : filter] });
  }

  /** As `where`, but skipped if `value` is undefined or null. 0, `''` and false are values like any other. */
  whereIf<V>(value: V, filter: (row: Row<T>, value: NonNullable<V>) => ConditionLike): Query<T, R> {
    return value === undefined || value === null ? this : this.where((row: Row<T>) => filter(row, value));
  }

  /** Loads relations with the results, at the cost of at most one statement for each. */
  include<const I extends Include<T>>(include: I & KnownIn<T, I>): Query<T, Loaded<R, I>> {
    return this.#with({ includes: [...this.#spec.includes, include] });
  }

  /** Sorts the results. A later call breaks the ties of an earlier one. */
  orderBy(order: (row: Row<T>) => Order): Query<T, R> {
    return this.#with({ orders: [...this.#spec.orders, order] });
  }

  limit(count: number): Query<T, R> {
    return this.#with({ limit: { count } });
  }

  offset(count: number): Query<T, R> {
    return this.#with({ offset: { count } });
  }

  /** @internal Makes the query fail unless its filters amount to a condition. */
  narrowed(caller: string): Query<T, R> {
    return this.#with({ narrowedFor: caller });
  }

  async all(): Promise<R[]> {
    return (await this.#run().entities(() => this.#build())) as R[];
  }

  /** The first result, or null. Without `orderBy`, the engine picks which one that is. */
  async first(): Promise<R | null> {
    return (await this.#take(1))[0] ?? null;
  }

  /** As `first`, but throws a NotFoundError where there is no result. */
  async firstOrThrow(): Promise<R> {
    return this.#found(await this.#take(1));
  }

  /** The only result. Throws a NotFoundError for none, and a QueryError for several. */
  async one(): Promise<R> {
    const results = await this.#take(2);
    if (results.length < 2) return this.#found(results);
    throw new QueryError(
      `Several rows of ${this.#spec.entityClass.name} match, and one() expects exactly one. Narrow the query, or use first().`,
    );
  }

  /** The number of results that `all()` would give. */
  async count(): Promise<number> {
    const [[count]] = await this.#run().rows(() => counting(this.#build().select));
    return Number(count);
  }

  async exists(): Promise<boolean> {
    return (await this.#run().rows(() => probing(this.#build().select))).length > 0;
  }

  /** The main statement of `all()`, without running it. Includes are statements of their own. */
  toSql(): { sql: string; parameters: readonly unknown[] } {
    const { sql, parameters } = compileSelect(this.#build().select, this.#run().dialect);
    return { sql, parameters };
  }

  #with<Next = R>(changes: Partial<QuerySpec>): Query<T, Next> {
    return new Query({ ...this.#spec, ...changes }, this.#runner);
  }

  #build(): BuiltQuery {
    return buildQuery(this.#run().model, this.#spec);
  }

  #take(count: number): Promise<R[]> {
    return this.#run().entities(() => {
      const built = this.#build();
      return { ...built, select: atMost(built.select, count) };
    }) as Promise<R[]>;
  }

  #found(results: R[]): R {
    if (results.length > 0) return results[0];
    throw new NotFoundError(
      `No ${this.#spec.entityClass.name} matches the query. Use first() where there may be none.`,
    );
  }

  #run(): QueryRunner {
    if (this.#runner) return this.#runner;
    throw new QueryError('A query made by from() has no session. Run it with session.query(query).');
  }
}

/** A query with no session: a value to keep, and to run later with `session.query(query)`. */
export function from<T extends object>(entityClass: EntityClass<T>): Query<T> {
  return new Query(emptySpec(entityClass), undefined);
}
