import { DatabaseError } from 'tenon-orm';
import { type Cursor, plainStatement, type Statement, type Transaction } from 'tenon-orm/driver';
import { closed, doubted } from '../errors.js';
import type { Connection } from './connection.js';
import { whenFree } from './when-free.js';

const COMMIT = plainStatement('commit');
export const ROLLBACK = plainStatement('rollback');

/** A connection that is on loan to one transaction. */
interface Loan {
  readonly connection: Connection;
  isClosed(): boolean;
  /** `isStuck`: it could not be rolled back, and must serve nobody else. */
  giveBack(isStuck: boolean): void;
}

/** Takes over a connection on which BEGIN has been sent. */
export function transactionOn({ connection, isClosed, giveBack }: Loan, timeoutMs: number): Transaction {
  let isOver = false;
  const checked = (): Connection => {
    if (!isOver && isClosed()) throw closed();
    if (!isOver && connection.isInTransaction) return connection;
    // After some errors, such as a full disk, SQLite rolls back by itself.
    // Going on would commit each statement alone.
    throw new DatabaseError('SQLite has rolled the transaction back.');
  };
  const isUnfinished = (): boolean => !isClosed() && connection.isInTransaction;

  const rollback = async (): Promise<void> => {
    if (isOver) return;
    isOver = true;
    try {
      if (isUnfinished()) connection.query(ROLLBACK);
    } finally {
      giveBack(isUnfinished());
    }
  };

  return {
    query: async (statement) => checked().query(statement),
    execute: async (statement) => checked().execute(statement),
    run: async (statement) => checked().run(statement),
    cursor: async (statement) => cursorOn(checked(), statement),
    write: async (batch) => checked().write(batch),
    rollback,
    async commit(): Promise<void> {
      try {
        await whenFree(() => checked().query(COMMIT), timeoutMs);
      } catch (error) {
        await rollback().catch(() => {});
        throw doubted(error);
      }
      isOver = true;
      giveBack(false);
    },
  };
}

export function cursorOn(connection: Connection, statement: Statement, onClose?: () => void): Cursor {
  const iterator = connection.iterate(statement);
  return {
    read: async (count) => iterator.read(count),
    async close(): Promise<void> {
      iterator.close();
      onClose?.();
    },
  };
}
