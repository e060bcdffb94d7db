import type { Session } from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { untilWaiting } from '../connections/waiting.js';
import { failureOf } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { collect, Item, openStock } from './stock.js';

const first = (session: Session) => session.query(Item).where({ id: 1 });

onEachEngine('locks', (engine) => {
  test('a lock needs a transaction, and gives fresh values', async () => {
    const { session, run, stocks } = await openStock(engine);
    const item = await session.getOrThrow(Item, 1);
    await run('update item set stock = 11, version = 2 where id = 1');
    expect((await failureOf(() => first(session).lock('update').one())).code).toBe('SESSION');
    expect((await failureOf(() => collect(first(session).lock('update').stream()))).code).toBe('SESSION');
    await session.flush();
    expect(await first(session).lock('update').one()).toBe(item);
    item.stock++;
    await session.commit();
    expect((await stocks())[0]).toBe(12);
    expect((await failureOf(() => first(session).lock('share').one())).code).toBe('SESSION');
  });

  test('a lock does not make a stale edit pass', async () => {
    const { session, run } = await openStock(engine);
    await session.flush();
    (await session.getOrThrow(Item, 1)).stock--;
    await run('update item set stock = 0, version = 2 where id = 1');
    await first(session).lock('update').one();
    expect((await failureOf(() => session.commit())).code).toBe('OPTIMISTIC_LOCK');
  });

  test('every terminal call works under a lock, with an optional relation joined', async () => {
    const { session } = await openStock(engine);
    await session.flush();
    const query = session
      .query(Item)
      .where((i) => i.spare.name.isNull())
      .orderBy('id')
      .lock('update');
    expect([await query.count(), await query.exists(), (await query.toMap()).size]).toEqual([3, true, 3]);
    expect(await query.page({ page: 1, pageSize: 2 })).toMatchObject({ total: 3 });
    expect((await query.cursorPage({ pageSize: 2 })).items).toHaveLength(2);
    expect(await collect(query.select((i) => i.id).stream())).toEqual([1, 2, 3]);
  });

  test('a lock that cannot work is refused', async () => {
    const { session } = await openStock(engine);
    await session.flush();
    const query = first(session);
    for (const bad of [
      query.lock('all' as never),
      query.lock('update', null as never),
      query.lock('update', { skipLocked: 'false' as never }),
      query.lock('update', { nowait: true } as never),
      query.lock('update', { skipLocked: true, noWait: true }),
      query.lock('update').distinct(),
      query.lock('update').select((i) => i.stock.sum()),
    ])
      expect((await failureOf(() => bad.all())).code).toBe('QUERY');
  });

  test('workers of a queue take each job once', async () => {
    const { orm, column } = await openStock(engine);
    const work = async () => {
      const session = orm.session();
      const next = session.query(Item).where({ taken: false }).orderBy('id').lock('update', { skipLocked: true });
      for (;;) {
        await session.flush();
        const job = await next.first();
        if (!job) return session.close();
        job.taken = true;
        await session.commit();
      }
    };
    await Promise.all([work(), work(), work()]);
    expect(await column('select version from item where taken')).toEqual([2, 2, 2, 2, 2, 2]);
  });
});

describe('row locks on PostgreSQL', () => {
  test('others skip a locked row, fail at once, or wait for its new values', async () => {
    const db = await openStock(postgresEngine);
    const [holder, other] = [db.session, db.orm.session()];
    await Promise.all([holder.flush(), other.flush()]);
    const held = await first(holder).lock('update').one();
    const free = other.query(Item).orderBy('id').lock('update', { skipLocked: true });
    expect((await free.firstOrThrow()).id).toBe(2);
    expect(await free.allRows().update({ taken: true })).toBe(5);
    expect((await failureOf(() => first(other).lock('share', { noWait: true }).one())).code).toBe('LOCK');

    await other.rollback();
    await other.flush();
    const waiting = first(other).lock('update').one();
    await untilWaiting(db, 1);
    held.stock = 1;
    await holder.commit();
    expect((await waiting).stock).toBe(1);
  });

  test('shared locks admit each other, and no writer', async () => {
    const { orm, rows } = await openStock(postgresEngine);
    for (const session of [orm.session(), orm.session()]) {
      await session.flush();
      await first(session).lock('share', { noWait: true }).one();
    }
    expect(await rows('select id from item where id <= 2 for update skip locked')).toEqual([{ id: 2 }]);
  });
});
