import { type Database, type Executor, plainStatement, type Statement, type TransactionMode } from 'tenon-orm/driver';

/** Runs one statement, and gives its rows. The caller says what they hold. */
export type Send = <Row = Record<string, unknown>>(sql: string | Statement, ...parameters: unknown[]) => Promise<Row[]>;

export function senderOn(executor: Pick<Executor, 'execute'>): Send {
  return <Row>(sql: string | Statement, ...parameters: unknown[]) =>
    executor.execute(typeof sql === 'string' ? { ...plainStatement(sql), parameters } : sql) as Promise<Row[]>;
}

export async function rolledBack<R>(
  database: Database,
  mode: TransactionMode,
  work: (send: Send) => Promise<R>,
): Promise<R> {
  const transaction = await database.begin(undefined, mode);
  try {
    return await work(senderOn(transaction));
  } finally {
    await transaction.rollback().catch(() => {});
  }
}
