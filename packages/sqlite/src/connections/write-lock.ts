import { ConnectionError } from 'tenon-orm';

interface Waiter {
  readonly since: number;
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

/** Hands the one writing connection to each session in turn, without blocking the event loop. */
export class WriteLock {
  readonly #timeoutMs: number;
  #waiters: Waiter[] = [];
  #isHeld = false;
  #handedOverAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  get isHeld(): boolean {
    return this.#isHeld;
  }

  get waiting(): number {
    return this.#waiters.length;
  }

  acquire(signal?: AbortSignal): Promise<void> | undefined {
    signal?.throwIfAborted();
    if (!this.#isHeld) {
      this.#isHeld = true;
      return undefined;
    }
    this.#timer ??= setTimeout(() => this.#expire(), this.#timeoutMs);
    return new Promise((resolve, reject) => {
      const waiter = { since: performance.now(), resolve, reject };
      this.#waiters.push(waiter);
      signal?.addEventListener('abort', () => {
        this.#waiters = this.#waiters.filter((other) => other !== waiter);
        // The timer may have been this waiter's, and must not cut the next one's time short.
        const since = Math.max(this.#waiters[0]?.since ?? 0, this.#handedOverAt);
        this.#restartTimer(Math.max(0, since + this.#timeoutMs - performance.now()));
        reject(signal.reason);
      });
    });
  }

  /** The clock starts again with each holder: a long queue that moves is no fault. */
  release(): void {
    const next = this.#waiters.shift();
    this.#isHeld = next !== undefined;
    if (next) this.#handedOverAt = performance.now();
    this.#restartTimer(this.#timeoutMs);
    next?.resolve();
  }

  rejectAll(error: Error): void {
    for (const { reject } of this.#waiters.splice(0)) reject(error);
    this.#restartTimer(0);
  }

  #expire(): void {
    const now = performance.now();
    const error = new ConnectionError(
      `Waited ${this.#timeoutMs} ms for SQLite's one writing connection, which another session holds in an open transaction (1 in use, ${this.waiting} waiting, max 1). Commit or roll that session back first; inside its transaction, use that same session. For a long transaction, raise { timeoutMs }.`,
    );
    do this.#waiters.shift()?.reject(error);
    while (this.#waiters.length > 0 && now - this.#waiters[0].since >= this.#timeoutMs);
    this.#restartTimer(this.#timeoutMs - (now - (this.#waiters[0]?.since ?? now)));
  }

  #restartTimer(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = this.#waiters.length > 0 ? setTimeout(() => this.#expire(), delay) : undefined;
  }
}
