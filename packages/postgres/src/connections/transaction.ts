import { ConnectionError, DatabaseError } from 'tenon-orm';
import type { Batch, Cursor, Dialect, DriverHost, Outcome, RawRow, Statement, Transaction } from 'tenon-orm/driver';
import { commitUnknown } from '../errors.js';
import { toOutcome } from '../protocol/row-query.js';
import { BatchWriter } from '../writes/write-batch.js';
import type { Connection } from './connection.js';
import { ServerCursor } from './cursor.js';

/** A connection on which BEGIN has been sent. It is in `held` until the transaction starts to end. */
export class PostgresTransaction implements Transaction {
  readonly #connection: Connection;
  readonly #held: Set<Connection>;
  readonly #writer: BatchWriter;
  readonly #cursors = new Set<ServerCursor>();

  constructor(connection: Connection, held: Set<Connection>, dialect: Dialect, host: DriverHost) {
    this.#connection = connection;
    this.#held = held.add(connection);
    this.#writer = new BatchWriter(connection, dialect, host);
  }

  async query(statement: Statement): Promise<RawRow[]> {
    return (await this.#connection.query(statement)).rows;
  }

  execute(statement: Statement): Promise<Record<string, unknown>[]> {
    return this.#connection.execute(statement);
  }

  async run(statement: Statement): Promise<Outcome> {
    return toOutcome(await this.#connection.run(statement));
  }

  write(batch: Batch): Promise<(RawRow | undefined)[]> {
    return this.#writer.write(batch);
  }

  async cursor(statement: Statement): Promise<Cursor> {
    const cursor = await ServerCursor.declare(this.#connection, statement);
    this.#cursors.add(cursor);
    return {
      read: (count, signal) => cursor.read(count, signal),
      close: async () => {
        if (this.#cursors.delete(cursor) && this.#held.has(this.#connection)) await cursor.close();
      },
    };
  }

  async commit(): Promise<void> {
    const connection = this.#connection;
    for (const cursor of this.#cursors) await cursor.drain();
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

  async rollback(): Promise<void> {
    if (!this.#held.delete(this.#connection)) return;
    let isClean = false;
    try {
      isClean = (await this.#connection.command('rollback')) === 'ROLLBACK';
    } finally {
      this.#connection.release(!isClean);
    }
  }
}
