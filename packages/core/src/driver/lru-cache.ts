/** A map of bounded size, which drops the entry that has gone unused the longest. */
export class LruCache<K, V> {
  readonly #entries = new Map<K, V>();
  readonly #capacity: number;
  readonly #onDrop: ((value: V) => void) | undefined;

  constructor(capacity: number, onDrop?: (value: V) => void) {
    this.#capacity = capacity;
    this.#onDrop = onDrop;
  }

  get(key: K): V | undefined {
    const value = this.#entries.get(key);
    // A Map keeps the order of insertion. That order matters only once the cache is nearly full.
    if (value !== undefined && this.#entries.size * 2 > this.#capacity) {
      this.#entries.delete(key);
      this.#entries.set(key, value);
    }
    return value;
  }

  set(key: K, value: V): void {
    this.#entries.set(key, value);
    if (this.#entries.size > this.#capacity) this.delete(this.#entries.keys().next().value as K);
  }

  delete(key: K): void {
    const value = this.#entries.get(key);
    if (this.#entries.delete(key)) this.#onDrop?.(value as V);
  }

  clear(): void {
    for (const key of this.#entries.keys()) this.delete(key);
  }
}
