import type { Pool } from 'pg';
import { ConnectionError, DatabaseError } from 'tenon-orm';
import type { Batch } from 'tenon-orm/driver';
import {
  type Database,
  type Dialect,
  type DriverHost,
  plainStatement,
  type RawRow,
  StaleStatementError,
  type Statement,
  type Transaction,
} from 'tenon-orm/driver';
import type { Connection } from './connection.js';
import { createDialect } from './dialect.js';
import { commitUnknown, isCardinalityViolation } from './errors.js';
import type { PostgresOptions } from './options.js';
import { ConnectionPool } from './pool.js';
import { BatchWriter, loneRowStatement } from './write-batch.js';

const FIND_COLLATION = plainStatement(
  `select collname from pg_collation where collname in ('und-x-icu', 'pg_c_utf8') and current_setting('server_encoding') = 'UTF8' order by collname desc`,
);

export class PostgresDatabase implements Database {
  readonly dialect: Dialect;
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
      const rows = await connection.execute(FIND_COLLATION).finally(() => connection.release());
      return new PostgresDatabase(pool, createDialect(rows[0]?.collname as string | undefined), host);
    } catch (error) {
      await pool.close();
      throw error;
    }
  }

  /** A read changes nothing, so it is sent again if its connection had died while idle, or its statement was stale. */
  async query(statement: Statement): Promise<RawRow[]> {
    for (let isRepeat = false; ; isRepeat = true) {
      const connection = await this.#pool.acquire();
      try {
        return (await connection.query(statement)).rows;
      } catch (error) {
        if (!(error instanceof StaleStatementError ? !isRepeat : diedIdle(connection, error))) throw error;
      } finally {
        connection.release();
      }
    }
  }

  async execute(statement: Statement): Promise<Record<string, unknown>[]> {
    const connection = await this.#pool.acquire();
    try {
      return await connection.execute(statement);
    } finally {
      connection.release();
    }
  }

  async begin(): Promise<Transaction> {
    for (;;) {
      const connection = await this.#pool.acquire();
      try {
        await connection.command('begin');
        // Nothing would ever end this transaction, and the pool would wait for it.
        if (this.#isClosed) throw new ConnectionError('The ORM is closed. Finish the work before orm.close().');
        return this.#transaction(connection);
      } catch (error) {
        connection.release(true);
        if (this.#isClosed || !diedIdle(connection, error)) throw error;
      }
    }
  }

  readonly commitAlone = async (batch: Batch): Promise<(RawRow | undefined)[]> => {
    const statement = loneRowStatement(batch, this.dialect);
    for (;;) {
      const connection = await this.#pool.acquire();
      try {
        return [(await connection.autocommit(statement)).rowCount ? [] : undefined];
      } catch (error) {
        if (isCardinalityViolation(error)) throw this.#host.ambiguousKey(batch.table);
        if (!diedIdle(connection, error)) throw error;
      } finally {
        connection.release();
      }
    }
  };

  close(): Promise<void> {
    this.#isClosed = true;
    for (const connection of this.#held) connection.release(true);
    this.#held.clear();
    return this.#pool.close();
  }

  #transaction(connection: Connection): Transaction {
    const writer = new BatchWriter(connection, this.dialect, this.#host);
    this.#held.add(connection);
    return {
      query: async (statement) => (await connection.query(statement)).rows,
      execute: (statement) => connection.execute(statement),
      write: (batch) => writer.write(batch),
      commit: () => this.#commit(connection),
      rollback: async () => {
        if (!this.#held.delete(connection)) return;
        let isClean = false;
        try {
          isClean = (await connection.command('rollback')) === 'ROLLBACK';
        } finally {
          connection.release(!isClean);
        }
      },
    };
  }

  async #commit(connection: Connection): Promise<void> {
    this.#held.delete(connection);
    try {
      connection.checkAlive();
      const answer = await connection.command('commit').catch((cause: unknown) => {
        throw cause instanceof ConnectionError ? commitUnknown(cause) : cause;
      });
      if (answer !== 'COMMIT')
        throw new DatabaseError(
          'PostgreSQL rolled the transaction back, because an earlier statement in it had failed.',
        );
    } finally {
      connection.release();
    }
  }
}

/** Each such failure closes one connection, so retrying ends when the idle ones run out. */
function diedIdle(connection: Connection, error: unknown): boolean {
  return error instanceof ConnectionError && connection.wasIdle;
}
