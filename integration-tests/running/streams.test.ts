import { type Session, sql } from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachEngine, postgresEngine, sqliteEngine } from '../support/engines.js';
import { busyConnections, collect, Depot, Item, openStock, openStockInMemory } from './stock.js';

const items = (session: Session) => session.query(Item).orderBy((i) => i.id);
const inPairs = (session: Session) => items(session).include({ depot: true }).stream({ batchSize: 2 });

onEachEngine('streams', (engine) => {
  test('a stream gives what all() gives, for any size of batch', async () => {
    const { session, rows } = await openStock(engine);
    const query = items(session).select((i) => ({ name: i.name, depot: i.depot.name }));
    const expected = await rows(
      'select i.name, d.name as depot from item i join depot d on d.id = i.depot_id order by i.id',
    );
    for (const batchSize of [1, 3, 4, 6, 1000]) expect(await collect(query.stream({ batchSize }))).toEqual(expected);
    expect(await collect(query.where({ name: 'none' }).stream())).toEqual([]);
    expect((await failureOf(() => collect(query.stream({ batchSize: 0 })))).code).toBe('QUERY');
  });

  test('each batch is read when it is needed, with one statement for each include', async () => {
    const { session, sent } = await openStock(engine);
    const stream = inPairs(session);
    const includes: number[] = [];
    const depots: unknown[] = [];
    for (let i = 0; i < 7; i++) {
      const statements = await sent(async () => depots.push((await stream.next()).value?.depot.name));
      includes.push(statements.filter((text) => text.includes('from "depot"')).length);
    }
    expect(includes).toEqual([1, 0, 1, 0, 1, 0, 0]);
    expect(depots).toEqual(['North', 'North', 'North', 'South', 'South', 'South', undefined]);
  });

  test('entities of streams and of untracked() are fresh copies that are never written', async () => {
    const { session, sent, run } = await openStock(engine);
    const tracked = await session.getOrThrow(Item, 1);
    await run('update item set stock = 11 where id = 1');
    const [streamed] = await collect(inPairs(session));
    const copy = await items(session).include({ depot: true }).untracked().firstOrThrow();
    expect([tracked.stock, streamed.stock, copy.stock, copy.depot.name]).toEqual([10, 11, 11, 'North']);
    for (const entity of [streamed, copy, copy.depot]) {
      Object.assign(entity, { name: 'edited' });
      expect((await failureOf(() => session.save(entity))).code).toBe('SESSION');
    }
    expect(await sent(() => session.commit())).toEqual([]);
  });

  test('includes match the rows, though those are deleted meanwhile', async () => {
    const { session, run } = await openStock(engine);
    const depots: string[] = [];
    for await (const item of inPairs(session)) {
      if (item.id === 1) await run('delete from depot');
      depots.push(item.depot.name);
    }
    expect(depots).toEqual(['North', 'North', 'North', 'South', 'South', 'South']);
  });

  test('a stream that is left early, or whose session closes, gives up its connection', async () => {
    const db = await openStock(engine);
    const isHeld = engine.pick({
      postgres: async () => (await busyConnections(db)) !== 0,
      async sqlite() {
        await db.run('pragma busy_timeout = 0; update item set stock = stock + 1');
        return (await db.rows('pragma wal_checkpoint(truncate)'))[0].busy === 1;
      },
    });
    for await (const _ of inPairs(db.session)) {
      expect(await isHeld()).toBe(true);
      break;
    }
    expect(await isHeld()).toBe(false);

    await failureOf(async () => {
      for await (const _ of inPairs(db.session)) throw new Error('Enough.');
    });
    expect(await isHeld()).toBe(false);

    const stream = inPairs(db.session);
    await stream.next();
    await db.session.close();
    expect(await isHeld()).toBe(false);
    expect((await failureOf(() => stream.next())).message).toContain('session is closed');
  });

  test('closing the ORM fails a stream, and does not wait for it', async () => {
    const { orm, session } = await openStock(engine);
    const stream = inPairs(session);
    await stream.next();
    await orm.close();
    expect((await failureOf(() => stream.next())).message).toContain('ORM is closed');
  });

  test('a failure in a late row is thrown, and leaves the session usable', async () => {
    const { session } = await openStock(engine);
    const failing = engine.pick({
      sqlite: sql`case when id = 5 then abs(-9223372036854775808) else 1 end > 0`,
      postgres: sql`1 / (id - 5) < 9`,
    });
    const stream = session
      .query(Item)
      .where(() => failing)
      .stream({ batchSize: 2 });
    expect((await failureOf(() => collect(stream))).code).toBe('DATABASE');
    expect(await items(session).count()).toBe(6);
  });
});

const setups = {
  PostgreSQL: () => openStock(postgresEngine),
  'SQLite with WAL': () => openStock(sqliteEngine),
  'SQLite without WAL': () => openStock(sqliteEngine, { driverOptions: { pragmas: { journal_mode: 'delete' } } }),
  'SQLite in memory': openStockInMemory,
};

for (const [name, setup] of Object.entries(setups)) {
  describe(`a consumer that writes, on ${name}`, () => {
    const stocks = async (session: Session) =>
      (await session.execute(sql`select stock from item order by id`)).map(({ stock }) => stock);

    test.each(['outside', 'inside'])('every kind of write works, in a stream begun %s a transaction', async (where) => {
      const { orm, session } = await setup();
      const endings = [
        () => session.commit(),
        () => session.flush(),
        () => session.savepoint(() => {}),
        () => failureOf(() => session.savepoint(() => Promise.reject(new Error('Undo.')))),
        () => items(session).where({ name: 'a' }).update({ taken: true }),
      ];
      for (const [round, end] of endings.entries()) {
        if (where === 'inside') await session.flush();
        const seen: number[] = [];
        for await (const { id, depot } of inPairs(session)) {
          seen.push(depot.id);
          (await session.getOrThrow(Item, id)).stock++;
          await end();
        }
        await session.commit();
        expect(seen).toEqual([1, 1, 1, 2, 2, 2]);
        expect(await stocks(orm.session())).toEqual([10, 20, 30, 40, 50, 60].map((stock) => stock + round + 1));
      }
    });

    test('a stream never meets the rows that its consumer adds', async () => {
      const { session } = await setup();
      for (const expected of [6, 12]) {
        let count = 0;
        for await (const _ of inPairs(session)) {
          session.save(make(Item, { name: `${expected}-${count++}`, stock: 0, depot: session.reference(Depot, 1) }));
          await session.flush();
        }
        expect(count).toBe(expected);
      }
    });

    test('a rollback ends the streams that began in what it undoes, and no others', async () => {
      const { session } = await setup();
      const before = inPairs(session);
      await before.next();
      (await session.getOrThrow(Item, 2)).stock = 0;
      await session.flush();
      const during = inPairs(session);
      await during.next();
      const inner = inPairs(session);
      await failureOf(() => session.savepoint(() => inner.next().then(() => Promise.reject(new Error('Undo.')))));
      expect((await failureOf(() => inner.next())).message).toContain('rolled back');
      expect((await during.next()).value?.stock).toBe(0);
      expect((await during.next()).value?.stock).toBe(30);
      await session.rollback();
      expect((await failureOf(() => during.next())).message).toContain('rolled back');
      expect((await collect(before)).map(({ stock }) => stock)).toEqual([20, 30, 40, 50, 60]);
    });
  });
}

describe('streams with a pool of one', () => {
  const options = { driverOptions: { pool: { max: 1 }, timeoutMs: 1000 } };

  test('includes need no second connection, and any other statement is an error that explains it', async () => {
    const { session } = await openStock(postgresEngine, options);
    expect(await collect(inPairs(session))).toHaveLength(6);
    const error = await failureOf(async () => {
      for await (const { id } of inPairs(session)) await session.get(Item, id);
    });
    expect(error.message).toContain('a stream is open');
    expect(await items(session).count()).toBe(6);
  });

  test('after flush(), the stream and the writes share one connection', async () => {
    const { session, stocks } = await openStock(postgresEngine, options);
    await session.flush();
    for await (const { id } of inPairs(session)) {
      (await session.getOrThrow(Item, id)).stock = id;
      if (id % 3 === 0) await session.commit();
    }
    expect(await stocks()).toEqual([1, 2, 3, 4, 5, 6]);
  });
});
