import { rejecting } from '../errors/rejecting.js';

/** Runs a session's calls one at a time, in the order in which they were made. */
export class CallQueue {
  /** Rises with each call, so that a caller can tell whether its own is still the last. */
  ticket = 0;
  #isBusy = false;
  readonly #waiting: (() => void)[] = [];
  #head = 0;

  get isIdle(): boolean {
    return !this.#isBusy;
  }

  /** A call that finds the queue idle starts at once, before the caller's next line. */
  run<R>(call: () => Promise<R>): Promise<R> {
    this.ticket++;
    if (!this.#isBusy) return this.#start(call);
    return new Promise<void>((resolve) => this.#waiting.push(resolve)).then(() => this.#start(call));
  }

  #start<R>(call: () => Promise<R>): Promise<R> {
    this.#isBusy = true;
    return rejecting(call).then(
      (result) => {
        this.#next();
        return result;
      },
      (error: unknown) => {
        this.#next();
        throw error;
      },
    );
  }

  #next(): void {
    if (this.#head < this.#waiting.length) {
      this.#waiting[this.#head++]();
      return;
    }
    this.#isBusy = false;
    if (this.#head > 0) this.#head = this.#waiting.length = 0;
  }
}
