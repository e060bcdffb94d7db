import { setTimeout as sleep } from 'node:timers/promises';
import { BusyError } from './errors.js';

/** Tries again while another process holds a lock. better-sqlite3's own waiting would block the event loop. */
export async function whenFree<R>(run: () => R, timeoutMs: number, signal?: AbortSignal): Promise<R> {
  let deadline: number | undefined;
  for (;;) {
    signal?.throwIfAborted();
    try {
      return run();
    } catch (error) {
      deadline ??= performance.now() + timeoutMs;
      if (!(error instanceof BusyError) || performance.now() >= deadline) throw error;
      await sleep(1 + Math.random() * 9);
    }
  }
}
