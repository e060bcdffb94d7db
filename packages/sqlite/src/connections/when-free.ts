import { setTimeout as sleep } from 'node:timers/promises';
import { BusyError } from '../errors.js';

const LONGEST_POLL_MS = 5;
const LONGEST_STREAK_MS = 500;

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
      await sleep(1 + Math.random() * (LONGEST_POLL_MS - 1));
    }
  }
}

/**
 * SQLite keeps no queue for its write lock: others get it only by asking while it is free. So a connection whose
 * transactions follow each other without a gap has to leave one now and then.
 */
export class Streak {
  #startedAt = 0;
  #lastEndedAt = Number.NEGATIVE_INFINITY;

  /** The pause to make before the next transaction, if one is due. */
  pause(): Promise<void> | undefined {
    const now = Date.now();
    if (Math.abs(now - this.#lastEndedAt) >= LONGEST_POLL_MS) this.#startedAt = now;
    if (now - this.#startedAt < LONGEST_STREAK_MS) return undefined;
    this.#startedAt = now;
    return sleep(LONGEST_POLL_MS + 1);
  }

  noteEnd(): void {
    this.#lastEndedAt = Date.now();
  }
}
