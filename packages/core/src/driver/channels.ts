import { type Channel, channel } from 'node:diagnostics_channel';
import { CommitUnknownError } from '../errors/errors.js';
import type { Transaction, TransactionMode } from './driver.js';
import type { TransactionReport } from './reports.js';

export const statementChannel: Channel = channel('tenon:statement');
export const flushChannel: Channel = channel('tenon:flush');
const transactionChannel: Channel = channel('tenon:transaction');

/** The same transaction, which reports its end if anyone listens. */
export function reported(open: Transaction, database: string, mode: TransactionMode | undefined): Transaction {
  if (!transactionChannel.hasSubscribers) return open;
  let startedAt: number | undefined = performance.now();
  const end = async (call: 'commit' | 'rollback'): Promise<void> => {
    let report: Pick<TransactionReport, 'outcome' | 'error'> = { outcome: call };
    try {
      await open[call]();
    } catch (error) {
      report = { outcome: error instanceof CommitUnknownError ? 'unknown' : 'rollback', error };
      throw error;
    } finally {
      // A failed commit is followed by a rollback, which has nothing left to end.
      if (startedAt !== undefined)
        transactionChannel.publish({
          database,
          durationMs: performance.now() - startedAt,
          ...mode,
          ...report,
        } satisfies TransactionReport);
      startedAt = undefined;
    }
  };
  return {
    query: (statement) => open.query(statement),
    execute: (statement) => open.execute(statement),
    run: (statement) => open.run(statement),
    cursor: (statement) => open.cursor(statement),
    write: (batch) => open.write(batch),
    commit: () => end('commit'),
    rollback: () => end('rollback'),
  };
}
