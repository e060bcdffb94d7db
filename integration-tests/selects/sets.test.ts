import { from, QueryError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, Tag } from '../support/library.js';
import { expectSameRows } from './same-rows.js';

onEachEngine('set operations', (engine) => {
  test('each gives the rows of SQL, with null equal to null', async () => {
    const db = await openShelf(engine);
    const editors = db.session.query(Book).select((b) => b.editor.id);
    const late = editors.where((b) => b.id.gt(3));
    const operators = { union: 'union', unionAll: 'union all', intersect: 'intersect', except: 'except' };
    for (const [method, operator] of Object.entries(operators)) {
      await expectSameRows(
        db,
        editors[method as 'union'](late),
        `select editor_id from book ${operator} select editor_id from book where id > 3`,
      );
    }
  });

  test('a chain applies from left to right, and one operator needs no nesting', async () => {
    const db = await openShelf(engine);
    const ids = (...wanted: number[]) =>
      db.session
        .query(Book)
        .where((b) => b.id.in(wanted))
        .select((b) => b.id);
    expect(await ids(1).union(ids(2)).intersect(ids(2, 3)).all()).toEqual([2]);
    expect(await ids(1, 2, 3).except(ids(2)).except(ids(3)).all()).toEqual([1]);
    expect(
      await ids(1, 2)
        .except(ids(2).except(ids(2)))
        .count(),
    ).toBe(2);
    const narrowed = ids(1)
      .union(ids(2))
      .where((id) => id.gt(1));
    expect(await narrowed.union(ids(3)).count()).toBe(2);
    const chain = ids(1).unionAll(ids(1)).unionAll(ids(2));
    expect(await chain.orderBy((id) => id.desc()).all()).toEqual([2, 1, 1]);
    expect(chain.toSql().sql.split('select ')).toHaveLength(5);
  });

  test('members pair by name, types widen, and each side keeps its own limit', async () => {
    const { session } = await openShelf(engine);
    const dearest = session
      .query(Book)
      .orderBy((b) => b.price.desc())
      .limit(1)
      .select((b) => ({ label: b.title, amount: b.price, year: b.year.notNull() }));
    const total = from(Book).select((b) => ({ year: null, amount: b.price.sum(), label: 'All' }));
    expect(
      await dearest
        .unionAll(total)
        .orderBy((r) => r.amount)
        .all(),
    ).toEqual([
      { label: 'Tehanu', amount: '84.30', year: 1990 },
      { label: 'All', amount: '128.09', year: null },
    ]);
    const prices = session.query(Book).select((b) => b.price);
    expect(await prices.union(prices.select((b) => b.price.times('1.0'))).count()).toBe(4);
    expect(await prices.except(prices.select((b) => b.price.times('1.0'))).count()).toBe(0);
  });

  test('entities stay entities, and the options of either side apply', async () => {
    const { session } = await openShelf(engine);
    const lathe = session.query(Book).where({ id: 1 });
    const both = await lathe
      .union(from(Book).where((b) => b.author.name.eq('Iain')))
      .include({ author: true })
      .orderBy((b) => b.id)
      .all();
    expect(both.map((b) => b.author.name)).toEqual(['Ursula', 'Iain', 'Iain']);
    expect(await lathe.union(lathe).one()).toBe(both[0]);
    expect(await lathe.union(lathe.untracked()).one()).not.toBe(both[0]);
    await expect(lathe.union(lathe.abortOn(AbortSignal.abort())).all()).rejects.toMatchObject({
      name: 'CancelledError',
    });
  });

  test('sides that differ are refused', async () => {
    const { session } = await openShelf(engine);
    const names = session.query(Author).select((a) => ({ name: a.name }));
    const others = [from(Tag), from(Tag).select((t) => ({ name: t.id })), from(Tag).select((t) => ({ n: t.name })), []];
    for (const other of others) await expect(async () => names.union(other as never).all()).rejects.toThrow(QueryError);
  });
});
