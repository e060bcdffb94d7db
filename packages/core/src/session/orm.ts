/// <reference lib="esnext.disposable" preserve="true" />

import { badOptions } from '../errors/bad-options.js';
import { SessionError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import type { EntityClass } from '../metadata/declarations.js';
import { describeEntity, type EntityMetadata } from '../metadata/describe-entity.js';
import { entityModel } from '../query/build/build-context.js';
import type { SessionContext } from '../query/visibility.js';
import { Visibility } from '../query/visibility.js';
import type { Runtime } from './runtime.js';
import { Session } from './session.js';
import { SessionCore } from './session-core.js';

export interface SessionOptions {
  /** Flushes before every query, so that queries see pending changes. That opens a transaction. */
  readonly autoFlush?: boolean;
  /** What filters and hooks know of whom the session works for, such as a tenant. */
  readonly context?: SessionContext;
  /** Filters that do not apply in this session, to reads or to writes. For work that spans tenants. */
  readonly withoutFilters?: readonly string[];
}

const SEES_THE_USUAL = new Visibility(undefined);

/** An open connection with its entities, made by `connect`. Keep one for the life of the program. */
export class Orm implements AsyncDisposable {
  readonly #runtime: Runtime;
  readonly #autoFlush: boolean;
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(runtime: Runtime, autoFlush: boolean) {
    this.#runtime = runtime;
    this.#autoFlush = autoFlush;
  }

  /** @internal */
  static runtimeOf(orm: Orm): Runtime {
    return orm.#runtime;
  }

  /** Opens a unit of work. It takes no connection until it needs one. */
  session(options?: SessionOptions): Session {
    if (this.#runtime.isClosed) throw new SessionError('The ORM is closed. Connect again to open a session.');
    const [problem] = options
      ? badOptions(options, { autoFlush: 'boolean', context: 'any', withoutFilters: 'array' })
      : [];
    if (problem) throw new SessionError(problem);
    const { autoFlush = this.#autoFlush, context, withoutFilters: filters } = options ?? {};
    if (context !== undefined && (typeof context !== 'object' || context === null))
      throw new SessionError(`The context is an object, such as { tenantId }, but got ${sortOf(context)}.`);

    const usual = context ? new Visibility(context) : SEES_THE_USUAL;
    const visibility = filters ? usual.lifted(this.#runtime.model, { filters }, false) : usual;
    return new Session(new SessionCore(this.#runtime, autoFlush, visibility));
  }

  /** How an entity is mapped: its table, and the column of each property. */
  metadata(entityClass: EntityClass): EntityMetadata {
    return describeEntity(entityModel(this.#runtime.model, entityClass));
  }

  /** Rolls back the transactions that are still open, and closes the connections. */
  close(): Promise<void> {
    this.#runtime.isClosed = true;
    this.#closing ??= this.#runtime.database.close();
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** The model and the open database behind an ORM, for packages that build on Tenon. */
export function internalsOf(orm: Orm): Pick<Runtime, 'model' | 'database'> {
  if (!(orm instanceof Orm)) throw new SessionError('Expected the result of connect(). Did you forget to await it?');
  return Orm.runtimeOf(orm);
}
