import { from, literal, sql } from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { collect, Depot, Item, openStock } from './stock.js';

onEachEngine('raw statements', (engine) => {
  test('declared columns read the same on both engines', async () => {
    const { session } = await openStock(engine);
    const at = new Date('2026-01-31T10:00:00.250Z');
    const rows = await session.execute(
      sql`select count(*) as itemCount, max(price) as price, 1000000000000000001 as big, ${at} as at, ${true} as yes,
            ${literal({ a: [1] }, 'json')} as data, null as nothing_here, 1 as extra
          from ${sql.identifier('item')} where id in (${sql.join([1, 2])})`,
      {
        itemCount: 'integer',
        price: 'decimal',
        big: 'bigint',
        at: 'timestamp',
        yes: 'boolean',
        data: 'json',
        nothing_here: 'text',
      },
    );
    expect(rows).toEqual([
      { itemCount: 2, price: '1', big: 1000000000000000001n, at, yes: true, data: { a: [1] }, nothing_here: null },
    ]);
  });

  test('columns that are missing, repeated or of another type are errors', async () => {
    const { session } = await openStock(engine);
    const failures = [
      [() => session.execute(sql`select stock from item`, { stok: 'integer' }), 'DATA'],
      [() => session.execute(sql`select id, stock as id from item`, { id: 'integer' }), 'DATA'],
      [() => session.execute(sql`select name from item`, { name: 'integer' }), 'DATA'],
      [() => session.execute(sql`select id from item`, Item), 'DATA'],
      [() => session.execute(sql`delete from item`, {}), 'QUERY'],
      [() => session.execute(sql`delete from item`, { id: 'int' } as never), 'QUERY'],
      [() => session.execute(sql`delete from item`, Date), 'QUERY'],
    ] as const;
    for (const [call, code] of failures) expect((await failureOf(call)).code).toBe(code);
    expect(await session.query(Item).count()).toBe(6);
  });

  test('rows become tracked entities', async () => {
    const { session, stocks } = await openStock(engine);
    const known = await session.getOrThrow(Item, 1);
    const [a, b] = await session.execute(sql`select 1 as extra, item.* from item where id <= ${2} order by id`, Item);
    expect(a).toBe(known);
    expect({ ...b }).toEqual({ id: 2, name: 'b', stock: 20, price: '1.00', taken: false, version: 1 });
    expect((await session.load(b, { depot: true })).depot.name).toBe('North');
    b.stock = 0;
    await session.commit();
    expect((await stocks())[1]).toBe(0);

    await session.flush();
    const [east] = await session.execute(sql`insert into depot (name) values (${'East'}) returning *`, Depot);
    expect(await session.get(Depot, 3)).toBe(east);
    await session.rollback();
    expect(await session.get(Depot, 3)).toBeNull();
  });

  test('a raw select is a source that can be filtered, joined and streamed', async () => {
    const { session } = await openStock(engine);
    const totals = from(sql`select depot_id, sum(stock) as total from item where id > ${1} group by depot_id`, {
      depot_id: 'integer',
      total: 'integer',
    });
    const large = session.query(totals).where((t) => t.total.gt(100));
    expect(await collect(large.stream())).toEqual([{ depot_id: 2, total: 150 }]);
    const named = session
      .query(Depot)
      .join(totals, (d, t) => t.depot_id.eq(d.id))
      .orderBy((_, t) => t.total.desc())
      .select((d, t) => ({ name: d.name, total: t.total }));
    expect(await named.all()).toEqual([
      { name: 'South', total: 150 },
      { name: 'North', total: 50 },
    ]);
  });

  test('fragments stand in any clause', async () => {
    const { session } = await openStock(engine);
    const results = session
      .query(Item)
      .where((i) => sql`${i.stock} < ${20} or ${i.stock} > ${40}`)
      .where((i) => i.id.gt(1))
      .orderBy((i) => sql`-${i.id}`.as('integer'))
      .select((i) => sql`${i.stock} % ${7}`.as('integer'));
    expect(await results.all()).toEqual([4, 1]);
  });
});

describe('routines on PostgreSQL', () => {
  test('functions and procedures give declared columns and entities', async () => {
    const { session, run, stocks } = await openStock(postgresEngine);
    await run(`
      create function low_items(most integer) returns setof item language sql as 'select * from item where stock <= most';
      create procedure restock(amount integer, inout total bigint) language sql
        as 'update item set stock = stock + amount; select sum(stock) from item';
      create procedure sell_out() language sql as 'update item set stock = 0'`);
    const [item] = await session.execute(sql`select * from low_items(${10})`, Item);
    expect(await session.get(Item, 1)).toBe(item);
    expect(await session.query(from(sql`select * from low_items(${20})`, { name: 'text' })).count()).toBe(2);
    expect(await session.execute(sql`call restock(${1}, null)`, { total: 'bigint' })).toEqual([{ total: 216n }]);
    expect(await session.execute(sql`call sell_out()`)).toEqual([]);
    expect(await stocks()).toEqual([0, 0, 0, 0, 0, 0]);
  });
});
