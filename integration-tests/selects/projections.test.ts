import { and, from, omit, QueryError, type Row } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, Tag } from '../support/library.js';
import { expectSameRows } from './same-rows.js';

onEachEngine('projections', (engine) => {
  test('select gives a value, nested objects, and tracked entities beside values', async () => {
    const { session } = await openShelf(engine);
    const second = session.query(Book).where({ id: 2 });
    expect(await second.select((b) => b.price).one()).toBe('84.30');
    const row = await second
      .select((b) => ({ book: b, editor: b.editor, by: { name: b.author.name, more: { n: 1, none: null } } }))
      .one();
    expect(row).toMatchObject({ editor: null, by: { name: 'Ursula', more: { n: 1, none: null } } });
    expect(row.book).toBe(await session.get(Book, 2));
    expect(await second.select((b) => ({ ...omit(b, 'version', 'price'), tags: b.tags.count() })).one()).toEqual({
      id: 2,
      title: 'Tehanu',
      year: 1990,
      tags: 1,
    });
  });

  test('nested lists have their own filter, order and limit, and cost no statement', async () => {
    const db = await openShelf(engine);
    const query = db.session
      .query(Author)
      .orderBy((a) => a.id)
      .select((a) => ({
        dearest: a.books
          .where((b) => b.price.gt('8'))
          .orderBy((b) => b.price.desc())
          .limit(2)
          .select((b) => ({ title: b.title, tags: b.tags.select((t) => t.name), editor: { name: b.editor.name } })),
        rest: a.books.offset(1).select((b) => b.id),
        years: a.books.orderBy((b) => b.year).select((b) => b.year),
        editors: a.books.select((b) => b.editor.name).distinct(),
      }));
    const [none, ursula] = [{ name: null }, { name: 'Ursula' }];
    expect(await query.all()).toEqual([
      {
        dearest: [
          { title: 'Tehanu', tags: ['fantasy'], editor: none },
          { title: 'Notes', tags: [], editor: none },
        ],
        rest: [2, 3],
        years: [1971, 1990, null],
        editors: ['Iain', null],
      },
      {
        dearest: [
          { title: 'Excess', tags: ['sf'], editor: ursula },
          { title: 'Matter', tags: ['sf'], editor: none },
        ],
        rest: [5],
        years: [1996, 2008],
        editors: ['Ursula', null],
      },
      { dearest: [], rest: [], years: [], editors: [] },
    ]);
    expect(await db.sent(() => query.all())).toHaveLength(1);
    const [[lathe]] = await query.select((a) => a.books).all();
    expect(lathe).toBe(await db.session.get(Book, 1));
  });

  test('any name can be selected, "__proto__" too, and none reaches the SQL', async () => {
    const { session } = await openShelf(engine);
    const names = ['__proto__', 'constructor', 'a"; --'];
    const query = session
      .query(Book)
      .where({ id: 1 })
      .select((b) => Object.fromEntries(names.map((name) => [name, { title: b.title }])));
    for (const row of [await query.one(), await from(query).one()]) {
      expect(Object.entries(row)).toEqual(names.map((name) => [name, { title: 'Lathe' }]));
      expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
    }
    expect(query.toSql().sql).not.toMatch(/proto|--/);
  });

  test('distinct drops repeats, and sorts only by what is selected', async () => {
    const db = await openShelf(engine);
    const editors = db.session
      .query(Book)
      .select((b) => b.editor.name)
      .distinct();
    await expectSameRows(db, editors, 'select distinct name from book left join author a on a.id = editor_id');
    expect(await editors.orderBy((b) => b.editor.name).all()).toEqual(['Iain', 'Ursula', null]);
    await expect(editors.orderBy((b) => b.id).all()).rejects.toThrow(/only by what is selected/);
    expect(await editors.select((b) => b.author).count()).toBe(2);
  });

  test('toMap keys the results, and neither loses nor adds one', async () => {
    const { session } = await openShelf(engine);
    const books = session.query(Book).orderBy((b) => b.id);
    expect((await books.toMap()).get(4)).toBe(await session.get(Book, 4));
    const years = books.limit(3).select((b) => b.year);
    expect([...(await years.toMap((b) => b.title.lower()))]).toEqual([
      ['lathe', 1971],
      ['tehanu', 1990],
      ['notes', null],
    ]);
    await expect(books.toMap((b) => b.price)).rejects.toThrow(/same key/);
    const prices = session
      .query(Book)
      .select((b) => b.price)
      .distinct();
    expect((await prices.toMap((b) => b.price.times(2))).size).toBe(4);
    await expect(prices.toMap()).rejects.toThrow(/only by what is selected/);
  });

  test('a function of a row applies through relations, and to any entity with its properties', async () => {
    const { session, ids } = await openShelf(engine);
    const short = (row: Row<{ name: string }>) => row.name.length().lte(4);
    const shout = (row: Row<{ name: string }>) => row.name.upper();
    expect(await ids((b) => short(b.author))).toEqual([4, 5]);
    expect(await ids((b) => short(b.editor))).toEqual([1]);
    expect(await ids((b) => b.tags.every(short))).toEqual([3, 4, 5]);
    expect(await session.query(Tag).where(short).select(shout).all()).toEqual(['SF']);
    const editors = session.query(Book).select((b) => shout(b.editor));
    expect(await editors.orderBy((b) => b.id).all()).toEqual(['IAIN', null, null, 'URSULA', null]);
  });

  test('filters, includes, lists, joins and groups work together', async () => {
    const { session } = await openShelf(engine);
    const recent = (b: Row<Book>) => b.year.gte(2000);
    const form: { title?: string } = { title: 'matt' };
    const books = session
      .query(Book)
      .where((b) =>
        and(
          recent(b),
          b.author.name.startsWith('I'),
          b.tags.some((t) => t.name.eq('sf')),
        ),
      )
      .whereIf(form.title, (b, title) => b.title.contains(title, { ignoreCase: true }))
      .include({ author: true, tags: true })
      .orderBy((b) => [b.year.desc(), b.title.asc()])
      .limit(20);
    expect(await books.all()).toMatchObject([{ title: 'Matter', author: { name: 'Iain' }, tags: [{ name: 'sf' }] }]);
    expect(await books.offset(40).all()).toEqual([]);

    const rows = await session
      .query(Author)
      .where((a) => a.books.some(recent))
      .select((a) => ({
        name: a.name.upper(),
        count: a.books.count(),
        latest: a.books
          .orderBy((b) => b.year.desc())
          .limit(3)
          .select((b) => b.title),
      }))
      .all();
    expect(rows).toEqual([{ name: 'IAIN', count: 2, latest: ['Matter', 'Excess'] }]);

    await session.query(Book).allRows().update({ year: 2000 });
    const totals = await session
      .query(Book)
      .join(Author, (b, a) => b.author.id.eq(a.id))
      .where((b) =>
        b.price.gt(
          from(Book)
            .where((o) => o.year.eq(b.year))
            .select((o) => o.price.avg()),
        ),
      )
      .groupBy((_, a) => a.name)
      .having((b) => b.price.sum().gt('50'))
      .select((b, a) => ({ name: a.name, total: b.price.sum() }))
      .all();
    expect(totals).toEqual([{ name: 'Ursula', total: '84.30' }]);
  });

  test('a selection or an argument that would be misread is refused', async () => {
    const db = await openShelf(engine);
    // biome-ignore lint/suspicious/noExplicitAny: calls from plain JavaScript
    const books: any = db.session.query(Book);
    const calls = [
      () => books.select('title'),
      () => books.select(() => ({})),
      () => books.select(() => undefined),
      () => books.select((b: Book) => [b.id]),
      () => books.select((b: Book) => ({ ...b })),
      () => books.select(async (b: Book) => b.id),
      () => books.select((b: Book) => b.id).include({ tags: true }),
      () => books.distinct((b: Book) => b.year),
      () => books.orderBy((b: Book) => b.year, 'desc'),
      () => books.whereIf(1, { id: 1 }),
    ];
    const sent = await db.sent(async () => {
      for (const call of calls) await expect(async () => call().all(), String(call)).rejects.toThrow(QueryError);
    });
    expect(sent).toEqual([]);
  });
});
