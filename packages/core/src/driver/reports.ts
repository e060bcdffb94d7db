import type { TransactionMode } from './driver.js';

// Apart from the channels, so that a program can use these types without Node's.

interface Timed {
  /** The `name` that was given to `connect`. */
  readonly database: string;
  /** From its start to its end, with a fraction. */
  readonly durationMs: number;
  /** Present only where it failed. */
  readonly error?: unknown;
}

/** One statement that was sent, whether it worked or not, on the channel `tenon:statement`. A batch counts as one. */
export interface StatementReport extends Timed {
  /** As it was sent, with placeholders where values are bound. */
  readonly sql: string;
  /** The bound values. Present only with `logValues: true`. */
  readonly parameters?: readonly unknown[];
}

/**
 * A flush or commit that had work to do, on the channel `tenon:flush`. The counts are of rows, links too. Clearing
 * a removed entity's links counts as one delete for each link table.
 */
export interface FlushReport extends Timed {
  /** Whether the transaction was to stay open, or to end with it. */
  readonly kind: 'flush' | 'commit';
  /** New rows, of entities and of link tables. */
  readonly inserts: number;
  /** Changed rows. A soft removal is one. */
  readonly updates: number;
  /** Rows that Tenon deleted, without those that the database's own cascades reached. */
  readonly deletes: number;
}

/** A transaction that has ended, on the channel `tenon:transaction`. `error` is that of its COMMIT or ROLLBACK. */
export interface TransactionReport extends Timed, TransactionMode {
  /** 'unknown' where the connection or the disk failed during COMMIT. */
  readonly outcome: 'commit' | 'rollback' | 'unknown';
}
