import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { connect, sql } from 'tenon-orm';
import { expect, onTestFinished, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { library, Tag, tag } from '../support/library.js';

setFlagsFromString('--expose-gc');
const collect: () => void = runInNewContext('gc');

const SESSIONS = 500;
/** Kept by every session or by every shape, these would come to 10 MB. */
const BULK = 'x'.repeat(20_000);

onEachEngine('short sessions with a query shape each', (engine) => {
  test('leave the heap flat, whether or not they are closed', async () => {
    const db = await open(engine, library);
    await db.seed(tag('a'));
    // Not the test's own connection, which keeps a log of its statements.
    const orm = await connect({ driver: db.driver({ statementCacheSize: 20 }), entities: library });
    onTestFinished(() => orm.close());
    let shape = 0;
    const heapAfter = async (count: number) => {
      for (let i = 0; i < count; i++) {
        const session = orm.session();
        const pieces = [`'${BULK}' <> '${shape++}'`];
        const query = session.query(Tag).where(() => sql(Object.assign(pieces, { raw: pieces })));
        Object.assign(await query.one(), { ballast: Array(2500).fill(0.5) });
        if (i % 2 === 0) await session.close();
      }
      collect();
      return process.memoryUsage().heapUsed;
    };
    const early = await heapAfter(50);
    expect((await heapAfter(SESSIONS)) - early).toBeLessThan(3_000_000);
  });
});
