import type { TransactionMode } from './driver.js';

// Apart from the channels, so that a program can use these types without Node's.

interface Timed {
  /** The `name` that was given to `connect`. */
  readonly database: string;
  readonly durationMs: number;
  readonly error?: unknown;
}

/** One statement that was sent, whether it worked or not, on the channel `tenon:statement`. A batch counts as one. */
export interface StatementReport extends Timed {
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
