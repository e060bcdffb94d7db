import { expect, test } from 'vitest';
import { LruCache } from './lru-cache.js';

test('the cache keeps its size over 100,000 keys, and keeps the entry that is in use', () => {
  let dropped = 0;
  const cache = new LruCache<number, number>(10, () => dropped++);
  for (let key = 0; key < 100_000; key++) {
    cache.set(key, key);
    cache.get(0);
  }
  expect([dropped, cache.get(0), cache.get(1), cache.get(99_999)]).toEqual([99_990, 0, undefined, 99_999]);
});
