import { NotFoundError, QueryError, serialize } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { Customer, Label, Line, overTheWire, Purchase, pathsOf, SHOP, shopDdl, stocked } from './shop.js';

const include = { lines: { parts: true }, labels: true, notes: true } as const;

onEachSchema('what merge refuses', SHOP, shopDdl, (open) => {
  const shop = () => stocked(open());

  test('every problem of the graph comes in one error with its path, and no entity is touched', async () => {
    await using session = (await shop()).orm.session();
    const data = JSON.parse(`{ "id": 1, "version": 1, "year": 1999, "titel": "x", "__proto__": {}, "constructor": 1,
      "title": null, "address": { "cty": "x" }, "lineCount": 7, "createdAt": "2001-01-01T00:00:00Z", "labels": {},
      "lines": [{ "id": 1, "quantity": "2", "parts": [{ "position": 1, "name": "a" }, { "position": 2, "name": "a" }] }, null, { "id": "x" }] }`);
    const error = await failureOf(() => session.merge(Purchase, data, { include }));
    expect(pathsOf(error).sort()).toEqual(
      [
        'titel',
        '__proto__',
        'constructor',
        'title',
        'address.cty',
        'lineCount',
        'createdAt',
        'labels',
        'lines[0].quantity',
        'lines[0].parts[1].name',
        'lines[1]',
        'lines[2].id',
      ].sort(),
    );
    expect(error.message).toContain('Did you mean title?');
    expect(session.changes()).toEqual([]);
  });

  test.each([
    ['a child of another parent', { lines: [{ id: 3 }] }, 'lines[0]'],
    ['a child that names another parent', { lines: [{ id: 1, purchase: 2 }] }, 'lines[0].purchase'],
    ['a child whose scalar names another parent', { notes: [{ id: 1, purchaseId: 2 }] }, 'notes[0].purchaseId'],
    [
      'a child whose key holds another parent',
      { lines: [{ id: 2, parts: [{ line: 1, position: 1 }] }] },
      'lines[0].parts[0]',
    ],
    ['a row that is listed twice', { lines: [{ id: 1 }, { id: 1 }] }, 'lines[1]'],
    ['a versioned row without its version', { version: undefined, title: 'x' }, 'version'],
    ['a new to-one that is not included', { customer: { name: 'x' } }, 'customer'],
  ])('%s', async (_, data, path) => {
    await using session = (await shop()).orm.session();
    const error = await failureOf(() => session.merge(Purchase, { id: 1, version: 1, ...data }, { include }));
    expect(pathsOf(error)).toEqual([path]);
    expect(session.changes()).toEqual([]);
  });

  test('a child that the program has just moved stays with its new parent', async () => {
    await using session = (await shop()).orm.session();
    (await session.getOrThrow(Line, 1)).purchase = await session.getOrThrow(Purchase, 2);
    const error = await failureOf(() =>
      session.merge(Purchase, { id: 1, version: 1, lines: [1] as never }, { include }),
    );
    expect(pathsOf(error)).toEqual(['lines[0]']);
  });

  test('an instance made by the constructor, for a row that exists', async () => {
    await using session = (await shop()).orm.session();
    const error = await failureOf(() => session.merge(Purchase, make(Purchase, { id: 1, version: 1, title: 'x' })));
    expect(error.message).toContain('initialisers');
    for (const wrong of [null, [], 'x', make(Line)])
      expect(await failureOf(() => session.merge(Purchase, wrong as never))).toBeInstanceOf(QueryError);
  });

  test('data that is newer than the entity which the session has', async () => {
    const db = await shop();
    await using session = db.orm.session();
    const purchase = await session.getOrThrow(Purchase, 1);
    await db.run("update purchase set title = 'Theirs', version = 2");
    const data = { id: 1, version: 2, title: 'First' };
    expect(pathsOf(await failureOf(() => session.merge(Purchase, data)))).toEqual(['version']);
    await session.refresh(purchase);
    await session.merge(Purchase, data);
    await session.commit();
    expect(await db.column('select title from purchase where id = 1')).toEqual(['First']);
  });

  test('a change to the far side of a one-to-one that is not included', async () => {
    const db = await shop();
    await db.run("insert into receipt (purchase_id, number) values (1, 'R1')");
    await using session = db.orm.session();
    const error = await failureOf(() => session.merge(Purchase, { id: 1, version: 1, receipt: null }));
    expect(pathsOf(error)).toEqual(['receipt']);
  });

  test('a generated key that no row has', async () => {
    await using session = (await shop()).orm.session();
    for (const data of [
      { id: 9, title: 'x' },
      { id: 1, version: 1, lines: [{ id: 9, item: 'x' }] },
    ])
      expect(await failureOf(() => session.merge(Purchase, data, { include }))).toBeInstanceOf(NotFoundError);
    expect(session.changes()).toEqual([]);
  });

  test('a deleted row is not revived, and a deleted to-one is not written back as null', async () => {
    const db = await shop();
    await using first = db.orm.session();
    first.remove([first.reference(Label, 'blue'), first.reference(Label, 'red'), first.reference(Customer, 1)]);
    await first.commit();
    const loaded = await first.getOrThrow(Purchase, 1, { include: { customer: true, labels: true } });
    const data = overTheWire(serialize(loaded, { customer: true, labels: true }));
    expect(data).toMatchObject({ customer: null, labels: [] });

    await using session = db.orm.session();
    for (const merging of [
      () => session.merge(Label, { code: 'blue', deletedAt: null }),
      () => session.merge(Purchase, { id: 1, version: 1, labels: [{ code: 'blue', title: 'x' }] }, { include }),
    ])
      expect(await failureOf(merging)).toBeInstanceOf(NotFoundError);
    expect(pathsOf(await failureOf(() => session.merge(Customer, { id: 2, deletedAt: new Date() })))).toEqual([
      'deletedAt',
    ]);
    await session.merge(Purchase, { ...data, title: 'x' }, { include });
    await session.merge(Purchase, loaded);
    await session.commit();
    expect(await db.column('select customer_id from purchase where id = 1')).toEqual([1]);
    expect(await db.column('select label_code from purchase_label')).toEqual(['red']);
  });
});
