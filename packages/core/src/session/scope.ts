import { AsyncLocalStorage } from 'node:async_hooks';
import type { Runtime } from './runtime.js';
import type { Session } from './session.js';
import type { SessionCore } from './session-core.js';
import type { SessionOptions } from './session-options.js';
import { openSession } from './session-options.js';
import { checkCommitted } from './uncommitted.js';

/** The innermost scope of each connection, so that scopes of several databases nest without mixing. */
const storage = new AsyncLocalStorage<readonly Scope[]>();

/** A session that the code inside finds by itself. */
export class Scope {
  readonly core: SessionCore;
  /** What it was opened with. A transaction that needs a scope of its own starts from these. */
  readonly options: SessionOptions;

  constructor(runtime: Runtime, defaults: SessionOptions, options: SessionOptions | undefined) {
    this.options = options?.context ? options : { ...options, context: {} };
    this.core = openSession(runtime, defaults, this.options);
    this.core.isScoped = true;
  }

  static current(runtime: Runtime): Scope | undefined {
    return storage.getStore()?.find(({ core }) => core.runtime === runtime);
  }

  /** Runs `work`, and whatever it starts, inside this scope. */
  enter<R>(work: (session: Session) => R): R {
    const { runtime, session } = this.core;
    // The scope that this one hides is left out, or a job that schedules its next run would keep all the earlier ones.
    const others = storage.getStore()?.filter(({ core }) => core.runtime !== runtime);
    return storage.run(others?.length ? [this, ...others] : [this], work, session);
  }

  /** Waits for the session's calls, and then throws if it holds work that nothing tried to commit. */
  check(): Promise<void> | undefined {
    const { core } = this;
    if (!core.queue.isIdle) return core.queue.run(async () => checkCommitted(core));
    checkCommitted(core);
    return undefined;
  }

  close(): Promise<void> | undefined {
    return this.core.end();
  }
}

export async function runInScope<R>(scope: Scope, work: (session: Session) => R | Promise<R>): Promise<R> {
  try {
    const result = await scope.enter(work);
    // Each await costs a request, and the usual scope has nothing to wait for.
    const checking = scope.check();
    if (checking) await checking;
    return result;
  } finally {
    const closing = scope.close();
    if (closing) await closing;
  }
}
