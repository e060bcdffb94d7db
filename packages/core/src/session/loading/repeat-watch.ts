import { LruCache } from '../../driver/lru-cache.js';
import type { Statement } from '../../sql/dialect.js';

const MOST_SHAPES = 1000;

/** Warns, once for each shape, of a statement that one session sends again and again, as a query in a loop does. */
export class RepeatWatch {
  readonly #limit: number;
  readonly #counts = new WeakMap<object, LruCache<string, number>>();
  readonly #warned = new LruCache<string, true>(MOST_SHAPES);

  constructor(limit: number) {
    this.#limit = limit;
  }

  note(session: object, { sql, longestList }: Statement): void {
    // A statement for a list of keys is a batch already.
    if (longestList > 1 || !/^\s*(?:select|with|update|delete)\b/i.test(sql)) return;
    const counts = this.#counts.get(session) ?? new LruCache<string, number>(MOST_SHAPES);
    this.#counts.set(session, counts);
    const count = (counts.get(sql) ?? 0) + 1;
    counts.set(sql, count);
    if (count !== this.#limit || this.#warned.get(sql)) return;

    this.#warned.set(sql, true);
    process.emitWarning(
      `One session sent this statement ${count} times. If a loop sends it, use include, load with an array, or in(): ${sql}`,
      { type: 'TenonWarning', code: 'TENON_REPEATED_QUERY' },
    );
  }
}
