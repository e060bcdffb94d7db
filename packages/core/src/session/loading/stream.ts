import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BuiltQuery } from '../../query/build/build-query.js';
import { compileSelect } from '../../sql/compile.js';
import type { SessionCore } from '../session-core.js';
import { prepareLock } from './locks.js';
import { QueryReading } from './query-reading.js';
import { checkSignals, withTimeLimit } from './time-limit.js';

/** Each batch is one call of the session, so the consumer can use the session between them. */
export async function* stream(
  core: SessionCore,
  build: () => BuiltQuery,
  batchSize: number,
): AsyncGenerator<unknown, void, undefined> {
  const { transaction, loader } = core;
  const [query, cursor] = await core.prepared(build, (built) =>
    withTimeLimit(built, async (limited, signal) => {
      const statement = compileSelect(built.built.select, core.dialect);
      if (built.needsTransaction) await prepareLock(transaction, signal);
      return [built, await transaction.cursor(limited(statement))] as const;
    }),
  );
  const nextBatch = (): Promise<unknown[]> =>
    withTimeLimit(query, async (limited, signal) => {
      const rows = await cursor.read(batchSize, signal);
      return new QueryReading(loader, query, (statement) => cursor.query(limited(statement)), false).results(rows);
    });
  try {
    for (;;) {
      const results = await core.call(nextBatch);
      for (const result of results) {
        // For each row, so that where a stream stops does not depend on the size of its batches.
        core.admit();
        cursor.checkOpen();
        if (query.signals) checkSignals(query.signals);
        yield result;
      }
      if (results.length < batchSize) return;
      // A synchronous driver would otherwise keep timers and sockets waiting until the last row.
      await nextTurn();
    }
  } finally {
    await core.queue.run(() => cursor.close());
  }
}
