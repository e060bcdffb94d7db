import { expect } from 'vitest';
import type { Storage } from '../support/engines.js';

interface Runnable {
  all(): Promise<unknown[]>;
  count(): Promise<number>;
  exists(): Promise<boolean>;
  first(): Promise<unknown>;
}

/** Checks that a query gives the rows of hand-written SQL, in any order, and that count, exists and first agree. */
export async function expectSameRows(db: Storage, query: Runnable, sql: string): Promise<void> {
  const expected = (await db.rows(sql)).map(lineOf).sort();
  expect((await query.all()).map(lineOf).sort(), sql).toEqual(expected);
  expect(await query.count(), sql).toBe(expected.length);
  expect(await query.exists(), sql).toBe(expected.length > 0);
  expect(expected.length > 0 ? expected : ['null'], sql).toContain(lineOf(await query.first()));
}

function lineOf(row: unknown): string {
  return (typeof row === 'object' && row !== null ? Object.values(row) : [row]).map(String).join('|');
}
