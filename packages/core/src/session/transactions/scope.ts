import { AsyncLocalStorage } from 'node:async_hooks';
import { rejecting } from '../../errors/rejecting.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { SessionCore } from '../session-core.js';
import type { SessionOptions } from '../session-options.js';
import { openSession } from '../session-options.js';
import { checkCommitted } from './uncommitted.js';

/** The innermost scope of each connection, so that scopes of several databases nest without mixing. */
const storage = new AsyncLocalStorage<readonly Scope[]>();

/** A session that the code inside finds by itself. */
export class Scope {
  readonly core: SessionCore;
  /** What it was opened with. A transaction that needs a scope of its own starts from these. */
  readonly options: SessionOptions;
  /** The scopes of the transactions that it is running apart from its session. They end with it. */
  #adopted: Set<Scope> | undefined;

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

  adopt(scope: Scope): void {
    this.#adopted ??= new Set();
    this.#adopted.add(scope);
  }

  disown(scope: Scope): void {
    this.#adopted?.delete(scope);
  }

  /** Waits for the session's calls, and then throws if it holds work that nothing tried to commit. */
  check(): Promise<void> | undefined {
    return this.#adopted?.size ? this.#checkAll([...this.#adopted]) : this.#checkOwn();
  }

  close(): Promise<void> | undefined {
    if (!this.#adopted?.size) return this.core.end();
    // Together, since one may be waiting for a lock that another holds.
    return Promise.all([this.core.end(), ...[...this.#adopted].map((scope) => scope.close())]).then(() => {});
  }

  async #checkAll(adopted: readonly Scope[]): Promise<void> {
    await this.#checkOwn();
    for (const scope of adopted) await scope.check();
  }

  #checkOwn(): Promise<void> | undefined {
    const { core } = this;
    if (!core.queue.isIdle) return core.queue.run(async () => checkCommitted(core));
    checkCommitted(core);
    return undefined;
  }
}

export function runInScope<R>(scope: Scope, work: (session: Session) => R | Promise<R>): Promise<R> {
  // The usual scope has nothing to wait for as it ends, and then makes no promise for that.
  const close = (outcome: () => R): R | Promise<R> => scope.close()?.then(outcome) ?? outcome();
  const fail = (error: unknown): R | Promise<R> =>
    close(() => {
      throw error;
    });
  return rejecting(() => Promise.resolve(scope.enter(work))).then((result) => {
    const succeed = (): R | Promise<R> => close(() => result);
    let checking: Promise<void> | undefined;
    try {
      checking = scope.check();
    } catch (error) {
      return fail(error);
    }
    return checking ? checking.then(succeed, fail) : succeed();
  }, fail);
}
