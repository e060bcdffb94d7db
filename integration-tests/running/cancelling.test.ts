import { type Session, sql } from 'tenon-orm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { untilWaiting } from '../connections/waiting.js';
import { failureOf } from '../support/database.js';
import { onEachEngine, postgresEngine, sqliteEngine } from '../support/engines.js';
import { busyConnections, collect, Item, openStock } from './stock.js';

onEachEngine('timeouts and signals', (engine) => {
  test('an aborted signal sends nothing, and leaves the transaction alone', async () => {
    const { session, sent, stocks } = await openStock(engine);
    await session.flush();
    await session.query(Item).where({ id: 1 }).timeout(60_000).update({ stock: 0 });
    const query = session.query(Item).allRows().abortOn(AbortSignal.abort('Gone.'));
    const statements = await sent(async () => {
      for (const call of [() => query.all(), () => query.delete(), () => collect(query.stream())])
        expect(await failureOf(call)).toMatchObject({ code: 'CANCELLED', cause: 'Gone.' });
    });
    expect(statements).toEqual([]);
    await session.commit();
    expect((await stocks())[0]).toBe(0);
  });

  test('a signal stops a stream at its next row', async () => {
    const { session } = await openStock(engine);
    const controller = new AbortController();
    const stream = session.query(Item).abortOn(controller.signal).stream();
    await stream.next();
    controller.abort();
    expect((await failureOf(() => stream.next())).code).toBe('CANCELLED');
  });

  test('a timeout ends every wait for a connection', async () => {
    const driverOptions = engine.pick<object>({
      sqlite: { timeoutMs: 600_000, pragmas: { journal_mode: 'delete' } },
      postgres: { timeoutMs: 600_000, pool: { max: 1 } },
    });
    const { orm, session, stocks } = await openStock(engine, { driverOptions });
    await session.flush();
    await session.query(Item).lock('update').all();

    const other = orm.session();
    const query = other.query(Item).allRows().timeout(20);
    expect((await failureOf(() => query.delete())).code).toBe('CANCELLED');
    expect((await failureOf(() => collect(query.stream()))).code).toBe('CANCELLED');
    await other.flush();
    expect((await failureOf(() => query.delete())).code).toBe('CANCELLED');
    expect((await failureOf(() => query.lock('update').all())).code).toBe('CANCELLED');
    await session.commit();
    expect(await other.query(Item).lock('update').count()).toBe(6);
    expect(await stocks()).toHaveLength(6);
  });

  test('a timeout that is no positive whole number, or a signal that is none, is refused', async () => {
    const query = (await openStock(engine)).session.query(Item);
    const bad = [0, -1, 1.5, '5', undefined].map((given) => query.timeout(given as never));
    for (const one of [...bad, query.abortOn(new AbortController() as never)])
      expect((await failureOf(() => one.all())).code).toBe('QUERY');
  });

  test('explain gives the current plan, and loads nothing', async () => {
    const { session, run, sent } = await openStock(engine);
    await session.flush();
    if (engine.name === 'postgres') await session.execute(sql`set local enable_seqscan = off`);
    const query = session.query(Item).where({ stock: 10 }).include({ depot: true });
    expect(await query.explain()).not.toContain('by_stock');
    await run('create index by_stock on item (stock)');
    expect(await query.explain()).toContain('by_stock');
    expect(await sent(() => query.explain())).toEqual([expect.stringMatching(/^explain /)]);
  });
});

describe('cancelling on PostgreSQL', () => {
  const slow = (session: Session) => session.query(Item).where(() => sql`pg_sleep(600) is not null`);

  test('a timeout stops the statement on the server, and its connection serves again', async () => {
    const db = await openStock(postgresEngine, { driverOptions: { pool: { max: 1 } } });
    const backend = () => db.session.execute(sql`select pg_backend_pid()`);
    const before = await backend();
    const query = slow(db.session).timeout(50);
    for (const call of [() => query.all(), () => query.update({ stock: 0 }), () => collect(query.stream())]) {
      expect((await failureOf(call)).message).toContain('timeout of 50 ms');
      await expect.poll(() => busyConnections(db)).toBe(0);
    }
    expect(await backend()).toEqual(before);
    expect(await db.stocks()).toEqual([10, 20, 30, 40, 50, 60]);
  });

  test('a signal ends the wait for a row, and a savepoint keeps the transaction', async () => {
    const db = await openStock(postgresEngine);
    const { session } = db;
    await db.run('begin; select from item where id = 1 for update');
    (await session.getOrThrow(Item, 2)).stock = 0;
    const controller = new AbortController();
    const locking = session.query(Item).where({ id: 1 }).lock('update').abortOn(controller.signal);
    const failure = failureOf(() => session.savepoint(() => locking.one()));
    await untilWaiting(db, 1);
    controller.abort();
    expect((await failure).code).toBe('CANCELLED');
    await untilWaiting(db, 0);
    await session.commit();
    expect((await db.stocks())[1]).toBe(0);
  });
});

describe('cancelling on SQLite', () => {
  test("a cancelled wait for the write lock does not shorten the next one's time", async () => {
    const { orm, session } = await openStock(sqliteEngine, { driverOptions: { timeoutMs: 1000 } });
    await session.flush();
    await session.query(Item).lock('update').all();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const all = () => orm.session().query(Item).allRows();
    const cancelled = failureOf(() => all().timeout(900).delete());
    await vi.advanceTimersByTimeAsync(800);
    const patient = all().delete();
    await vi.advanceTimersByTimeAsync(800);
    await session.commit();
    expect([(await cancelled).code, await patient]).toEqual(['CANCELLED', 6]);
  });
});
