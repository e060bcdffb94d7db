import { cte, from } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { collect, Depot, Item, openStock } from './stock.js';

onEachEngine('another table of the same shape', (engine) => {
  const old = { table: 'old "item"' };
  async function openArchive() {
    const db = await openStock(engine);
    await db.run(`
      create table "old ""item""" as select * from item where id <= 2;
      update "old ""item""" set stock = -stock;
      create table old_depot as select id, upper(name) as name from depot`);
    return db;
  }

  test('its rows are untracked, and never mistaken for those with the same key', async () => {
    const { session } = await openArchive();
    const live = await session.getOrThrow(Item, 1);
    const archived = await session
      .query(Item, old)
      .where({ id: 1 })
      .include({ depot: { items: true } })
      .one();
    expect([live.stock, archived.stock, archived.depot.items[0].stock]).toEqual([10, -10, 10]);
    expect((await failureOf(() => session.save(archived))).code).toBe('SESSION');

    const both = session.query(Item).where({ id: 1 }).unionAll(from(Item, old)).orderBy('stock');
    expect((await both.all()).map(({ stock }) => stock)).toEqual([-20, -10, 10]);
    expect((await collect(both.stream())).map(({ stock }) => stock)).toEqual([-20, -10, 10]);
    const pairs = session
      .query(Item)
      .join(cte(from(Item, old)), (i, o) => i.id.eq(o.id))
      .where({ id: 1 });
    expect(await pairs.select((now, before) => ({ now, before })).one()).toMatchObject({
      now: { stock: 10 },
      before: { stock: -10 },
    });
    const nested = session.query(Depot).select(() => ({ items: from(Item, old).orderBy('id') }));
    expect((await nested.firstOrThrow()).items.map(({ stock }) => stock)).toEqual([-10, -20]);
  });

  test('rows that share a key each get their includes', async () => {
    const { session } = await openArchive();
    const both = session.query(Depot).unionAll(from(Depot, { table: 'old_depot' }));
    expect((await both.include({ items: true }).all()).map(({ items }) => items.length)).toEqual([3, 3, 3, 3]);
  });

  test('a query that only filters by it still gives tracked entities', async () => {
    const { session, stocks } = await openArchive();
    const items = session.query(Item);
    for (const query of [
      items.where((i) => i.id.in(from(Item, old).select((o) => o.id))),
      items.join(from(Item, old), (i, o) => i.id.eq(o.id)),
    ])
      for (const item of await query.all()) item.stock++;
    await session.commit();
    expect(await stocks()).toEqual([12, 22, 30, 40, 50, 60]);
  });

  test("bulk writes change it, and leave the entity's own table and tracked entities alone", async () => {
    const { session, rows, stocks } = await openArchive();
    const live = await session.getOrThrow(Item, 1);
    const north = session.query(Item, old).where((i) => i.depot.name.eq('North'));
    expect(await north.update((i) => ({ stock: i.stock.abs().plus(1) }))).toBe(2);
    expect(await session.query(Item, old).where({ id: 1 }).delete()).toBe(1);
    expect(await rows('select id, stock, version from "old ""item"""')).toEqual([{ id: 2, stock: 21, version: 2 }]);
    expect(await session.get(Item, 1)).toBe(live);
    expect(await stocks()).toEqual([10, 20, 30, 40, 50, 60]);
  });

  test("a name that is missing or unfit never falls back to the entity's own table", async () => {
    const { session } = await openStock(engine);
    for (const options of [
      { table: undefined },
      { table: '' },
      { table: 'x'.repeat(64) },
      { tabel: 'x' },
      'old',
      '',
      null,
    ])
      expect(
        (
          await failureOf(() =>
            session
              .query(Item, options as never)
              .allRows()
              .delete(),
          )
        ).code,
      ).toBe('QUERY');
    expect((await failureOf(() => session.query(from(Item) as never, old))).code).toBe('QUERY');
  });
});
