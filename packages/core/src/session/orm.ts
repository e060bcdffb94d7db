/// <reference lib="esnext.disposable" preserve="true" />

import { badOptions } from '../errors/bad-options.js';
import { SessionError } from '../errors/errors.js';
import type { EntityClass } from '../metadata/declarations.js';
import { describeEntity, type EntityMetadata } from '../metadata/describe-entity.js';
import { entityModel } from '../query/build/build-context.js';
import type { Runtime } from './runtime.js';
import { Session } from './session.js';
import { SessionCore } from './session-core.js';

export interface SessionOptions {
  /** Flushes before every query, so that queries see pending changes. That opens a transaction. */
  readonly autoFlush?: boolean;
}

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
    const [problem] = options ? badOptions(options, { autoFlush: 'boolean' }) : [];
    if (problem) throw new SessionError(problem);
    return new Session(new SessionCore(this.#runtime, options?.autoFlush ?? this.#autoFlush));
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
