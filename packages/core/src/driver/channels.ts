import { type Channel, channel } from 'node:diagnostics_channel';
import { CommitUnknownError } from '../errors/errors.js';
import type { Transaction, TransactionMode } from './driver.js';

interface Timed {
  /** The `name` that was given to `connect`. */
  readonly database: string;
  readonly durationMs: number;
  readonly error?: unknown;
}

/** One statement that was sent, whether it worked or not, on the channel `tenon:statement`. A batch counts as one. */
export interface StatementEvent extends Timed {
  readonly sql: string;
  /** The bound values. Present only with `logValues: true`. */
  readonly parameters?: readonly unknown[];
}

/**
 * A flush or commit that had work to do, on the channel `tenon:flush`. The counts are of rows, links too. Clearing
 * a removed entity's links counts as one delete for each link table.
 */
export interface FlushReport extends Timed {
  readonly kind: 'flush' | 'commit';
  readonly inserts: number;
  readonly updates: number;
  readonly deletes: number;
}

/** A transaction that has ended, on the channel `tenon:transaction`. `error` is that of its COMMIT or ROLLBACK. */
export interface TransactionReport extends Timed, TransactionMode {
  readonly outcome: 'commit' | 'rollback' | 'unknown';
}

export const statementChannel: Channel = channel('tenon:statement');
export const flushChannel: Channel = channel('tenon:flush');
export const transactionChannel: Channel = channel('tenon:transaction');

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
