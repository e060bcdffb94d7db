import { QueryError } from '../errors/errors.js';
import type { Advice } from '../errors/habits.js';
import { rejecting } from '../errors/rejecting.js';
import { isPlainObject } from '../errors/wording.js';
import type { EntityClass } from '../metadata/declarations.js';
import type { Model } from '../metadata/model.js';
import type { Key } from '../query/entity-key.js';
import { entityModel } from '../query/entity-model.js';
import type { Include, IncludeOptions, Loaded } from '../query/include.js';
import type { MergeData } from '../query/merge-data.js';
import type { Query } from '../query/query.js';
import type { Filter } from '../query/rows/row-types.js';
import type { RemoveOptions } from '../unit-of-work/tracker.js';

/** The calls that a repository makes on a session. */
export interface RepositoryHost {
  get(entityClass: EntityClass, key: Key, options?: object): Promise<object | null>;
  getOrThrow(entityClass: EntityClass, key: Key, options?: object): Promise<object>;
  query<T extends object>(entityClass: EntityClass<T>): Query<T>;
  merge(entityClass: EntityClass, data: object, options?: object): Promise<object>;
  save(entities: object): void;
  remove(entities: object, options?: RemoveOptions): void;
  restore(entities: object): void;
  touch(entities: object): void;
  flush(): Promise<void>;
}

interface FindHabits {
  /** @deprecated Not an option. Pass the filter itself, as in `find({ title })`. */
  readonly where?: Advice<'Pass the filter itself, as in find({ title })'>;
  /** @deprecated Not an option. Use `query().include({ author: true })`. */
  readonly relations?: Advice<'Use query().include({ author: true })'>;
}

/** Gives a repository the session for its next call. A subclass with a constructor passes it on to `super`. */
export type SessionSource = () => RepositoryHost;

/** The calls of a session, for one entity. Get one from `orm.repository(Book)` or `session.repository(Book)`. */
export class Repository<T extends object> {
  readonly #entityClass: EntityClass<T>;
  readonly #session: SessionSource;

  constructor(entityClass: EntityClass<T>, session: SessionSource) {
    if (typeof session !== 'function') {
      throw new QueryError(
        `A repository of ${entityClass?.name} needs a session. Get it from orm.repository(…) or session.repository(…), not from new. With NestJS, list it in TenonModule.forFeature([…]), not in providers.`,
      );
    }
    this.#entityClass = entityClass;
    this.#session = session;
  }

  /** @internal */
  static entityOf(repository: Repository<object>): EntityClass {
    return repository.#entityClass;
  }

  /** The entity with this key, or null. */
  get<const I extends Include<T> = Record<never, never>>(
    key: Key,
    options?: IncludeOptions<T, I>,
  ): Promise<Loaded<T, I> | null> {
    return rejecting(() => this.#session().get(this.#entityClass, key, options)) as Promise<Loaded<T, I> | null>;
  }

  /** The entity with this key, or a NotFoundError. */
  getOrThrow<const I extends Include<T> = Record<never, never>>(
    key: Key,
    options?: IncludeOptions<T, I>,
  ): Promise<Loaded<T, I>> {
    return rejecting(() => this.#session().getOrThrow(this.#entityClass, key, options)) as Promise<Loaded<T, I>>;
  }

  /** The entities that pass the filter, or all of them where none is given. */
  async find(...filter: [] | [Filter<T> | FindHabits]): Promise<T[]> {
    return this.#filtered(filter).all();
  }

  /** An entity that passes the filter, or null. An empty filter is refused, since it would match any row. */
  async findOne(...filter: [Filter<T> | FindHabits]): Promise<T | null> {
    return this.#filtered(filter).narrowed('findOne').first();
  }

  /** How many rows pass the filter, or how many there are. It loads no entity. */
  async count(...filter: [] | [Filter<T> | FindHabits]): Promise<number> {
    return this.#filtered(filter).count();
  }

  /** Whether any row passes the filter, or there is any row at all. */
  async exists(...filter: [] | [Filter<T> | FindHabits]): Promise<boolean> {
    return this.#filtered(filter).exists();
  }

  /** Starts a query, for includes, order, paging and projections. It stays bound to the session of this call. */
  query(): Query<T> {
    return this.#session().query(this.#entityClass);
  }

  /** Copies data into the tracked entity with its key, or into a new one. Nothing is written before the session commits. */
  async merge<const I extends Include<T> = Record<never, never>>(
    data: T | MergeData<T>,
    options?: IncludeOptions<T, I>,
  ): Promise<Loaded<T, I>> {
    return (await this.#session().merge(this.#entityClass, data, options)) as Loaded<T, I>;
  }

  /** Marks new entities to be inserted. Nothing is written before the session commits. */
  save(entities: T | readonly T[]): void {
    this.#session().save(this.#own(entities));
  }

  /** Marks entities to be deleted. Nothing is written before the session commits. */
  remove(entities: T | readonly T[], options?: RemoveOptions): void {
    this.#session().remove(this.#own(entities), options);
  }

  /** Marks softly deleted entities to be brought back. */
  restore(entities: T | readonly T[]): void {
    this.#session().restore(this.#own(entities));
  }

  /** Marks entities to have their versions checked and raised, even if no column has changed. */
  touch(entities: T | readonly T[]): void {
    this.#session().touch(this.#own(entities));
  }

  /** Writes the pending work of the whole session, in a transaction that stays open. */
  async flush(): Promise<void> {
    await this.#session().flush();
  }

  /** A filter that is passed as undefined is a mistake, and must not read as "every row". */
  #filtered(given: [] | [Filter<T> | FindHabits]): Query<T> {
    if (given.length > 1)
      throw new QueryError(
        'A repository takes a filter, and no options after it. For a limit, an order or includes, use query().where(…).',
      );
    return given.length === 0 ? this.query() : this.query().where(given[0] as Filter<T>);
  }

  #own(entities: T | readonly T[]): object {
    // The session has the better message for a value that is no entity at all.
    const isStranger = (entity: unknown): boolean =>
      entity instanceof Object && !isPlainObject(entity) && !(entity instanceof this.#entityClass);
    const stranger = [entities].flat().find(isStranger);
    if (!stranger) return entities;
    throw new QueryError(
      `A repository of ${this.#entityClass.name} was given an instance of ${stranger.constructor.name}. Use that entity's repository.`,
    );
  }
}

/** A class that `repositoryFor` made, or a subclass of one. */
export type RepositoryClass<R> = new (session: SessionSource) => R;

/**
 * A base class for a repository with methods of your own.
 *
 * @example
 * class BookRepository extends repositoryFor(Book) {
 *   byAuthor(author: Author) {
 *     return this.query().where({ author }).all();
 *   }
 * }
 */
export function repositoryFor<T extends object>(entityClass: EntityClass<T>): RepositoryClass<Repository<T>> {
  return class extends Repository<T> {
    constructor(session: SessionSource) {
      super(entityClass, session);
    }
  };
}

export function repositoryOn(
  model: Model,
  target: EntityClass | RepositoryClass<object>,
  session: SessionSource,
): object {
  if (!isRepositoryClass(target)) return new Repository(entityModel(model, target).class, session);
  const repository = new target(session) as Repository<object>;
  // A singleton is made at start-up, which is the time to hear that its entity is not connected.
  entityModel(model, Repository.entityOf(repository));
  return repository;
}

function isRepositoryClass(value: unknown): value is RepositoryClass<object> {
  return typeof value === 'function' && value.prototype instanceof Repository;
}
