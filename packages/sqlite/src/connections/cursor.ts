import type { RawRow } from 'tenon-orm/driver';

/** A statement that is being stepped through. Its connection takes no write meanwhile, so `drain` reads ahead. */
export class RowIterator {
  #iterator: Iterator<unknown> | undefined;
  #buffer: RawRow[] = [];
  #position = 0;
  #failure: { readonly error: unknown } | undefined;
  readonly #open: Set<RowIterator>;

  /**
   * Takes the first step at once: that is when SQLite takes its lock, and fixes which rows are seen.
   * It stays in `open` until it ends.
   */
  constructor(iterator: Iterator<unknown>, open: Set<RowIterator>) {
    this.#iterator = iterator;
    this.#open = open;
    this.#fill(1);
    if (this.#iterator) open.add(this);
  }

  read(count: number): RawRow[] {
    if (this.#failure) throw this.#failure.error;
    this.#fill(count);
    const rows = this.#buffer.slice(this.#position, this.#position + count);
    this.#position += rows.length;
    if (this.#position === this.#buffer.length) {
      this.#buffer = [];
      this.#position = 0;
    }
    return rows;
  }

  /** A failure is the stream's to report, and not that of the write which made it read ahead. */
  drain(): void {
    try {
      this.#fill(Number.POSITIVE_INFINITY);
    } catch (error) {
      this.#failure = { error };
      this.close();
    }
  }

  /** Ends it early. With an error, later reads fail, and do not pass for the end of the rows. */
  close(error?: Error): void {
    if (!this.#iterator) return;
    if (error) this.#failure = { error };
    this.#iterator.return?.();
    this.#iterator = undefined;
    this.#open.delete(this);
  }

  #fill(count: number): void {
    while (this.#iterator && this.#buffer.length - this.#position < count) {
      const { done, value } = this.#iterator.next();
      if (done) this.close();
      else this.#buffer.push(value as RawRow);
    }
  }
}
