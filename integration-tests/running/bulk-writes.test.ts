import { and, from, not, or, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Depot, Item, openStock, Seat } from './stock.js';

onEachEngine('bulk writes', (engine) => {
  test('update sets values and expressions in one statement, and raises versions', async () => {
    const { session, sent, rows, column } = await openStock(engine);
    const low = session.query(Item).where((i) => i.stock.lt(25));
    const statements = await sent(async () => {
      const count = await low.update((i) => ({
        stock: i.stock.plus(i.id),
        name: i.name.upper(),
        price: i.price.times('1.255'),
        taken: true,
        spare: i.depot,
      }));
      expect(count).toBe(2);
    });
    expect(statements).toHaveLength(1);
    expect(
      await rows('select name, stock, version, spare_id from item where taken and price = 1.26 order by id'),
    ).toEqual([
      { name: 'A', stock: 11, version: 2, spare_id: 1 },
      { name: 'B', stock: 22, version: 2, spare_id: 1 },
    ]);
    await low.update({ depot: session.reference(Depot, 2), spare: null });
    expect(await column('select id from item where depot_id = 2 and spare_id is null order by id')).toEqual([1, 2]);
    expect(await session.query(Item).where({ name: 'none' }).update({ stock: 0 })).toBe(0);
  });

  test('filters and values reach through relations and joins, and each row is hit once', async () => {
    const { session, stocks, column } = await openStock(engine);
    const south = session.query(Item).where((i) => i.depot.name.eq('South'));
    expect(await south.update((i) => ({ stock: i.depot.name.length() }))).toBe(3);
    expect(await stocks()).toEqual([10, 20, 30, 5, 5, 5]);

    const joined = session
      .query(Depot)
      .join((d) => d.items)
      .where((_, i) => i.stock.gt(5));
    expect(await joined.update((d) => ({ name: d.name.upper() }))).toBe(1);
    expect(await column('select name from depot order by id')).toEqual(['NORTH', 'South']);
    expect(await south.delete()).toBe(3);
    const empty = session.query(Depot).where((d) => not(d.items.some((i) => i.id.gt(0))));
    expect(await empty.delete()).toBe(1);
    expect(await joined.delete()).toBe(1);
    expect(await stocks()).toEqual([]);
  });

  test('subqueries see the rows as they were before the statement', async () => {
    const { session, stocks } = await openStock(engine);
    const items = session.query(Item);
    await items.allRows().update((i) => ({
      stock: from(Item)
        .where((o) => o.id.lte(i.id))
        .select((o) => o.stock.sum())
        .scalar()
        .notNull(),
    }));
    expect(await stocks()).toEqual([10, 30, 60, 100, 150, 210]);
    const afterStocked = items.where((i) =>
      i.id.minus(1).in(
        from(Item)
          .where((o) => and(o.stock.gt(0), o.id.lt(i.id)))
          .select((o) => o.id),
      ),
    );
    expect(await afterStocked.update({ stock: 0 })).toBe(5);
    await items.allRows().update({ stock: 1 });
    expect(await afterStocked.delete()).toBe(5);
  });

  test('orderBy, limit and offset pick the rows', async () => {
    const { session, stocks } = await openStock(engine);
    const fullest = session
      .query(Item)
      .allRows()
      .orderBy((i) => i.stock.desc());
    expect(await fullest.offset(1).limit(2).update({ stock: 0 })).toBe(2);
    expect(await fullest.limit(0).delete()).toBe(0);
    expect(await fullest.limit(1).delete()).toBe(1);
    expect(await stocks()).toEqual([10, 20, 30, 0, 0]);
  });

  test('composite keys pick rows, and find their tracked entities', async () => {
    const { session, column } = await openStock(engine);
    const place = 1000000000000000001n;
    const seats = [
      make(Seat, { hall: 'A', place }),
      make(Seat, { hall: 'A', place: place + 1n }),
      make(Seat, { hall: 'B', place }),
    ];
    session.save(seats);
    await session.commit();
    const first = session
      .query(Seat)
      .where({ hall: 'A' })
      .orderBy((s) => s.place)
      .limit(1);
    const values = { soldAt: new Date('2026-01-31T10:00:00.5Z'), notes: { rows: [1] } };
    expect(await first.update(values)).toBe(1);
    expect(seats).toMatchObject([values, { soldAt: null }, { soldAt: null }]);
    expect(await first.delete()).toBe(1);
    expect(await session.get(Seat, { hall: 'A', place })).toBeNull();
    expect(await column('select hall from seat where sold_at is null order by hall')).toEqual(['A', 'B']);
  });

  test('a missing condition, an undefined value or a query that is not plain rows sends nothing', async () => {
    const { session, sent } = await openStock(engine);
    const items = session.query(Item);
    const one = items.where({ id: 1 });
    const refused = [
      items,
      items.where({}),
      items.where(() => and()),
      items.limit(1),
      items.whereIf(undefined, (i) => i.id.eq(1)),
      items.where({ name: undefined }),
      items.where((i) => i.id.eq(undefined as never)),
      items.where((i) => i.id.eq(1) && i.stock.gt(0)),
      items.where((i) => i.id.notIn([])),
      one.select((i) => i.id),
      one.include({ depot: true }),
      one.distinct(),
      one.groupBy((i) => i),
      session.query(from(one)).allRows(),
    ];
    const values = [
      {},
      null,
      { stock: undefined },
      { id: 9 },
      { version: 9 },
      { stok: 1 },
      { depot: new Depot() },
      { depot: 1 },
    ];
    const calls = [
      ...refused.flatMap((query) => [() => query.delete(), () => query.update({ stock: 0 })]),
      ...values.map((given) => () => one.update(given as never)),
      () => one.update((i) => ({ stock: i.name as never })),
      () => one.update((i) => ({ stock: i.stock.sum() as never })),
      () =>
        session
          .query(Depot)
          .allRows()
          .update({ items: [] } as never),
    ];
    const codes: unknown[] = [];
    const statements = await sent(async () => {
      for (const call of calls) codes.push(await call().catch(({ code }) => code));
    });
    expect([codes, statements]).toEqual([calls.map(() => 'QUERY'), []]);
    expect(await items.where(() => or()).delete()).toBe(0);
    expect(await items.allRows().delete()).toBe(6);
  });

  test('values that do not fit change no row', async () => {
    const { session, column } = await openStock(engine);
    const all = session.query(Item).allRows();
    const error = await failureOf(() =>
      all.update({ stock: 1.5, name: 'far too long', price: '1000', taken: null, depot: null } as never),
    );
    expect(error.issues).toMatchObject(['stock', 'name', 'price', 'taken', 'depot'].map((property) => ({ property })));
    const calls = [
      () => all.update((i) => ({ stock: i.stock.times(40_000_000) })),
      () => all.update((i) => ({ price: i.stock.cast('decimal').times('20') })),
      () => all.update((i) => ({ name: sql`${i.name} || '0123456789'`.as('text').notNull() })),
      () => all.update((i) => ({ depot: i.spare as never })),
      () => all.update({ name: 'same' }),
      () => all.update({ depot: session.reference(Depot, 9) }),
    ];
    const codes: unknown[] = [];
    for (const call of calls) codes.push((await failureOf(call)).code);
    expect(codes).toEqual([
      'DATABASE',
      'DATABASE',
      'DATABASE',
      'NOT_NULL_VIOLATION',
      'UNIQUE_VIOLATION',
      'FOREIGN_KEY_VIOLATION',
    ]);
    expect(await column('select distinct version from item')).toEqual([1]);
  });

  test('concurrent guarded decrements never go below the guard', async () => {
    const { orm, stocks } = await openStock(engine);
    const take = (id: number) => {
      const item = orm
        .session()
        .query(Item)
        .where((i) => and(i.id.eq(id), i.stock.gte(3)));
      const query = id === 1 ? item : item.where((i) => i.depot.name.eq('North'));
      return query.update((i) => ({ stock: i.stock.minus(3) }));
    };
    const counts = await Promise.all(Array.from({ length: 24 }, (_, i) => take(1 + (i % 2))));
    expect(counts.filter(Boolean)).toHaveLength(3 + 6);
    expect((await stocks()).slice(0, 2)).toEqual([1, 2]);
  });
});

onEachEngine('tracked entities after a bulk write', (engine) => {
  test('they get the new values, and keep their pending edits', async () => {
    const { session, rows, sent } = await openStock(engine);
    const [a, b, c] = await Promise.all([1, 2, 3].map((id) => session.getOrThrow(Item, id)));
    b.name = 'edited';
    session.remove(c);
    expect(await sent(() => session.query(Item).allRows().update({ stock: 7 }))).toHaveLength(2);
    expect([a, b]).toMatchObject([
      { stock: 7, version: 2 },
      { stock: 7, version: 2, name: 'edited' },
    ]);
    await session.commit();
    expect(await rows('select name, stock, version from item where id <= 3 order by id')).toEqual([
      { name: 'a', stock: 7, version: 2 },
      { name: 'edited', stock: 7, version: 3 },
    ]);
  });

  test('an edit that was stale before still fails', async () => {
    const { session, run } = await openStock(engine);
    const item = await session.getOrThrow(Item, 1);
    item.name = 'mine';
    await run("update item set name = 'theirs', version = 2 where id = 1");
    await session.query(Item).allRows().update({ stock: 7 });
    expect((await failureOf(() => session.commit())).code).toBe('OPTIMISTIC_LOCK');
  });

  test('they move between loaded collections, and a rollback moves them back', async () => {
    const { session, stocks } = await openStock(engine);
    const [north, south] = await session.query(Depot).orderBy('id').include({ items: true }).all();
    const members = () => [north, south].map(({ items }) => items.map(({ id }) => id).sort());
    const [a, b] = north.items;
    await session.flush();
    await session.query(Item).where({ id: 1 }).update({ depot: south, stock: 0 });
    await session.query(Item).where({ id: 2 }).delete();
    expect(members()).toEqual([[3], [1, 4, 5, 6]]);
    expect(a.depot).toBe(south);
    expect(await session.get(Item, 2)).toBeNull();
    expect(await stocks()).toEqual([10, 20, 30, 40, 50, 60]);

    await session.rollback();
    expect(members()).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    expect([a.stock, a.version, a.depot.id]).toEqual([10, 1, 1]);
    expect(await session.get(Item, 2)).toBe(b);
    expect(session.changes()).toEqual([]);
  });

  test("they follow the database's cascades, also out of a failed savepoint", async () => {
    const { session, sent } = await openStock(engine);
    const items = await session.query(Item).orderBy('id').include({ depot: true, spare: true }).all();
    const deleteNorth = async () => {
      await session.query(Depot).where({ name: 'North' }).delete();
      return [await session.get(Item, 1), items[3].spare];
    };
    const error = await failureOf(() =>
      session.savepoint(async () => Promise.reject(new Error('Undo.', { cause: await deleteNorth() }))),
    );
    expect(error.cause).toEqual([null, null]);
    expect(await session.get(Item, 1)).toBe(items[0]);
    expect([items[0].depot.name, items[3].spare?.name]).toEqual(['North', 'North']);
    expect(session.changes()).toEqual([]);
    await session.commit();
    expect(await deleteNorth()).toEqual([null, null]);
    expect(await sent(() => session.commit())).toEqual([]);
  });

  test('outside a transaction the write is stored at once, and a rollback leaves it', async () => {
    const { session, stocks } = await openStock(engine);
    const item = await session.getOrThrow(Item, 1);
    await session.query(Item).where({ id: 1 }).update({ stock: 0 });
    await session.rollback();
    expect([item.stock, (await stocks())[0]]).toEqual([0, 0]);
  });

  test('a transaction that held a bulk write cannot be committed again after it fails', async () => {
    const { session, stocks } = await openStock(engine);
    const item = await session.getOrThrow(Item, 1);
    await session.flush();
    await session.query(Item).where({ id: 1 }).update({ stock: 0 });
    item.name = 'b';
    expect((await failureOf(() => session.commit())).code).toBe('UNIQUE_VIOLATION');
    item.name = 'z';
    expect((await failureOf(() => session.commit())).code).toBe('SESSION');
    await session.rollback();
    expect([item.name, item.stock, item.version, (await stocks())[0]]).toEqual(['a', 10, 1, 10]);
  });
});
