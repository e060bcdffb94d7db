import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Cursor } from '../driver/driver.js';
import type { BuiltQuery } from '../query/build/build-query.js';
import { compileSelect, plainStatement } from '../sql/compile.js';
import { prepareLock, QueryReading } from './query-reading.js';
import type { SessionCore } from './session-core.js';
import { withTimeLimit } from './time-limit.js';

/** Each batch is one call of the session, so the consumer can use the session between them. */
export async function* stream(
  core: SessionCore,
  build: () => BuiltQuery,
  batchSize: number,
): AsyncGenerator<unknown, void, undefined> {
  const { transaction, loader } = core;
  const [query, cursor] = await core.prepared(build, async (built): Promise<[BuiltQuery, Cursor]> => {
    if (built.needsTransaction) await prepareLock(transaction);
    const statement = compileSelect(built.built.select, core.dialect);
    return [built, await withTimeLimit(built, (limited) => transaction.cursor(limited(statement)))];
  });
  const nextBatch = (): Promise<unknown[]> =>
    withTimeLimit(query, async (limited) => {
      const rows = await cursor.read(batchSize, limited(NO_STATEMENT).signal);
      return new QueryReading(loader, query, (statement) => cursor.query(limited(statement)), false).results(rows);
    });
  try {
    for (;;) {
      const results = await core.call(nextBatch);
      for (const result of results) yield result;
      if (results.length < batchSize) return;
      // A synchronous driver would otherwise keep timers and sockets waiting until the last row.
      await nextTurn();
    }
  } finally {
    await core.queue.run(() => cursor.close());
  }
}

const NO_STATEMENT = plainStatement('');
