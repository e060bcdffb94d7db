import { NotFoundError, OptimisticLockError, serialize } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { Label, Line, overTheWire, Purchase, SHOP, shopDdl, stocked } from './shop.js';

const ALL = { customer: true, lines: { parts: true }, notes: true, labels: true, receipt: true, terms: true } as const;

onEachSchema('merging a graph', SHOP, shopDdl, (open) => {
  test('absent properties are left alone, also inside a value object, and nothing is written', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const data = { id: 1, version: 1, title: 'New', address: { city: 'Bergen' }, lines: [] };
    expect(await db.sent(() => session.repository(Purchase).merge(data))).toEqual([expect.stringMatching(/^select/)]);
    await session.commit();
    expect(
      await db.rows('select title, year, terms, address_city, address_zip, version from purchase where id = 1'),
    ).toEqual([{ title: 'New', year: 2020, terms: 'Long', address_city: 'Bergen', address_zip: '0150', version: 2 }]);
    expect(await db.column('select id from line order by id')).toEqual([1, 2, 3]);
  });

  test('what serialize gives merges back with no change, with or without the include', async () => {
    const db = await stocked(open());
    await using reader = db.orm.session();
    const data = overTheWire(serialize(await reader.getOrThrow(Purchase, 1, { include: ALL }), ALL));
    await using session = db.orm.session();
    expect(serialize(await session.merge(Purchase, data, { include: ALL }), ALL)).toEqual(data);
    await session.merge(Purchase, data);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('children are inserted, updated, removed, released and unlinked, with one statement for each relation', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const many = Array.from({ length: 30 }, () => ({ item: 'x', parts: [{ position: 1, name: 'y' }] }));
    const data = {
      id: 1,
      version: 1,
      customer: { id: 2, name: 'Rob' },
      notes: [],
      receipt: { number: 'R1' },
      labels: ['blue', { code: 'new' }],
      lines: [
        {
          id: 1,
          quantity: 5,
          parts: [
            { position: 1, name: 'tip' },
            { position: 2, name: 'cap' },
          ],
        },
        ...many,
      ],
    };
    const include = { ...ALL, terms: false } as const;
    expect(await db.sent(() => session.merge(Purchase, data, { include }))).toHaveLength(7);
    expect([...(await session.getOrThrow(Line, 1)).parts.keys()]).toEqual(['tip', 'cap']);
    await session.commit();
    expect(await db.rows("select id, quantity from line where item <> 'x' order by id")).toEqual([
      { id: 1, quantity: 5 },
      { id: 3, quantity: 1 },
    ]);
    expect(await db.column("select quantity from line join part on line_id = id where item = 'x'")).toEqual(
      many.map(() => 1),
    );
    expect(await db.column('select name from part where line_id = 1 order by position')).toEqual(['tip', 'cap']);
    expect(await db.column('select purchase_id from note')).toEqual([null]);
    expect(await db.column('select label_code from purchase_label order by 1')).toEqual(['blue', 'new']);
    expect(await db.column('select name from customer join purchase on customer_id = customer.id')).toEqual(['Rob']);
    expect(await db.rows('select * from receipt')).toEqual([{ purchase_id: 1, number: 'R1' }]);
  });

  test('a new graph is inserted, and its generated keys flow down', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const data = overTheWire({
      title: 'Third',
      customer: 2,
      lines: [{ item: 'a', parts: [{ position: 1, name: 'b' }] }],
      notes: [{ body: 'n', purchaseId: null }],
    });
    const purchase = await session.merge(Purchase, data, { include: { lines: { parts: true }, notes: true } });
    await session.commit();
    expect(purchase).toMatchObject({ id: 3, version: 1, year: null, lineCount: 1 });
    expect(await db.column("select purchase_id from line join part on line_id = id where name = 'b'")).toEqual([3]);
    expect(await db.column('select purchase_id from note order by id')).toEqual([1, 3]);
    expect(await db.column('select customer_id from purchase where id = 3')).toEqual([2]);
  });

  test('an included relation that the data leaves out is loaded, and keeps its members', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const purchase = await session.merge(Purchase, { id: 1, version: 1 }, { include: ALL });
    expect(purchase.lines.map(({ item, parts }) => [item, parts.size])).toEqual([
      ['pen', 1],
      ['ink', 0],
    ]);
    expect(session.changes()).toEqual([]);
  });

  test('merging the same data twice before a commit stores it once', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const data = {
      id: 1,
      version: 1,
      labels: [{ code: 'new' }],
      lines: [{ id: 2, parts: [{ position: 7, name: 'p' }] }, { item: 'z' }],
    };
    for (let i = 0; i < 2; i++) await session.merge(Purchase, data, { include: ALL });
    await session.commit();
    expect(await db.column('select position from part')).toEqual([7]);
    expect(await db.column('select item from line where purchase_id = 1 order by id')).toEqual(['ink', 'z']);
  });

  test('a to-one that is not included points by key, and merges nothing', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    for (const [i, [customer, id]] of (
      [
        [2, 2],
        [{ id: 1, name: 'No' }, 1],
        [null, null],
      ] as const
    ).entries()) {
      await session.merge(Purchase, { id: 1, version: i + 1, customer });
      await session.commit();
      expect(await db.column('select customer_id from purchase where id = 1')).toEqual([id]);
    }
    expect(await db.column('select name from customer order by id')).toEqual(['Ann', 'Bob']);
    expect(await failureOf(() => session.merge(Purchase, { id: 1, version: 4, customer: 9 }))).toBeInstanceOf(
      NotFoundError,
    );
  });

  test('the version in the data is the one checked, also where only a child changed', async () => {
    const db = await stocked(open());
    await db.run('update purchase set version = 2');
    await using session = db.orm.session();
    await session.merge(Purchase, { id: 1, version: 1, lineCount: 9, lines: [] }, { include: { lines: true } });
    expect(await failureOf(() => session.commit())).toBeInstanceOf(OptimisticLockError);
    expect(await db.column('select id from line order by id')).toEqual([1, 2, 3]);
  });

  test('an entity from another session gives its loaded properties, and is not adopted', async () => {
    const db = await stocked(open());
    const other = db.orm.session();
    const copy = await other.getOrThrow(Purchase, 1, { include: { lines: true } });
    await other.close();
    copy.title = 'Edited';
    copy.lines = [copy.lines[0], make(Line, { item: 'fresh' })];
    await using session = db.orm.session();
    const merged = await session.merge(Purchase, copy, { include: ALL });
    await session.commit();
    expect(merged).not.toBe(copy);
    expect(await db.column('select item from line where purchase_id = 1 order by id')).toEqual(['pen', 'fresh']);
    expect(await db.rows('select title, terms, customer_id from purchase where id = 1')).toEqual([
      { title: 'Edited', terms: 'Long', customer_id: 1 },
    ]);
    expect(await db.column('select label_code from purchase_label')).toEqual(['red']);
  });

  test('data that leads back to itself ends', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const data = { title: 'Loop', lines: [] as object[] };
    data.lines.push({ item: 'a', purchase: data });
    await session.merge(Purchase, data, { include: { lines: true } });
    await session.merge(Purchase, data, { include: { lines: { purchase: { lines: true } } } });
    await session.commit();
    expect(await db.column("select purchase_id from line where item = 'a' order by 1")).toEqual([3, 4]);
  });

  test('an ordered collection keeps the work of a lost transaction, so merging again stores it once', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const data = { id: 1, version: 1, lines: [{ id: 1 }, { item: 'cap' }] };
    const purchase = await session.merge(Purchase, data, { include: { lines: true } });
    await session.flush();
    const twin = make(Label, { code: 'blue' });
    session.save(twin);
    await failureOf(() => session.commit());
    session.detach(twin);
    await session.load(purchase, { lines: true });
    expect(purchase.lines.map(({ item }) => item)).toEqual(['pen', 'cap']);
    await session.merge(Purchase, data, { include: { lines: true } });
    await session.commit();
    expect(await db.column('select item from line order by item')).toEqual(['cap', 'cup', 'pen']);
  });

  test('a rollback takes a flushed merge back', async () => {
    const db = await stocked(open());
    await using session = db.orm.session();
    const purchase = await session.merge(
      Purchase,
      { id: 1, version: 1, title: 'X', lines: [{ item: 'a' }] },
      { include: { lines: true } },
    );
    await session.flush();
    await session.rollback();
    expect([purchase.title, purchase.lines.map(({ id }) => id)]).toEqual(['First', [1, 2]]);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });
});
