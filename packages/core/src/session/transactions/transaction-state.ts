import { reported } from '../../driver/channels.js';
import type { Executor, Outcome, RawRow, Transaction, TransactionMode } from '../../driver/driver.js';
import { DataError, QueryError, SerializationError, SessionError } from '../../errors/errors.js';
import { messageOf } from '../../errors/wording.js';
import type { Statement } from '../../sql/dialect.js';
import type { Tracker } from '../../unit-of-work/tracker.js';
import { Journal } from '../../unit-of-work/undo/journal.js';
import { reopenWork } from '../../unit-of-work/undo/reopen-work.js';
import { OpenCursors, type SessionCursor } from '../loading/open-cursors.js';
import type { Runtime } from '../runtime.js';

/** A session's transaction, if it has one: where statements go, and what happens when one fails. */
export class TransactionState {
  readonly #runtime: Runtime;
  readonly #tracker: Tracker;
  #transaction: Transaction | undefined;
  #isExplicit = false;
  /** One for the transaction, and one for each savepoint in it. The first outlives a lost transaction. */
  readonly journals: Journal[] = [];
  /** Set by `flush()`: a direct statement or a stream begins a transaction, even if the flush had nothing to write. */
  isWanted = false;
  /** False once the transaction holds work that the session could not write again by itself. */
  isRepeatable = true;
  /** Whether it has written since the last commit or rollback, in a transaction that it has to commit. */
  hasUncommitted = false;
  /** How many direct statements its transactions have held. */
  directCount = 0;
  isReadOnly = false;
  /** Whether the last transaction ended for a reason that another attempt can overcome. */
  hasLostConflict = false;
  /** False for good once the session has written, or is about to, so that it always sees its own writes. */
  mayReadReplica = false;
  /** The error after which every call throws: until the savepoint ends, or else until `rollback()`. */
  failure: { readonly error: unknown } | undefined;
  /** Made with the session's first stream. */
  cursors: OpenCursors | undefined;

  constructor(runtime: Runtime, tracker: Tracker) {
    this.#runtime = runtime;
    this.#tracker = tracker;
  }

  get open(): Transaction | undefined {
    return this.#transaction;
  }

  /** Where to note what is read or written now. */
  get journal(): Journal | undefined {
    return this.journals.at(-1);
  }

  get isInSavepoint(): boolean {
    return this.journals.length > 1;
  }

  /** One journal for the transaction and the savepoints that are still open in it. */
  mergedJournal(): Journal | undefined {
    const { journals } = this;
    for (const inner of journals.splice(1)) journals[0].absorb(inner);
    return journals[0];
  }

  checkWritable(): void {
    if (this.isReadOnly)
      throw new SessionError(
        'The transaction is read-only, so it can neither write nor lock. Remove { readOnly }, or write in another.',
      );
  }

  checkUsable(): void {
    if (!this.failure) return;
    const { error } = this.failure;
    const fix = this.isInSavepoint
      ? 'Let the error leave the savepoint, and catch it outside.'
      : this.#isExplicit
        ? 'Let the error leave its callback. To go on after an error, put that step in a transaction of its own inside this one.'
        : 'Call await session.rollback(), and do the work again.';
    throw new SessionError(
      `The ${this.isInSavepoint ? 'savepoint' : 'transaction'} has failed. ${fix} The cause: ${messageOf(error)}`,
      { cause: error },
    );
  }

  async begin(signal?: AbortSignal): Promise<Transaction> {
    this.#transaction ??= await this.#begin(signal);
    return this.#transaction;
  }

  /** Begins the transaction of a callback. One that a flush has opened becomes it, if that changes nothing. */
  async beginExplicitly(mode: TransactionMode): Promise<void> {
    if (this.#transaction && (mode.isolation || mode.readOnly))
      throw new SessionError(
        'A flush has opened a transaction already, whose isolation and readOnly cannot change. Commit it first.',
      );
    this.#transaction ??= await this.#begin(undefined, mode);
    await this.keepOpen();
    this.#isExplicit = true;
    this.isReadOnly = mode.readOnly === true;
    this.isRepeatable = false;
    this.hasLostConflict = false;
  }

  /** Begins a transaction that will outlast the current call. */
  async keepOpen(signal?: AbortSignal): Promise<Transaction> {
    const transaction = await this.begin(signal);
    if (this.journals.length === 0) this.journals.push(new Journal());
    return transaction;
  }

  query(statement: Statement): Promise<RawRow[]> {
    this.#runtime.repeats?.note(this, statement);
    return this.#query(statement);
  }

  execute(statement: Statement): Promise<Record<string, unknown>[]> {
    return this.#direct(statement, (executor) => executor.execute(statement));
  }

  run(statement: Statement): Promise<Outcome> {
    return this.#direct(statement, (executor) => executor.run(statement));
  }

  /** Runs several direct statements as one: in the session's transaction, or else in one of their own. */
  async atomically<R>(work: (open: Transaction) => Promise<R>, signal?: AbortSignal): Promise<R> {
    this.checkWritable();
    const isShared = this.#transaction !== undefined || this.isWanted;
    const open = await (isShared ? this.keepOpen(signal) : this.#begin(signal));
    if (isShared) this.#noteDirect();
    let result: R;
    try {
      result = await work(open);
    } catch (error) {
      await (isShared ? this.fail(error) : open.rollback().catch(() => {}));
      throw error;
    }
    if (!isShared) await open.commit();
    return result;
  }

  async cursor(statement: Statement): Promise<SessionCursor> {
    const open = this.isWanted ? await this.keepOpen(statement.signal) : this.#transaction;
    const cursor = await (open ? this.#guarded(open.cursor(statement)) : this.#reader().cursor(statement));
    this.cursors ??= new OpenCursors();
    return this.cursors.add(
      cursor,
      open ? this.journals.length : 0,
      (result) => this.#guarded(result),
      // Each batch repeats the includes, which is no loop of the program's.
      (other) => this.#query(other),
    );
  }

  /**
   * PostgreSQL refuses everything after an error in a transaction, and SQLite goes on. Both get the
   * stricter rule: the savepoint fails, or else the transaction is rolled back.
   */
  async fail(error: unknown): Promise<void> {
    if (error instanceof SerializationError) this.hasLostConflict = true;
    if (this.isInSavepoint) {
      this.failure ??= { error };
      return;
    }
    await this.release();
    if (this.journal) reopenWork(this.journal, this.#tracker);
    if (!this.isRepeatable || error instanceof SerializationError) this.failure = { error };
  }

  /** Rolls the database back. If that fails, the driver drops the connection, which has the same effect. */
  async release(): Promise<void> {
    const transaction = this.#transaction;
    this.#transaction = undefined;
    if (this.cursors) await this.cursors.end(1);
    await transaction?.rollback().catch(() => {});
  }

  /** Starts afresh, after a commit or a rollback. */
  reset(): void {
    this.#transaction = undefined;
    this.cursors?.keep(0);
    this.journals.length = 0;
    this.isWanted = false;
    this.isRepeatable = true;
    this.hasUncommitted = false;
    this.isReadOnly = false;
    this.#isExplicit = false;
    this.failure = undefined;
  }

  async #begin(signal: AbortSignal | undefined, mode?: TransactionMode): Promise<Transaction> {
    const { database, name } = this.#runtime;
    this.mayReadReplica = false;
    return reported(await database.begin(signal, mode), name, mode);
  }

  #query(statement: Statement): Promise<RawRow[]> {
    return this.#transaction ? this.#guarded(this.#transaction.query(statement)) : this.#reader().query(statement);
  }

  #reader(): Pick<Executor, 'query' | 'cursor'> {
    const { database } = this.#runtime;
    return (this.mayReadReplica && !this.isWanted && database.replicas) || database;
  }

  #noteDirect(): void {
    this.directCount++;
    this.isRepeatable = false;
    this.hasUncommitted = true;
  }

  /** A statement that the session could not repeat if its transaction were lost. */
  async #direct<R>(statement: Statement, send: (executor: Executor) => Promise<R>): Promise<R> {
    this.#runtime.repeats?.note(this, statement);
    this.mayReadReplica = false;
    if (!this.#transaction && !this.isWanted) return send(this.#runtime.database);
    const transaction = await this.keepOpen(statement.signal);
    this.#noteDirect();
    return this.#guarded(send(transaction));
  }

  async #guarded<R>(result: Promise<R>): Promise<R> {
    try {
      return await result;
    } catch (error) {
      // These two come from Tenon, and leave the database's transaction as it was.
      if (!(error instanceof DataError || error instanceof QueryError)) await this.fail(error);
      throw error;
    }
  }
}
