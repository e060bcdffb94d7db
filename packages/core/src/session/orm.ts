/// <reference lib="esnext.disposable" preserve="true" />

import type { PoolStatus } from '../driver/driver.js';
import { SessionError } from '../errors/errors.js';
import { rejecting } from '../errors/rejecting.js';
import { sortOf } from '../errors/wording.js';
import type { EntityClass } from '../metadata/declarations.js';
import { describeEntity, type EntityMetadata } from '../metadata/describe-entity.js';
import { entityModel } from '../query/entity-model.js';
import type { RepositoryClass } from '../repository/repository.js';
import { type Repository, repositoryOn } from '../repository/repository.js';
import type { Runtime } from './runtime.js';
import type { Session } from './session.js';
import type { SessionOptions } from './session-options.js';
import { checkSessionOptions, openSession, SESSION_OPTIONS } from './session-options.js';
import type { TransactionOptions } from './transactions/run-transaction.js';
import { runTransaction } from './transactions/run-transaction.js';
import { runInScope, Scope } from './transactions/scope.js';

/** An open connection with its entities, made by `connect`. Keep one for the life of the program. */
export class Orm implements AsyncDisposable {
  readonly #runtime: Runtime;
  readonly #defaults: SessionOptions;
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(runtime: Runtime, defaults: SessionOptions) {
    this.#runtime = runtime;
    this.#defaults = defaults;
  }

  /** @internal */
  static openScope(orm: Orm, options: SessionOptions | undefined): Scope {
    checkSessionOptions(options, SESSION_OPTIONS);
    return new Scope(orm.#runtime, orm.#defaults, options);
  }

  /** @internal */
  static runtimeOf(orm: Orm): Runtime {
    return orm.#runtime;
  }

  /** Opens a unit of work. It takes no connection until it needs one. */
  session(options?: SessionOptions): Session {
    checkSessionOptions(options, SESSION_OPTIONS);
    return openSession(this.#runtime, this.#defaults, options).session;
  }

  /** The session of the scope that the calling code runs in. */
  get current(): Session {
    const scope = Scope.current(this.#runtime);
    if (scope) return scope.core.session;
    const { name } = this.#runtime;
    throw new SessionError(
      `This call is outside any scope${name === 'default' ? '' : ` of the database "${name}"`}, so it has no session. Wrap the work in orm.run(…) or orm.transaction(…); with NestJS, add @Transactional() to a method that no request calls.`,
    );
  }

  /** A repository that a singleton can keep. Each of its calls uses the session of the scope that it is made in. */
  repository<R extends Repository<object>>(repositoryClass: RepositoryClass<R>): R;
  /** The same, as a plain `Repository` of an entity. */
  repository<T extends object>(entityClass: EntityClass<T>): Repository<T>;
  repository(target: EntityClass | RepositoryClass<object>): object {
    return repositoryOn(this.#runtime.model, target, () => this.current);
  }

  /**
   * Runs `work` in a scope with a fresh session, and then closes that. It commits nothing by itself, and rejects if
   * `work` leaves changes that it never tried to commit.
   */
  run<R>(work: (session: Session) => R | Promise<R>, options?: SessionOptions): Promise<R> {
    return rejecting(() => runInScope(Orm.openScope(this, options), checkCallback(work, 'run')));
  }

  /**
   * Runs `work` in a transaction, and commits it. If either fails, the database and the session are rolled back. It
   * uses the current scope's session, unless there is none or `options` need another. Inside another transaction it is
   * a savepoint.
   */
  async transaction<R>(work: (session: Session) => R | Promise<R>, options?: TransactionOptions): Promise<R> {
    return runTransaction(this.#runtime, this.#defaults, checkCallback(work, 'transaction'), options);
  }

  /** How many connections are in use and idle, and how many calls wait for one. */
  poolStatus(): PoolStatus {
    return this.#runtime.database.status();
  }

  /** How an entity is mapped: its table, and the column of each property. */
  metadata(entityClass: EntityClass): EntityMetadata {
    return describeEntity(entityModel(this.#runtime.model, entityClass));
  }

  /** Rolls back the transactions that are still open, and closes the connections. */
  close(): Promise<void> {
    this.#runtime.commits.check();
    this.#runtime.isClosed = true;
    this.#closing ??= this.#runtime.database.close();
    return this.#closing;
  }

  /** Lets `await using` call `close`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** The model and the open database behind an ORM, for packages that build on Tenon. */
export function internalsOf(orm: Orm): Pick<Runtime, 'model' | 'database'> {
  if (!(orm instanceof Orm)) throw new SessionError('Expected the result of connect(). Did you forget to await it?');
  return Orm.runtimeOf(orm);
}

/** For a framework whose requests are no one function: a scope to enter, check and close. */
export function openScope(orm: Orm, options?: SessionOptions): Pick<Scope, 'enter' | 'check' | 'close'> {
  return Orm.openScope(orm, options);
}

export function currentScope(orm: Orm): Pick<Scope, 'enter' | 'check' | 'close'> | undefined {
  return Scope.current(Orm.runtimeOf(orm));
}

function checkCallback<F>(work: F, call: string): F {
  if (typeof work === 'function') return work;
  throw new SessionError(`orm.${call} takes a callback first and its options second, but got ${sortOf(work)}.`);
}
