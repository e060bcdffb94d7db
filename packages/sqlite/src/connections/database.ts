import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ConnectionError, TenonError } from 'tenon-orm';
import {
  type Cursor,
  type Database,
  type DriverHost,
  type Outcome,
  type PoolStatus,
  plainStatement,
  type RawRow,
  type Reservation,
  type Statement,
  type Transaction,
  type TransactionMode,
} from 'tenon-orm/driver';
import { messageOf } from 'tenon-orm/internal';
import { dialect } from '../dialect/dialect.js';
import { closed, doubted, isBusy, translate } from '../errors.js';
import type { SqliteOptions } from '../options.js';
import { Connection } from './connection.js';
import { pragmasForReading } from './pragmas.js';
import { cursorOn, ROLLBACK, transactionOn } from './transaction.js';
import { Streak, whenFree } from './when-free.js';
import { WriteLock } from './write-lock.js';

// IMMEDIATE takes the write lock at once. A transaction that read first could not wait for it later.
const BEGIN = plainStatement('begin immediate');
const BEGIN_READING = plainStatement('begin');

/** One connection writes. While a transaction holds it, other sessions read committed rows through a second. */
export class SqliteDatabase implements Database {
  readonly dialect = dialect;
  readonly #openWriter: () => Connection;
  readonly #openReader: () => Connection;
  readonly #lock: WriteLock;
  readonly #timeoutMs: number;
  /** The connections that a stream or a read-only transaction has to itself. */
  readonly #lent = new Set<Connection>();
  readonly #streak = new Streak();
  #writer: Connection;
  /** Whether the writer failed to roll back, and has yet to be made fit for use. */
  #isStuck = false;
  #reader: Connection | undefined;
  #isClosed = false;

  private constructor(open: (overrides?: SqliteOptions) => Connection, { pragmas }: SqliteOptions, timeoutMs: number) {
    this.#writer = open();
    this.#openWriter = () => open({ mustExist: true });
    this.#openReader = () => open({ mustExist: true, pragmas: pragmasForReading(pragmas) });
    this.#lock = new WriteLock(timeoutMs);
    this.#timeoutMs = timeoutMs;
  }

  static open(path: string, options: SqliteOptions, host: DriverHost): Promise<Database> {
    const { timeoutMs = 5000 } = options;
    // The second connection opens later, perhaps after the working directory has changed.
    const file = path === ':memory:' ? path : resolve(path);
    const open = (overrides?: SqliteOptions): Connection => {
      // SQLite's own flag would also stop ATTACH from creating a file, such as the lock of the migrations.
      if ({ ...options, ...overrides }.mustExist && file !== ':memory:' && !existsSync(file))
        throw new ConnectionError(
          `Cannot open the SQLite database ${file}: there is no such file. Correct the path, or create the database.`,
        );
      try {
        return new Connection(file, { ...options, ...overrides }, host);
      } catch (cause) {
        if (cause instanceof TenonError || isBusy(cause)) throw translate(cause, host);
        throw new ConnectionError(
          `Cannot open the SQLite database ${file}: ${messageOf(cause)}. Check the path and its permissions.`,
          { cause },
        );
      }
    };
    return whenFree(() => new SqliteDatabase(open, options, timeoutMs), timeoutMs);
  }

  query(statement: Statement): Promise<RawRow[]> {
    if (this.#lock.isHeld && this.#writer.isInMemory)
      return this.#exclusively(() => this.#writer.query(statement), statement.signal);
    return whenFree(() => this.#forReading().query(statement), this.#timeoutMs, statement.signal);
  }

  execute(statement: Statement): Promise<Record<string, unknown>[]> {
    return this.#direct(statement, (connection) => connection.execute(statement));
  }

  run(statement: Statement): Promise<Outcome> {
    return this.#direct(statement, (connection) => connection.run(statement));
  }

  /** In WAL mode a stream gets its own connection. Otherwise that would block every write, so it uses the writer's. */
  async cursor(statement: Statement): Promise<Cursor> {
    const { signal } = statement;
    if (!(await this.#isWal(signal))) return this.#exclusively(() => cursorOn(this.#writer, statement), signal);
    return this.#withOwnReader(
      (own, end) => ({ ...cursorOn(own, statement, end), query: async (other) => own.query(other) }),
      signal,
    );
  }

  async begin(signal?: AbortSignal, mode?: TransactionMode): Promise<Transaction> {
    const isClosed = (): boolean => this.#isClosed;
    const isReadOnly = mode?.readOnly === true;
    if (isReadOnly && (await this.#isWal(signal))) {
      return this.#withOwnReader((connection, giveBack) => {
        connection.refuseWrites(true);
        connection.query(BEGIN_READING);
        return transactionOn({ connection, isClosed, giveBack }, this.#timeoutMs);
      }, signal);
    }

    await this.#lock.acquire(signal);
    try {
      const pause = this.#streak.pause();
      if (pause && !this.#writer.isInMemory) await pause;
      await whenFree(() => this.#checked().query(isReadOnly ? BEGIN_READING : BEGIN), this.#timeoutMs, signal);
    } catch (error) {
      this.#lock.release();
      throw error;
    }
    const connection = this.#writer;
    const wasRefusing = isReadOnly && connection.refuseWrites(true);
    const giveBack = (isStuck: boolean): void => {
      if (isReadOnly && !this.#isClosed) connection.refuseWrites(wasRefusing);
      if (isStuck) this.#abandonTransaction();
      this.#streak.noteEnd();
      this.#lock.release();
    };
    return transactionOn({ connection, isClosed, giveBack }, this.#timeoutMs);
  }

  async reserve(): Promise<Reservation> {
    await this.#lock.acquire();
    return {
      execute: (statement) => whenFree(() => this.#checked().execute(statement), this.#timeoutMs),
      release: () => {
        try {
          if (!this.#isClosed && this.#writer.isInTransaction) this.#writer.query(ROLLBACK);
        } catch {
          this.#abandonTransaction();
        } finally {
          this.#lock.release();
        }
      },
    };
  }

  /** The figures are those of the one connection that writes. */
  status(): PoolStatus {
    const inUse = Number(this.#lock.isHeld);
    return { max: 1, inUse, idle: 1 - inUse, waiting: this.#lock.waiting, replicas: [] };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#lock.rejectAll(closed());
    for (const connection of this.#lent) connection.close();
    this.#lent.clear();
    this.#reader?.close();
    this.#writer.close();
  }

  async #isWal(signal: AbortSignal | undefined): Promise<boolean> {
    return !this.#writer.isInMemory && whenFree(() => this.#forReading().isInWalMode, this.#timeoutMs, signal);
  }

  /** Opens a connection for `start`, which gets the function that closes it. */
  #withOwnReader<R>(start: (own: Connection, end: () => void) => R, signal: AbortSignal | undefined): Promise<R> {
    const attempt = (): R => {
      const own = this.#checked() && this.#openReader();
      const end = (): void => void (this.#lent.delete(own) && own.close());
      this.#lent.add(own);
      try {
        return start(own, end);
      } catch (error) {
        end();
        throw error;
      }
    };
    return whenFree(attempt, this.#timeoutMs, signal);
  }

  /** A SELECT need not wait for another session's transaction. */
  async #direct<R>({ sql, signal }: Statement, send: (connection: Connection) => R): Promise<R> {
    const canBypass = this.#lock.isHeld && !this.#writer.isInMemory && this.#forReading().canRead(sql);
    if (canBypass) return whenFree(() => send(this.#forReading()), this.#timeoutMs, signal);
    try {
      return await this.#exclusively(() => send(this.#writer), signal);
    } catch (error) {
      throw /^\s*select\b/i.test(sql) ? error : doubted(error);
    }
  }

  async #exclusively<R>(run: () => R, signal?: AbortSignal): Promise<R> {
    await this.#lock.acquire(signal);
    try {
      return await whenFree(() => this.#checked() && run(), this.#timeoutMs, signal);
    } finally {
      this.#lock.release();
    }
  }

  #forReading(): Connection {
    const writer = this.#checked();
    if (!this.#lock.isHeld) return writer;
    this.#reader ??= this.#openReader();
    return this.#reader;
  }

  /** Closing a connection rolls it back, and frees the file. In memory it would lose the database. */
  #abandonTransaction(): void {
    this.#isStuck = true;
    if (!this.#writer.isInMemory) this.#writer.close();
  }

  #checked(): Connection {
    if (this.#isClosed) throw closed();
    if (this.#isStuck) {
      if (!this.#writer.isInMemory) this.#writer = this.#openWriter();
      else if (this.#writer.isInTransaction) this.#writer.query(ROLLBACK);
      this.#isStuck = false;
    }
    return this.#writer;
  }
}
