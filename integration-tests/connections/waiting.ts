import { expect } from 'vitest';
import type { TestDatabase } from '../support/database.js';

/** Resolves, with their process ids, once this many of the test's PostgreSQL connections wait for a lock. */
export async function untilWaiting(db: TestDatabase, count: number): Promise<unknown[]> {
  const name = new URL(db.location).searchParams.get('application_name');
  let ids: unknown[] = [];
  const look = async (): Promise<number> => {
    // Inside a transaction, the server would repeat its first answer.
    await db.rows('select pg_stat_clear_snapshot()');
    ids = await db.column(
      "select pid from pg_stat_activity where application_name = ? and wait_event_type = 'Lock'",
      name,
    );
    return ids.length;
  };
  await expect.poll(look, { interval: 10, timeout: 20_000 }).toBe(count);
  return ids;
}
