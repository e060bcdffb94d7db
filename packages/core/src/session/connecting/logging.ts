import type { StatementReport } from '../../driver/reports.js';
import { RepeatWatch } from '../loading/repeat-watch.js';

export interface LogOptions {
  /** Called after each statement. An error that it throws, or rejects with, becomes a process warning. */
  readonly onStatement?: (event: StatementReport) => void;
  /** Prints each statement. */
  readonly log?: boolean;
  /** Prints, as a warning, each statement that takes at least this many milliseconds. */
  readonly slowMs?: number;
  /** Lets bound values appear in events, in the log and in the engine's errors. */
  readonly logValues?: boolean;
  /**
   * Warns when one session sends the same statement this many times. 0 never does. Unless given, 10 where NODE_ENV
   * is 'development', and 0 otherwise.
   */
  readonly warnAfterRepeats?: number;
}

export function listenerOf({ log, slowMs, onStatement }: LogOptions): LogOptions['onStatement'] {
  if (!log && slowMs === undefined) return onStatement;
  return (event) => {
    const { sql, durationMs, error, parameters } = event;
    const isSlow = slowMs !== undefined && durationMs >= slowMs;
    if (log || isSlow) {
      const line = `${sql} -- ${durationMs.toFixed(1)} ms${isSlow ? ', slow' : ''}${error ? ', failed' : ''}`;
      console[isSlow ? 'warn' : 'log']('%s', line, ...(parameters?.length ? [parameters] : []));
    }
    return onStatement?.(event);
  };
}

export function repeatWatchOf({
  warnAfterRepeats = process.env.NODE_ENV === 'development' ? 10 : 0,
}: LogOptions): RepeatWatch | undefined {
  return warnAfterRepeats > 0 ? new RepeatWatch(warnAfterRepeats) : undefined;
}
