import { CancelledError } from '../../errors/errors.js';
import type { RunOptions } from '../../query/build/build-query.js';
import type { Statement } from '../../sql/dialect.js';

/** Readies a statement to be sent under a limit. Throws a CancelledError if that has passed already. */
export type Limited = (statement: Statement) => Statement;

const UNLIMITED: Limited = (statement) => statement;

/** Runs `work` under a query's timeout and signals. */
export function withTimeLimit<R>(
  { timeoutMs, signals }: RunOptions,
  work: (limited: Limited, signal?: AbortSignal) => Promise<R>,
): Promise<R> {
  return timeoutMs === undefined && !signals ? work(UNLIMITED) : limit(timeoutMs, signals ?? [], work);
}

export function checkSignals(signals: readonly AbortSignal[]): void {
  if (signals.some(({ aborted }) => aborted)) throw cancelledBy(signals);
}

function cancelledBy(signals: readonly AbortSignal[]): CancelledError {
  const cause = signals.find(({ aborted }) => aborted)?.reason;
  return new CancelledError('The query was cancelled by its signal.', { cause });
}

async function limit<R>(
  timeoutMs: number | undefined,
  signals: readonly AbortSignal[],
  work: (limited: Limited, signal?: AbortSignal) => Promise<R>,
): Promise<R> {
  checkSignals(signals);
  const controller = new AbortController();
  const { signal } = controller;
  const deadline = performance.now() + (timeoutMs ?? Number.POSITIVE_INFINITY);
  const expire = (): void =>
    controller.abort(
      new CancelledError(
        `The query took longer than its timeout of ${timeoutMs} ms. Narrow it, add an index, or allow more time.`,
      ),
    );
  const abort = (): void => controller.abort(cancelledBy(signals));

  const timer = timeoutMs === undefined ? undefined : setTimeout(expire, timeoutMs);
  for (const given of signals) given.addEventListener('abort', abort);
  try {
    return await work((statement) => {
      // No timer can fire between the statements of a synchronous driver.
      if (performance.now() >= deadline) expire();
      signal.throwIfAborted();
      return { ...statement, signal };
    }, signal);
  } finally {
    clearTimeout(timer);
    for (const given of signals) given.removeEventListener('abort', abort);
  }
}
