import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError, DatabaseError, TenonError } from 'tenon-orm';
import type { Cursor, Outcome } from 'tenon-orm/driver';
import {
  type Database,
  type DriverHost,
  messageOf,
  plainStatement,
  type RawRow,
  type Statement,
  type Transaction,
} from 'tenon-orm/driver';
import { Connection } from './connection.js';
import { dialect } from './dialect.js';
import { BusyError, closed, isBusy, translate } from './errors.js';
import type { SqliteOptions } from './options.js';
import { pragmasForReading } from './pragmas.js';
import { WriteLock } from './write-lock.js';

// IMMEDIATE takes the write lock at once. A transaction that read first could not wait for it later.
const BEGIN = plainStatement('begin immediate');
const COMMIT = plainStatement('commit');
const ROLLBACK = plainStatement('rollback');

/** One connection writes. While a transaction holds it, other sessions read committed rows through a second. */
export class SqliteDatabase implements Database {
  readonly dialect = dialect;
  readonly #writer: Connection;
  readonly #openReader: () => Connection;
  readonly #lock: WriteLock;
  readonly #timeoutMs: number;
  readonly #streaming = new Set<Connection>();
  #reader: Connection | undefined;
  #isClosed = false;

  private constructor(open: (overrides?: SqliteOptions) => Connection, { pragmas }: SqliteOptions, timeoutMs: number) {
    this.#writer = open();
    this.#openReader = () => open({ mustExist: true, pragmas: pragmasForReading(pragmas) });
    this.#lock = new WriteLock(timeoutMs);
    this.#timeoutMs = timeoutMs;
  }

  static open(path: string, options: SqliteOptions, host: DriverHost): Promise<Database> {
    const { timeoutMs = 5000 } = options;
    // The second connection opens later, perhaps after the working directory has changed.
    const file = path === ':memory:' ? path : resolve(path);
    const open = (overrides?: SqliteOptions): Connection => {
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
    const isWal =
      !this.#writer.isInMemory && (await whenFree(() => this.#forReading().isInWalMode, this.#timeoutMs, signal));
    if (!isWal) return this.#exclusively(() => cursorOn(this.#writer, statement), signal);
    return whenFree(
      () => {
        const own = this.#checked() && this.#openReader();
        const end = (): void => void (this.#streaming.delete(own) && own.close());
        this.#streaming.add(own);
        try {
          return { ...cursorOn(own, statement, end), query: async (other) => own.query(other) };
        } catch (error) {
          end();
          throw error;
        }
      },
      this.#timeoutMs,
      signal,
    );
  }

  async begin(signal?: AbortSignal): Promise<Transaction> {
    await this.#lock.acquire(signal);
    try {
      await whenFree(() => this.#checked().query(BEGIN), this.#timeoutMs, signal);
    } catch (error) {
      this.#lock.release();
      throw error;
    }
    return this.#transaction();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#lock.rejectAll(closed());
    for (const connection of this.#streaming) connection.close();
    this.#streaming.clear();
    this.#reader?.close();
    this.#writer.close();
  }

  #transaction(): Transaction {
    let isOver = false;
    const connection = (): Connection => {
      if (!isOver && this.#checked().isInTransaction) return this.#writer;
      // After some errors, such as a full disk, SQLite rolls back by itself.
      // Going on would commit each statement alone.
      throw new DatabaseError('SQLite has rolled the transaction back.');
    };
    const rollback = async (): Promise<void> => {
      if (isOver) return;
      isOver = true;
      try {
        if (!this.#isClosed && this.#writer.isInTransaction) this.#writer.query(ROLLBACK);
      } catch (error) {
        // A connection that is stuck in a transaction must serve nobody else.
        if (this.#writer.isInTransaction) await this.close();
        throw error;
      } finally {
        this.#lock.release();
      }
    };
    return {
      query: async (statement) => connection().query(statement),
      execute: async (statement) => connection().execute(statement),
      run: async (statement) => connection().run(statement),
      cursor: async (statement) => cursorOn(connection(), statement),
      write: async (batch) => connection().write(batch),
      rollback,
      commit: async () => {
        try {
          await whenFree(() => connection().query(COMMIT), this.#timeoutMs);
        } catch (error) {
          await rollback().catch(() => {});
          throw error;
        }
        isOver = true;
        this.#lock.release();
      },
    };
  }

  /** A SELECT need not wait for another session's transaction. */
  async #direct<R>({ sql, signal }: Statement, send: (connection: Connection) => R): Promise<R> {
    const canBypass = this.#lock.isHeld && !this.#writer.isInMemory && this.#forReading().canRead(sql);
    return canBypass
      ? whenFree(() => send(this.#forReading()), this.#timeoutMs, signal)
      : this.#exclusively(() => send(this.#writer), signal);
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

  #checked(): Connection {
    if (this.#isClosed) throw closed();
    return this.#writer;
  }
}

function cursorOn(connection: Connection, statement: Statement, onClose?: () => void): Cursor {
  const iterator = connection.iterate(statement);
  return {
    read: async (count) => iterator.read(count),
    async close(): Promise<void> {
      iterator.close();
      onClose?.();
    },
  };
}

/** Tries again while another process holds a lock. better-sqlite3's own waiting would block the event loop. */
async function whenFree<R>(run: () => R, timeoutMs: number, signal?: AbortSignal): Promise<R> {
  let deadline: number | undefined;
  for (;;) {
    signal?.throwIfAborted();
    try {
      return run();
    } catch (error) {
      deadline ??= performance.now() + timeoutMs;
      if (!(error instanceof BusyError) || performance.now() >= deadline) throw error;
      await sleep(1 + Math.random() * 9);
    }
  }
}
