import { QueryError } from '../errors/errors.js';
import type { Advice } from '../errors/habits.js';
import { sortOf } from '../errors/wording.js';
import { type EntityClass, isEntityClass } from '../metadata/declarations.js';
import type { JoinKind, SetOperator } from '../sql/tree.js';
import type { Include, KnownIn, Loaded } from './include.js';
import type { Query, QueryOver } from './query.js';
import { field } from './rows/by-name.js';
import type {
  EqualityFilter,
  Grouping,
  Order,
  OuterRows,
  Projection,
  Row,
  RowOf,
  RowTag,
  Selected,
} from './rows/row-types.js';
import {
  asSource,
  inner,
  type JoinSpec,
  mergedRun,
  narrowedToClass,
  type QuerySpec,
  type RunSpec,
  SpecifiedQuery,
  specOf,
  specOfQuery,
  withClause,
} from './spec.js';
import type { ConditionLike } from './terms/expression.js';
import type { Subquery } from './terms/term.js';

/** An entity, or a query whose results are joined as rows. */
export type Joinable<U> = EntityClass<U & object> | Subquery<U>;

/** Picks a to-one relation or a collection. */
type Along<Rows extends unknown[], U> = (...rows: Rows) => RowTag<U> | Subquery<U>;

type On<Rows extends unknown[], U> = (...rows: [...Rows, RowOf<U>]) => ConditionLike;

/** What a lock does about rows that another transaction holds. Unless one is given, it waits. */
export interface LockOptions {
  /** Leaves out the rows that another transaction has locked. */
  readonly skipLocked?: boolean;
  /** Fails with a LockError in place of waiting for such a row. */
  readonly noWait?: boolean;
}

/** The methods of a query that return another query. They apply in SQL's order, whatever the order of the calls. */
export abstract class Clauses<T, R, Rows extends unknown[]> extends SpecifiedQuery<R> {
  /** @internal The same kind of query, with another spec. Each caller declares the types. */
  protected abstract derive(spec: QuerySpec): never;

  /** Keeps the rows that pass the filter. Several calls are joined with AND. */
  where(
    filter:
      | ((...rows: Rows) => ConditionLike | Advice<'Compare with methods, as in b.year.gt(2000)'>)
      | EqualityFilter<T>,
  ): Query<T, R, Rows> {
    return this.derive(withClause(this.spec, 'filters', filter));
  }

  /** As `where`, but skipped if `value` is undefined or null. 0, `''` and false are values like any other. */
  whereIf<V>(value: V, filter: (...rowsAndValue: [...Rows, NonNullable<V>]) => ConditionLike): Query<T, R, Rows> {
    if (typeof filter !== 'function')
      throw new QueryError('whereIf takes a value and a callback, such as (b, year) => b.year.eq(year).');
    return value === undefined || value === null
      ? this.derive(this.spec)
      : this.where((...rows) => filter(...rows, value));
  }

  /** Keeps the rows of a subclass, and gives later callbacks and the results its type. */
  ofType<S extends T & object>(
    subclass: EntityClass<S>,
  ): Query<S, S, [Row<S>, ...(Rows extends [unknown, ...infer Joined] ? Joined : [])]> {
    return this.derive(narrowedToClass(this.spec, subclass));
  }

  /** Sees softly deleted rows too: in this query, its joins, its subqueries and its includes. */
  withDeleted(): Query<T, R, Rows> {
    return this.derive({ ...this.spec, lifts: { ...this.spec.lifts, deleted: true } });
  }

  /** Lifts the named filters, or with no names all of them, as far as `withDeleted` reaches. Deleted rows stay hidden. */
  withoutFilters(...names: readonly string[]): Query<T, R, Rows> {
    const { filters: earlier = [] } = this.spec.lifts ?? {};
    const filters = earlier === true || names.length === 0 || [...earlier, ...names];
    return this.derive({ ...this.spec, lifts: { ...this.spec.lifts, filters } });
  }

  // The relation comes first: an overload that takes a class would leave the callback's parameters untyped.
  /** An inner join along a relation, as in `join((b) => b.author)`. Later callbacks get the joined row too. */
  join<U>(relation: Along<Rows, U>, on?: On<Rows, U>): Query<T, R, [...Rows, RowOf<U>]>;
  /** An inner join on a condition. Later callbacks get the joined row as one more argument. */
  join<U>(target: Joinable<U>, on: On<Rows, U>): Query<T, R, [...Rows, RowOf<U>]>;
  join(target: unknown, ...on: unknown[]): unknown {
    return this.#join('inner', target, on);
  }

  /** As `join`, but keeps rows with no match. For those, the joined row is null. */
  leftJoin<U>(relation: Along<Rows, U>, on?: On<Rows, U>): Query<T, R, [...Rows, RowOf<U, null>]>;
  /** The same, with an entity or a query, on a condition. */
  leftJoin<U>(target: Joinable<U>, on: On<Rows, U>): Query<T, R, [...Rows, RowOf<U, null>]>;
  leftJoin(target: unknown, ...on: unknown[]): unknown {
    return this.#join('left', target, on);
  }

  /** As `join`, but keeps joined rows with no match. For those, the earlier rows are null. */
  rightJoin<U>(relation: Along<Rows, U>, on?: On<Rows, U>): Query<T, R | null, [...OuterRows<Rows>, RowOf<U>]>;
  /** The same, with an entity or a query, on a condition. */
  rightJoin<U>(target: Joinable<U>, on: On<Rows, U>): Query<T, R | null, [...OuterRows<Rows>, RowOf<U>]>;
  rightJoin(target: unknown, ...on: unknown[]): unknown {
    return this.#join('right', target, on);
  }

  /** Keeps the rows of both sides that have no match. PostgreSQL needs an equality in the condition. */
  fullJoin<U>(relation: Along<Rows, U>, on?: On<Rows, U>): Query<T, R | null, [...OuterRows<Rows>, RowOf<U, null>]>;
  /** The same, with an entity or a query, on a condition. */
  fullJoin<U>(target: Joinable<U>, on: On<Rows, U>): Query<T, R | null, [...OuterRows<Rows>, RowOf<U, null>]>;
  fullJoin(target: unknown, ...on: unknown[]): unknown {
    return this.#join('full', target, on);
  }

  /** Pairs each row with every row of the target. */
  crossJoin<U>(target: Joinable<U>): Query<T, R, [...Rows, RowOf<U>]>;
  crossJoin(target: unknown, on?: unknown): unknown {
    if (on !== undefined) throw new QueryError('crossJoin takes no condition. Use join.');
    return this.#join('cross', target, []);
  }

  /** Makes one result of each group. A whole row groups by its key, and its columns can then be selected. */
  groupBy(grouping: (...rows: Rows) => Grouping): Query<T, R, Rows> {
    return this.derive(withClause(this.spec, 'groups', grouping));
  }

  /** Keeps the groups that pass the filter. */
  having(filter: (...rows: Rows) => ConditionLike): Query<T, R, Rows> {
    return this.derive(withClause(this.spec, 'havings', filter));
  }

  /** Chooses what each result is. It replaces an earlier `select`; other callbacks still get the query's rows. */
  select<const P extends Projection>(projection: (...rows: Rows) => P): Query<T, Selected<P>, Rows> {
    return this.derive({ ...this.spec, projection: { given: projection, rowCount: this.spec.joins.length + 1 } });
  }

  /** Drops results that equal an earlier one. */
  distinct(): Query<T, R, Rows>;
  distinct(given?: unknown): unknown {
    if (given !== undefined) throw new QueryError('distinct takes no argument. Choose the values with select.');
    return this.derive({ ...this.spec, isDistinct: true });
  }

  /** Sorts the results. A later call breaks the ties of an earlier one. */
  orderBy(order: (...rows: Rows) => Order): Query<T, R, Rows>;
  /** Sorts by a property that is chosen at run time, such as `'author.name'`. Both are checked. */
  orderBy(property: string, direction?: string): Query<T, R, Rows>;
  orderBy(order: unknown, direction?: unknown): unknown {
    if (typeof order === 'function' && direction !== undefined)
      throw new QueryError('A callback gives its own direction, as in orderBy((b) => b.year.desc()).');
    const byName = (row: RowTag<unknown>): unknown => {
      if (typeof order === 'object' && order !== null) {
        throw new QueryError(
          `orderBy got ${sortOf(order)}. Write orderBy((b) => b.id.desc()) or orderBy('id', 'desc'), and call it again to break ties.`,
        );
      }
      const method = direction === undefined ? 'asc' : typeof direction === 'string' && direction.toLowerCase();
      if (method !== 'asc' && method !== 'desc') throw new QueryError("The direction of a sort is 'asc' or 'desc'.");
      return field(row, order as string)[method]();
    };
    return this.derive(withClause(this.spec, 'orders', typeof order === 'function' ? order : byName));
  }

  /** Keeps at most this many results, and replaces an earlier limit. It never trims an included collection. */
  limit(count: number): Query<T, R, Rows> {
    return this.derive({ ...this.spec, limit: { count } });
  }

  /** Skips this many results. Without `orderBy`, the engine picks which ones. */
  offset(count: number): Query<T, R, Rows> {
    return this.derive({ ...this.spec, offset: { count } });
  }

  /** The results of either query, each once. Later callbacks get a result as their row. */
  union<Other extends Comparable<R>>(other: Subquery<Other>): QueryOver<R | Other> {
    return this.#combine('union', other);
  }

  /** The results of both queries, with repeats. */
  unionAll<Other extends Comparable<R>>(other: Subquery<Other>): QueryOver<R | Other> {
    return this.#combine('union all', other);
  }

  /** The results that the other query has too, each once. */
  intersect(other: Subquery<Comparable<R>>): QueryOver<R> {
    return this.#combine('intersect', other);
  }

  /** The results that the other query lacks, each once. */
  except(other: Subquery<Comparable<R>>): QueryOver<R> {
    return this.#combine('except', other);
  }

  /** Loads relations and lazy columns with the results, at the cost of at most one statement for each. */
  include<const I extends Include<T>>(
    include: I & KnownIn<T, I>,
  ): Query<T, R extends null ? null : Loaded<R, I>, Rows> {
    return this.#run({ includes: [...this.spec.run.includes, include] });
  }

  /** Gives entities that the session does not keep. They are fresh copies, and edits to them are never written. */
  untracked(): Query<T, Readonly<R>, Rows> {
    return this.#run({ isUntracked: true });
  }

  /** Locks the rows of the first entity until the transaction ends, and brings tracked ones up to date. */
  lock(mode: 'update' | 'share', options: LockOptions = {}): Query<T, R, Rows> {
    return this.#run({ lock: { mode, options } });
  }

  /** Fails with a CancelledError after this long. PostgreSQL stops the statement; SQLite cannot once it has begun. */
  timeout(milliseconds: number): Query<T, R, Rows> {
    return this.#run({ timeout: { count: milliseconds } });
  }

  /** As `timeout`, when the signal is aborted. */
  abortOn(signal: AbortSignal): Query<T, R, Rows> {
    return this.#run({ signals: [...(this.spec.run.signals ?? []), signal] });
  }

  /** Lets `update` and `delete` run without a condition. */
  allRows(): Query<T, R, Rows> {
    return this.#run({ allowsAllRows: true });
  }

  /** @internal Makes the query fail unless its filters amount to a condition. */
  narrowed(caller: string): Query<T, R, Rows> {
    return this.#run({ narrowedFor: caller });
  }

  #run(changes: Partial<RunSpec>): never {
    return this.derive({ ...this.spec, run: { ...this.spec.run, ...changes } });
  }

  #join(kind: JoinKind, target: unknown, on: readonly unknown[]): never {
    if (this.spec.projection && (kind === 'right' || kind === 'full'))
      throw new QueryError(`A ${kind} join can make the selected values null. Call select after it.`);
    // An arrow function has no prototype, and a class has one.
    const isClass =
      kind === 'cross' ||
      typeof target !== 'function' ||
      isEntityClass(target) ||
      (!!target.prototype && target.length === 0);
    const source =
      target instanceof SpecifiedQuery
        ? asSource(target.spec)
        : isClass
          ? { kind: 'entity', entityClass: target }
          : target;
    return this.derive({
      ...this.spec,
      joins: [...this.spec.joins, { kind, target: source as JoinSpec['target'], on }],
    });
  }

  #combine(operator: SetOperator, other: unknown): never {
    const right = specOfQuery(other, operator);
    const run = mergedRun(this.spec.run, right.run);
    return this.derive(specOf({ kind: 'set', operator, left: inner(this.spec), right: inner(right) }, run));
  }
}

/** Results of the same form as `R`: the same names, with values of the same sort. */
type Comparable<R> = [NonNullable<R>] extends [never] ? unknown : Alike<NonNullable<R>> | null;

type Alike<V> = V extends string
  ? string
  : V extends number
    ? number
    : V extends boolean
      ? boolean
      : V extends Record<string, unknown>
        ? { [K in keyof V]: Comparable<V[K]> }
        : V;
