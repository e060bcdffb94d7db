import { CommitUnknownError, SessionError } from '../errors/errors.js';
import type { Model } from '../metadata/model.js';
import type { BuiltChange } from '../query/build/build-change.js';
import type { BuiltQuery } from '../query/build/build-query.js';
import type { QueryRunner, Reading } from '../query/runner.js';
import type { SessionContext, Visibility } from '../query/visibility.js';
import type { Dialect } from '../sql/dialect.js';
import { Tracker } from '../unit-of-work/tracker.js';
import { reopenWork } from '../unit-of-work/undo/reopen-work.js';
import { isInside } from './call-context.js';
import { CallQueue } from './call-queue.js';
import { runChange } from './direct/bulk-change.js';
import { tellOfCommit } from './flushing/after-commit.js';
import { Flusher } from './flushing/flusher.js';
import type { HookRun } from './flushing/hooks.js';
import { LoadBatch, type LoadCall } from './loading/load-batch.js';
import { prepareLock } from './loading/locks.js';
import { QueryReading } from './loading/query-reading.js';
import { RowLoader } from './loading/row-loader.js';
import { stream } from './loading/stream.js';
import { withTimeLimit } from './loading/time-limit.js';
import type { HookEvent } from './plugin.js';
import type { Runtime } from './runtime.js';
import type { Session } from './session.js';
import { TransactionState } from './transactions/transaction-state.js';
import type { Attempt } from './transactions/uncommitted.js';
import { attemptOf } from './transactions/uncommitted.js';
import { undoAndReread } from './transactions/undo-and-reread.js';
import { UndoneEnclosures } from './transactions/undone-enclosures.js';

/** Stands for one callback of `savepoint` or `transaction`, in whose call context it is. */
export interface Enclosure {
  readonly kind: 'savepoint' | 'transaction';
}

const NO_CONTEXT: SessionContext = Object.freeze({});
const RESOLVED = Promise.resolve();

/** The parts of one session, and the gate that every call passes: is it allowed, and when is its turn? */
export class SessionCore implements QueryRunner {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly runtime: Runtime;
  readonly tracker: Tracker;
  readonly transaction: TransactionState;
  readonly loader: RowLoader;
  readonly flusher: Flusher;
  readonly visibility: Visibility;
  /** The public front, which hooks receive. */
  session!: Session;
  /** The callbacks that are running. Calls must come from inside the last one. */
  readonly enclosures: Enclosure[] = [];
  /** Whether a scope will close it. */
  isScoped = false;
  hasFailedFlush = false;
  /** In a scope: what the last flush failed to write, until one succeeds. */
  failedAttempt: Attempt | undefined;
  readonly #queue = new CallQueue();
  readonly #autoFlush: boolean;
  #gathering:
    | { readonly batch: LoadBatch; readonly queue: CallQueue; readonly ticket: number; readonly done: Promise<void> }
    | undefined;
  #undone: UndoneEnclosures | undefined;
  #closing: Promise<void> | undefined;
  #isClosed = false;
  #isInDoubt = false;

  constructor(runtime: Runtime, autoFlush: boolean, visibility: Visibility) {
    this.visibility = visibility;
    this.runtime = runtime;
    this.model = runtime.model;
    this.dialect = runtime.database.dialect;
    this.tracker = new Tracker(runtime.model);
    this.transaction = new TransactionState(runtime, this.tracker);
    this.loader = new RowLoader(runtime, this.tracker, this.transaction, visibility);
    this.flusher = new Flusher(this.loader, this);
    this.#autoFlush = autoFlush;
  }

  get hookEvent(): HookEvent {
    return { session: this.session, context: this.visibility.context ?? NO_CONTEXT };
  }

  get isClosed(): boolean {
    return this.#isClosed || this.#closing !== undefined;
  }

  /** The flusher says how each of its runs ended. */
  noteFlush(hasFailed: boolean): void {
    this.hasFailedFlush = hasFailed;
    if (!this.transaction.hasUncommitted || hasFailed) this.runtime.commits.release(this);
    this.failedAttempt = hasFailed && this.isScoped && this.enclosures.length === 0 ? attemptOf(this) : undefined;
  }

  /** From now on, what the callback of `token` has left running is refused. */
  noteUndone(token: Enclosure): void {
    if (this.#isClosed) return;
    this.#undone ??= new UndoneEnclosures();
    this.#undone.add(token);
  }

  /** Throws if the calling code has outlasted the session, or a transaction or savepoint that failed. */
  checkNotOutlasted(): void {
    // A hook is part of a call that was let in, whatever has been opened or asked for since.
    const { isInHook } = this;
    if (isInHook ? this.#isClosed : this.isClosed) throw this.#closed();
    if (!isInHook) this.#undone?.checkCaller();
  }

  get isInHook(): boolean {
    return this.flusher.hooks !== undefined && isInside(this.flusher.hooks);
  }

  get queue(): CallQueue {
    return this.isInHook ? (this.flusher.hooks as HookRun).queue : this.#queue;
  }

  /** Throws unless the session can take a call from here, now. */
  admit(): void {
    this.#checkCaller();
    this.transaction.checkUsable();
  }

  call<R>(work: () => Promise<R>): Promise<R> {
    this.admit();
    return this.enqueue(work);
  }

  /** An earlier call may fail or close the session while this one waits, so its turn starts with a check. */
  enqueue<R>(work: () => Promise<R>): Promise<R> {
    return this.queue.run(() => {
      if (this.#isClosed) throw this.#closed();
      this.transaction.checkUsable();
      return work();
    });
  }

  /** A call that is prepared at once or, with `autoFlush`, after the flush, when new entities have their keys. */
  prepared<P, R>(prepare: () => P, work: (prepared: P) => Promise<R>): Promise<R> {
    if (this.#autoFlush && !this.isInHook)
      return this.call(() => this.flusher.run('flush').then(() => work(prepare())));
    this.admit();
    const prepared = prepare();
    return this.enqueue(() => work(prepared));
  }

  /** Adds to the batch of loads that is still waiting for its turn, or starts one. */
  gather(call: LoadCall): Promise<void> {
    const { queue } = this;
    if (this.#gathering?.queue !== queue || this.#gathering.ticket !== queue.ticket) {
      const batch = new LoadBatch();
      const run = (): Promise<void> | undefined => batch.run(this.loader);
      const start = (): Promise<void> | undefined => {
        if (this.#gathering?.batch === batch) this.#gathering = undefined;
        return this.#autoFlush && queue === this.#queue ? this.flusher.run('flush').then(run) : run();
      };
      // The delay lets the other calls of this tick join.
      const done = this.enqueue(() => RESOLVED.then(start));
      this.#gathering = { batch, queue, ticket: queue.ticket, done };
    }
    const { batch, done } = this.#gathering;
    batch.calls.push(call);
    return done;
  }

  read<R>(build: () => BuiltQuery, work: (query: BuiltQuery, reading: Reading) => Promise<R>): Promise<R> {
    const { transaction, loader } = this;
    return this.prepared(build, (query) =>
      withTimeLimit(query, (limited, signal) => {
        const reading = new QueryReading(loader, query, (statement) => transaction.query(limited(statement)));
        if (!query.needsTransaction) return work(query, reading);
        return prepareLock(transaction, signal).then(() => work(query, reading));
      }),
    );
  }

  stream(build: () => BuiltQuery, batchSize: number): AsyncGenerator<unknown, void, undefined> {
    return stream(this, build, batchSize);
  }

  change(build: () => BuiltChange): Promise<number> {
    this.transaction.checkWritable();
    return this.prepared(build, (change) => this.closingIfUnknown(runChange(this.loader, change)));
  }

  async commit(): Promise<void> {
    this.#checkUnenclosed('commit');
    const changes = await this.call(() => this.closingIfUnknown(this.flusher.run('commit')));
    if (changes) await tellOfCommit(this.runtime.plugins, { ...this.hookEvent, changes });
  }

  checkOutsideHook(call: string): void {
    if (this.isInHook)
      throw new SessionError(
        `${call}() cannot be called in a hook. What a hook saves or changes joins the flush that called it.`,
      );
  }

  /** Once nobody knows what was stored, no snapshot can be trusted. */
  async closingIfUnknown<R>(writing: Promise<R>): Promise<R> {
    try {
      return await writing;
    } catch (error) {
      if (error instanceof CommitUnknownError) {
        this.#isInDoubt = true;
        await this.#shutDown();
      }
      throw error;
    }
  }

  rollback(): Promise<void> {
    this.#checkUnenclosed('rollback');
    return this.queue.run(async () => {
      if (this.#isClosed) throw this.#closed();
      await this.undo();
    });
  }

  /** Rolls back, in a call that has its turn. */
  async undo(): Promise<void> {
    const journal = this.transaction.mergedJournal();
    await this.transaction.release();
    this.transaction.reset();
    this.failedAttempt = undefined;
    this.hasFailedFlush = false;
    this.runtime.commits.release(this);
    await undoAndReread(this.loader, journal);
  }

  close(): Promise<void> {
    this.#checkOutsidePlugin();
    this.checkOutsideHook('close');
    this.runtime.commits.check(this);
    return this.end() ?? Promise.resolve();
  }

  /** Closes it from anywhere. There is something to wait for only if it is busy, or holds a connection. */
  end(): Promise<void> | undefined {
    if (this.#queue.isIdle && !this.transaction.open && !this.transaction.cursors) this.#letGo();
    else this.#closing ??= this.#queue.run(() => this.#shutDown());
    return this.#closing;
  }

  async #shutDown(): Promise<void> {
    const { transaction } = this;
    this.#isClosed = true;
    if (transaction.cursors) await transaction.cursors.end(0);
    if (transaction.open) await transaction.release();
    this.#letGo();
  }

  /** Entities keep their edits, but not keys that were never committed. */
  #letGo(): void {
    const { transaction, tracker } = this;
    this.#isClosed = true;
    this.#undone?.close();
    const journal = transaction.mergedJournal();
    if (journal) reopenWork(journal, tracker);
    for (const state of journal?.before.keys() ?? []) tracker.drop(state);
    transaction.reset();
    tracker.clear();
  }

  #checkCaller(): void {
    this.checkNotOutlasted();
    if (this.runtime.isClosed)
      throw new SessionError('The ORM is closed. Finish the work before orm.close(), or connect again.');
    this.#checkOutsidePlugin();
    const { enclosures } = this;
    if (enclosures.length > 0 && !this.isInHook && !isInside(enclosures[enclosures.length - 1])) {
      const { kind } = enclosures[enclosures.length - 1];
      throw new SessionError(
        `A ${kind} is open, and this call comes from outside it. Await the ${kind} first, or use another session for concurrent work${this.isScoped ? ', through orm.run(…)' : ''}.`,
      );
    }
  }

  #checkOutsidePlugin(): void {
    if (this.flusher.isInspecting && isInside(this.flusher)) {
      throw new SessionError(
        'A validator or plugin cannot use the session whose flush is waiting for it. Use another session there.',
      );
    }
  }

  #checkUnenclosed(call: string): void {
    this.#checkCaller();
    this.checkOutsideHook(call);
    const kind = this.enclosures.at(-1)?.kind;
    if (kind)
      throw new SessionError(
        `${call}() cannot be called inside a ${kind}. Return from the callback to keep its work, or throw to undo it.`,
      );
  }

  #closed(): SessionError {
    if (this.#isInDoubt)
      return new SessionError(
        `The session is closed, because its last commit may or may not be stored. Find out in another, from ${this.isScoped ? 'orm.run(…)' : 'orm.session()'}.`,
      );
    return new SessionError(
      this.isScoped
        ? 'The session is closed, because its scope has ended. Await the work inside the scope, or give work that outlasts it a scope of its own with orm.run(…).'
        : 'The session is closed. Open another with orm.session().',
    );
  }
}
