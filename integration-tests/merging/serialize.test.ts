import { NotLoadedError, QueryError, serialize } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { Customer, Line, Purchase, SHOP, shopDdl, stocked } from './shop.js';

test('a new entity is serialized with no connection, and without what it has yet to get', () => {
  const purchase = make(Purchase, { title: 'x', lines: [make(Line, { item: 'pen' })] });
  expect(serialize([purchase], { lines: true })).toStrictEqual([
    { title: 'x', year: null, address: null, lines: [{ item: 'pen', quantity: 1 }] },
  ]);
});

test('serialize refuses what is no entity, and an include that names no relation', () => {
  expect(() => serialize({ id: 1 })).toThrow(QueryError);
  expect(() => serialize(make(Purchase), { lines: { prts: true } } as never)).toThrow('Did you mean parts?');
});

onEachSchema('serialize', SHOP, shopDdl, (open) => {
  test('it gives exactly the included shape, without hidden columns, also once the session is closed', async () => {
    const session = (await stocked(open())).orm.session();
    const purchase = await session.getOrThrow(Purchase, 1, {
      include: { customer: true, lines: { parts: true }, labels: true, terms: true },
    });
    await session.close();
    expect(serialize(purchase, { customer: true, lines: { parts: true } })).toStrictEqual({
      id: 1,
      title: 'First',
      year: 2020,
      address: { city: 'Oslo', zip: '0150' },
      version: 1,
      lineCount: 2,
      createdAt: purchase.createdAt.toISOString(),
      updatedAt: purchase.updatedAt.toISOString(),
      customer: { id: 1, name: 'Ann', deletedAt: null },
      lines: [
        { id: 1, item: 'pen', quantity: 1, parts: [{ position: 1, name: 'nib' }] },
        { id: 2, item: 'ink', quantity: 1, parts: [] },
      ],
    });
    expect(serialize(purchase.lines[0], { purchase: { terms: true } }).purchase.terms).toBe('Long');
  });

  test('what is included and not loaded is an error, for untracked entities and references too', async () => {
    await using session = (await stocked(open())).orm.session();
    const [purchase] = await session.query(Purchase).untracked().all();
    expect(serialize(purchase)).not.toHaveProperty('terms');
    expect(() => serialize(purchase, { lines: true })).toThrow(NotLoadedError);
    expect(() => serialize(purchase, { terms: true })).toThrow(NotLoadedError);
    expect(() => serialize(session.reference(Customer, 1))).toThrow(NotLoadedError);
  });
});
