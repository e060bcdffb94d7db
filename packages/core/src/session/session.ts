import { QueryError, SessionError } from '../errors/errors.js';
import type { Instance } from '../instances/entity-state.js';
import type { EntityClass } from '../metadata/declarations.js';
import { encodeKey, type Key } from '../query/entity-key.js';
import { entityModel } from '../query/entity-model.js';
import type { OtherTable } from '../query/from.js';
import type { Target } from '../query/include.js';
import { type Include, type IncludeOptions, type KnownIn, type Loaded, resolveIncludes } from '../query/include.js';
import type { MergeData } from '../query/merge-data.js';
import { Query } from '../query/query.js';
import { specOf } from '../query/spec.js';
import { checkOptions } from '../query/terms/options.js';
import type { DeclaredColumns, DeclaredRow, Sql } from '../query/terms/sql-tag.js';
import type { SessionContext } from '../query/visibility.js';
import { type Repository, type RepositoryClass, repositoryOn } from '../repository/repository.js';
import { type Change, describeChanges } from '../unit-of-work/describe-changes.js';
import { detectChanges } from '../unit-of-work/detect/detect-changes.js';
import type { RemoveOptions } from '../unit-of-work/tracker.js';
import { clear, detach } from './detach.js';
import { prepareDirect } from './direct/direct-statement.js';
import { setLinked } from './links.js';
import { get, giveNull, throwNotFound } from './loading/get.js';
import type { LoadCall } from './loading/load-batch.js';
import { reference } from './loading/references.js';
import { findReferrers, type Referrer } from './loading/referrers.js';
import { refresh } from './loading/refresh.js';
import { remove, restore, save, statesOf, touch } from './marks.js';
import { merge } from './merge/merge.js';
import type { SessionCore } from './session-core.js';
import { runSavepoint } from './transactions/savepoint.js';
import type { UpsertOptions, UpsertRow } from './upsert/plan-upsert.js';
import { planUpsert } from './upsert/plan-upsert.js';
import { runUpsert } from './upsert/upsert.js';

/** The names of the collections of `T`. */
type CollectionName<T> = { [K in keyof T]-?: NonNullable<T[K]> extends Iterable<object> ? K : never }[keyof T] & string;

/**
 * A unit of work: it keeps one object for each row, notices what changes, and writes it all at
 * `commit`. It is cheap, and meant to be short: open one for each request or job.
 */
export class Session implements AsyncDisposable {
  readonly #core: SessionCore;

  /** @internal */
  constructor(core: SessionCore) {
    this.#core = core;
  }

  /** What filters and hooks receive. In a scope it is always there, so that a guard can add to it. */
  get context(): SessionContext {
    return this.#core.hookEvent.context;
  }

  /** The entity with this key, or null. One that the session already has costs no statement. */
  get<T extends object, const I extends Include<T> = Record<never, never>>(
    entityClass: EntityClass<T>,
    key: Key,
    options?: IncludeOptions<T, I>,
  ): Promise<Loaded<T, I> | null> {
    return get(this.#core, entityClass, key, options, giveNull) as Promise<Loaded<T, I> | null>;
  }

  /** As `get`, but throws a NotFoundError where there is no such row. */
  getOrThrow<T extends object, const I extends Include<T> = Record<never, never>>(
    entityClass: EntityClass<T>,
    key: Key,
    options?: IncludeOptions<T, I>,
  ): Promise<Loaded<T, I>> {
    return get(this.#core, entityClass, key, options, throwNotFound) as Promise<Loaded<T, I>>;
  }

  /**
   * The tracked entity, or a stand-in with its key alone: enough to assign to a relation or to remove,
   * with no statement. Its other properties throw until `get`, `load` or a query fills it in.
   */
  reference<T extends object>(entityClass: EntityClass<T>, key: Key): T {
    this.#core.admit();
    const entity = entityModel(this.#core.model, entityClass);
    return reference(this.#core, entity, encodeKey(entity, key)) as T;
  }

  /** Loads relations of entities that the session has. Calls made together share their statements. */
  load<T extends object, const I extends Include<T>>(
    entities: readonly T[],
    include: I & KnownIn<T, I>,
  ): Promise<Loaded<T, I>[]>;
  /** The same, for one entity. It resolves to that entity, typed as loaded. */
  load<T extends object, const I extends Include<T>>(entity: T, include: I & KnownIn<T, I>): Promise<Loaded<T, I>>;
  async load(entities: object, include: object): Promise<object> {
    const states = statesOf(this.#core, entities, 'load');
    const requests = [...new Set(states.map(({ model }) => model))].map((model) => ({
      states: states.filter((state) => state.model === model),
      include: resolveIncludes(model, [include]),
    }));
    const call: LoadCall = { loads: requests };
    await this.#core.gather(call);
    if (call.error) throw call.error;
    return entities;
  }

  /** Starts a query for an entity. */
  query<T extends object>(entityClass: EntityClass<T>): Query<T>;
  /** Reads an entity from another table of the same shape. The results are untracked. */
  query<T extends object>(entityClass: EntityClass<T>, options: OtherTable): Query<T, Readonly<T>>;
  /** Binds a query, such as one made by `from`, to this session. */
  query<T, R, Rows extends unknown[]>(query: Query<T, R, Rows>): Query<T, R, Rows>;
  query(source: unknown, options?: OtherTable): unknown {
    if (options !== undefined && (source instanceof Query || !options))
      throw new QueryError('Another table is named beside an entity, as in query(Book, { table: "old_book" }).');
    const spec =
      source instanceof Query ? source.spec : specOf({ kind: 'entity', entityClass: source as EntityClass, options });
    return new Query(spec, this.#core);
  }

  /** An instance of a class that extends `repositoryFor`, bound to this session. */
  repository<R extends Repository<object>>(repositoryClass: RepositoryClass<R>): R;
  /** A plain `Repository` of an entity, bound to this session. */
  repository<T extends object>(entityClass: EntityClass<T>): Repository<T>;
  repository(target: EntityClass | RepositoryClass<object>): object {
    return repositoryOn(this.#core.model, target, () => this);
  }

  /** Marks new entities to be inserted, with everything new that they lead to. Loaded ones need no `save`. */
  save(entities: object | readonly object[]): void {
    save(this.#core, entities);
  }

  /**
   * Marks entities to be deleted, softly where they have `@DeletedAt`. That holds even if a relation still leads to
   * them; `save` takes it back. One that was loaded elsewhere is removed by its key and its version.
   */
  remove(entities: object | readonly object[], options?: RemoveOptions): void {
    remove(this.#core, entities, options);
  }

  /** Marks softly deleted entities to be brought back, with the owned children that were deleted along with them. */
  restore(entities: object | readonly object[]): void {
    restore(this.#core, entities);
  }

  /**
   * Marks entities to have their `@Version` checked and raised, even if no column has changed. Use it where a change to
   * a collection or a child is to count as a change to its owner.
   */
  touch(entities: object | readonly object[]): void {
    touch(this.#core, entities);
  }

  /**
   * Copies plain data, or an entity that was loaded elsewhere, into the tracked entity with its key, or into a new one.
   * Absent properties are left alone, and relations merge where `include` names them. It writes nothing.
   */
  async merge<T extends object, const I extends Include<T> = Record<never, never>>(
    entityClass: EntityClass<T>,
    data: NoInfer<T | MergeData<T>>,
    options?: IncludeOptions<T, I>,
  ): Promise<Loaded<T, I>> {
    const core = this.#core;
    const entity = entityModel(core.model, entityClass);
    if (options) checkOptions(options, ['include']);
    const merged = await core.prepared(
      () => resolveIncludes(entity, options?.include ? [options.include] : []),
      (include) => merge(core.loader, entity, data, include),
    );
    core.runtime.commits.noteMark(core);
    return merged as Loaded<T, I>;
  }

  /** What still refers to an entity in the database: for each foreign key, how many rows, and what a delete would do. */
  async referrers(entity: object): Promise<Referrer[]> {
    const core = this.#core;
    return core.prepared(
      () => core.tracker.admit(entity, 'The argument of referrers'),
      (state) => findReferrers(core.loader, state),
    );
  }

  /**
   * Inserts the rows at once, or updates those that exist already, and resolves to the number written. An update sets
   * the properties that its row gives. Hooks and validators do not run.
   */
  async upsert<T extends object>(
    entityClass: EntityClass<T>,
    rows: UpsertRow<T> | readonly UpsertRow<T>[],
    options: UpsertOptions<T> = {},
  ): Promise<number> {
    const core = this.#core;
    return core.prepared(
      () => planUpsert(core.loader, entityModel(core.model, entityClass), rows, options as UpsertOptions<Instance>),
      (plan) => core.closingIfUnknown(runUpsert(core.loader, plan)),
    );
  }

  /** Adds members to a collection, which need not be loaded. */
  link<T extends object, K extends CollectionName<T>>(
    owner: T,
    collection: K,
    members: Target<T[K]> | readonly Target<T[K]>[],
  ): void {
    setLinked(this.#core, owner, collection, members, true);
  }

  /** Takes members out of a collection, which need not be loaded. One that is not in it is left alone. */
  unlink<T extends object, K extends CollectionName<T>>(
    owner: T,
    collection: K,
    members: Target<T[K]> | readonly Target<T[K]>[],
  ): void {
    setLinked(this.#core, owner, collection, members, false);
  }

  /** What a flush would write now. It reads nothing, so it misses removals that cascade to rows not yet loaded. */
  changes(): Change[] {
    const core = this.#core;
    core.admit();
    return describeChanges(detectChanges(core.tracker, core.runtime.mappers, { isPreview: true }));
  }

  /** Writes the pending work, in a transaction that stays open until `commit` or `rollback`. */
  async flush(): Promise<void> {
    const core = this.#core;
    core.checkOutsideHook('flush');
    await core.call(async () => {
      await core.flusher.run('flush');
      core.transaction.isWanted = true;
    });
  }

  /** Writes the pending work and commits it. If that fails, nothing is stored and the work is pending again. */
  commit(): Promise<void> {
    return this.#core.commit();
  }

  /** Puts the database and the tracked entities back to the last commit, and forgets new entities. */
  async rollback(): Promise<void> {
    await this.#core.rollback();
  }

  /** Runs `work` so that, if it fails, its changes alone are undone. The transaction stays open. */
  async savepoint<R>(work: (session: Session) => R | Promise<R>): Promise<R> {
    return runSavepoint(this.#core, () => work(this));
  }

  /** Reads entities again, with their loaded relations, and discards their edits. */
  async refresh(entities: object | readonly object[]): Promise<void> {
    const core = this.#core;
    const states = statesOf(core, entities, 'refresh');
    await core.enqueue(() => {
      const fresh = states.find(({ status }) => status === 'new');
      if (fresh) throw new SessionError(`A new ${fresh.model.name} has no row to refresh from. Flush or commit first.`);
      // An earlier call may have deleted one while this call waited.
      for (const { entity } of states) core.tracker.admit(entity, 'The argument of refresh');
      return refresh(core.loader, states);
    });
  }

  /** Stops tracking entities. Their pending changes are dropped. */
  detach(entities: object | readonly object[]): void {
    detach(this.#core, entities);
  }

  /** Stops tracking every entity. An open transaction stays open. */
  clear(): void {
    clear(this.#core);
  }

  /** Runs raw SQL at once, in the open transaction if there is one. Tracked entities do not see its effects. */
  execute<R = Record<string, unknown>>(statement: Sql): Promise<R[]>;
  /** Gives tracked entities. The rows must have every column of the entity. */
  execute<T extends object>(statement: Sql, entityClass: EntityClass<T>): Promise<T[]>;
  /** Reads the named columns as the given types, so that they are the same on every engine. */
  execute<const C extends DeclaredColumns>(statement: Sql, columns: C): Promise<DeclaredRow<C>[]>;
  async execute(statement: Sql, result?: unknown): Promise<unknown[]> {
    const core = this.#core;
    return core.prepared(
      () => prepareDirect(core.loader, statement, result),
      (run) => core.closingIfUnknown(run()),
    );
  }

  /** Ends the session. Whatever is not committed is dropped, with a process warning if nothing tried to commit it. */
  async close(): Promise<void> {
    await this.#core.close();
  }

  /** Lets `await using` call `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
