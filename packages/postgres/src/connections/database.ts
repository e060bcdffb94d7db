import type { Pool } from 'pg';
import { ConnectionError } from 'tenon-orm';
import {
  type Batch,
  type Cursor,
  type Database,
  type Dialect,
  type DriverHost,
  type Outcome,
  type PoolStatus,
  type RawRow,
  type Reservation,
  StaleStatementError,
  type Statement,
  type Transaction,
  type TransactionMode,
} from 'tenon-orm/driver';
import { createDialect } from '../dialect/dialect.js';
import { isTimeLimit, ormClosed, SeveralRowsError } from '../errors.js';
import type { PostgresOptions } from '../options.js';
import { toOutcome } from '../protocol/row-query.js';
import { loneRowStatement } from '../writes/write-batch.js';
import type { Connection } from './connection.js';
import { ConnectionPool } from './pool.js';
import { Replicas } from './replicas.js';
import { inspectServer } from './server-settings.js';
import { PostgresTransaction } from './transaction.js';

/** A read should not wait long for a replica while the primary could serve it. */
const REPLICA_TIMEOUT_MS = 2000;

export class PostgresDatabase implements Database {
  readonly dialect: Dialect;
  replicas: Replicas | undefined;
  readonly #pool: ConnectionPool;
  readonly #host: DriverHost;
  /** The connections of open transactions, for which the pool would otherwise wait for ever when it ends. */
  readonly #held = new Set<Connection>();
  #isClosed = false;

  private constructor(pool: ConnectionPool, dialect: Dialect, host: DriverHost) {
    this.#pool = pool;
    this.dialect = dialect;
    this.#host = host;
  }

  /** Sends one query, so that a wrong URL or password fails here and not at the first request. */
  static async open(source: string | Pool, options: PostgresOptions, host: DriverHost): Promise<Database> {
    const pool = new ConnectionPool(source, options, host);
    try {
      const connection = await pool.acquire();
      const dialect = createDialect(await inspectServer(connection, host).finally(() => connection.release()));
      const primary = new PostgresDatabase(pool, dialect, host);

      // Replicas are not asked anything yet, so one that is down cannot keep the program from starting.
      const { replicas = [], replicaRetryMs = 5000, timeoutMs = REPLICA_TIMEOUT_MS } = options;
      const brief = { ...options, timeoutMs: Math.min(timeoutMs, REPLICA_TIMEOUT_MS) };
      const standbys = replicas.map(
        (one) => new PostgresDatabase(new ConnectionPool(one as string | Pool, brief, host), dialect, host),
      );
      if (standbys.length > 0) primary.replicas = new Replicas(primary, standbys, replicaRetryMs);
      return primary;
    } catch (error) {
      await pool.close();
      throw error;
    }
  }

  /** A read changes nothing, so it is sent again if its connection had died while idle, or its statement was stale. */
  async query(statement: Statement): Promise<RawRow[]> {
    for (let isRepeat = false; ; isRepeat = true) {
      const connection = await this.#pool.acquire(statement.signal);
      try {
        return (await connection.query(statement)).rows;
      } catch (error) {
        // A read that could not be cancelled was cut off.
        if (error instanceof ConnectionError) statement.signal?.throwIfAborted();
        if (!(error instanceof StaleStatementError ? !isRepeat : diedIdle(connection, error))) throw error;
      } finally {
        connection.release();
      }
    }
  }

  execute(statement: Statement): Promise<Record<string, unknown>[]> {
    return this.#borrow(statement, (connection) => connection.execute(statement));
  }

  async run(statement: Statement): Promise<Outcome> {
    return toOutcome(await this.#borrow(statement, (connection) => connection.run(statement)));
  }

  /** A cursor holds a transaction of its own until it is closed. With one snapshot, its includes match its rows. */
  async cursor(statement: Statement): Promise<Cursor> {
    const transaction = await this.#begin('begin isolation level repeatable read', statement.signal);
    try {
      const { read } = await transaction.cursor(statement);
      return { read, query: (other) => transaction.query(other), close: () => transaction.rollback() };
    } catch (error) {
      await transaction.rollback().catch(() => {});
      throw error;
    }
  }

  begin(signal?: AbortSignal, { isolation, readOnly }: TransactionMode = {}): Promise<Transaction> {
    return this.#begin(
      `begin${isolation ? ` isolation level ${isolation}` : ''}${readOnly ? ' read only' : ''}`,
      signal,
    );
  }

  async reserve(): Promise<Reservation> {
    const connection = await this.#pool.acquire();
    this.#held.add(connection);
    return {
      execute: (statement) => connection.execute(statement),
      release: () => {
        this.#held.delete(connection);
        connection.release(true);
      },
    };
  }

  status(): PoolStatus {
    return { ...this.#pool.figures(), replicas: this.replicas?.status() ?? [] };
  }

  async #begin(command: string, signal: AbortSignal | undefined): Promise<Transaction> {
    for (;;) {
      const connection = await this.#pool.acquire(signal);
      try {
        // A pooler keeps BEGIN waiting until it has a server to spare.
        await connection.command(command, signal);
        // Nothing would ever end this transaction, and the pool would wait for it.
        if (this.#isClosed) throw ormClosed();
        return new PostgresTransaction(connection, this.#held, this.dialect, this.#host);
      } catch (error) {
        connection.release(true);
        signal?.throwIfAborted();
        if (this.#isClosed || !diedIdle(connection, error)) throw error;
      }
    }
  }

  readonly commitAlone = async (batch: Batch): Promise<(RawRow | undefined)[]> => {
    const statement = loneRowStatement(batch, this.dialect);
    for (;;) {
      const connection = await this.#pool.acquire();
      try {
        return [(await connection.autocommit(() => connection.query(statement))).rowCount ? [] : undefined];
      } catch (error) {
        if (error instanceof SeveralRowsError) throw this.#host.ambiguousKey(batch.table);
        if (!diedIdle(connection, error)) throw error;
      } finally {
        connection.release();
      }
    }
  };

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const connection of this.#held) connection.release(true);
    this.#held.clear();
    await Promise.all([this.#pool.close(), this.replicas?.close()]);
  }

  /** Lends a connection for one statement, which commits by itself unless it is a SELECT. */
  async #borrow<R>({ sql, signal }: Statement, use: (connection: Connection) => Promise<R>): Promise<R> {
    const connection = await this.#pool.acquire(signal);
    try {
      return await (/^\s*select\b/i.test(sql) ? use(connection) : connection.autocommit(() => use(connection)));
    } finally {
      connection.release();
    }
  }
}

/**
 * Each such failure closes one connection, so retrying ends when the idle ones run out. A statement that ran out of
 * time would only do so again, on each of them.
 */
function diedIdle(connection: Connection, error: unknown): boolean {
  return error instanceof ConnectionError && connection.wasIdle && !isTimeLimit(error.cause);
}
