import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConnectionError, DatabaseError, TenonError } from 'tenon-orm';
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
import { BusyError, isBusy, translate } from './errors.js';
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
    if (this.#lock.isHeld && this.#writer.isInMemory) return this.#exclusively(() => this.#writer.query(statement));
    return whenFree(() => this.#forReading().query(statement), this.#timeoutMs);
  }

  async execute(statement: Statement): Promise<Record<string, unknown>[]> {
    const canBypass = this.#lock.isHeld && !this.#writer.isInMemory && this.#forReading().canRead(statement.sql);
    if (canBypass) return whenFree(() => this.#forReading().execute(statement), this.#timeoutMs);
    return this.#exclusively(() => this.#writer.execute(statement));
  }

  async begin(): Promise<Transaction> {
    await this.#lock.acquire();
    try {
      await whenFree(() => this.#checked().query(BEGIN), this.#timeoutMs);
    } catch (error) {
      this.#lock.release();
      throw error;
    }
    return this.#transaction();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#lock.rejectAll(closed());
    this.#reader?.close();
    this.#writer.close();
  }

  #transaction(): Transaction {
    let isOver = false;
    const connection = (): Connection => {
      if (!isOver && this.#checked().isInTransaction) return this.#writer;
      // After some errors, such as a full disk, SQLite rolls back by itself. Going on would commit each statement alone.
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

  async #exclusively<R>(run: () => R): Promise<R> {
    await this.#lock.acquire();
    try {
      return await whenFree(() => this.#checked() && run(), this.#timeoutMs);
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

/** Tries again while another process holds a lock. better-sqlite3's own waiting would block the event loop. */
async function whenFree<R>(run: () => R, timeoutMs: number): Promise<R> {
  let deadline: number | undefined;
  for (;;) {
    try {
      return run();
    } catch (error) {
      deadline ??= performance.now() + timeoutMs;
      if (!(error instanceof BusyError) || performance.now() >= deadline) throw error;
      await sleep(1 + Math.random() * 9);
    }
  }
}

function closed(): ConnectionError {
  return new ConnectionError('The SQLite database is closed. Finish the work before orm.close(), or connect again.');
}
