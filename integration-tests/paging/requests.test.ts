import { count, cte, from, QueryError, random, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { failureOf, open } from '../support/database.js';
import { onEachEngine, sqliteEngine } from '../support/engines.js';
import { Author, Book } from '../support/library.js';
import { sampleOf, sampleTable } from '../values/sample.js';
import { byCursor, byNumber } from './pages.js';

onEachEngine('a numbered page', (engine) => {
  test('has totals, and counts only where the page cannot tell them', async () => {
    const db = await openShelf(engine);
    const ids = db.session.query(Book).select((b) => b.id);
    const most = Number.MAX_SAFE_INTEGER;
    const cases = [
      [ids, 1, 2, { items: [1, 2], total: 5, pages: 3 }, 2],
      [ids, 3, 2, { items: [5], total: 5, pages: 3 }, 1],
      [ids, 4, 2, { items: [], total: 5, pages: 3 }, 2],
      [ids, 1, 5, { items: [1, 2, 3, 4, 5], total: 5, pages: 1 }, 2],
      [ids, 1, most, { items: [1, 2, 3, 4, 5], total: 5, pages: 1 }, 1],
      [ids, 2 ** 31, 2, { items: [], total: 5, pages: 3 }, 2],
      [ids, most, most, { items: [], total: 5, pages: 1 }, 2],
      [ids.where({ id: 9 }), 1, 2, { items: [], total: 0, pages: 0 }, 1],
    ] as const;
    for (const [query, page, pageSize, expected, statements] of cases) {
      const sent = await db.sent(async () => expect(await query.page({ page, pageSize })).toEqual(expected));
      expect(sent).toHaveLength(statements);
    }
  });

  test('refuses a bad number, size or option, and a limit of its own, before anything is sent', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const sent = await db.sent(async () => {
      for (const bad of [
        0,
        -1,
        1.5,
        Number.NaN,
        Infinity,
        2 ** 53,
        '1',
        '1; --',
        1n,
        null,
        undefined,
        [1],
        {},
      ] as never[]) {
        await expect(books.page({ page: bad, pageSize: 1 })).rejects.toThrow(/^page takes a whole number, 1 or more/);
        await expect(books.page({ page: 1, pageSize: bad })).rejects.toThrow(/^pageSize takes a whole number/);
        await expect(books.cursorPage({ pageSize: bad })).rejects.toThrow(/^pageSize takes a whole number/);
        await expect(books.page(bad)).rejects.toThrow(QueryError);
        await expect(books.cursorPage(bad)).rejects.toThrow(QueryError);
      }
      await expect(books.page(2 as never)).rejects.toThrow('with { page, pageSize }, but got a number');
      await expect(books.cursorPage({ aftr: 'x', pageSize: 1 } as never)).rejects.toThrow('Did you mean after?');
      await expect(books.limit(3).page({ page: 1, pageSize: 1 })).rejects.toThrow('its own limit');
      await expect(books.offset(1).cursorPage({ pageSize: 1 })).rejects.toThrow('its own limit');
    });
    expect(sent).toEqual([]);
  });
});

onEachEngine('a cursor', (engine) => {
  test('skips and repeats nothing when rows come and go, its own row included', async () => {
    const db = await openShelf(engine);
    const titles = () =>
      db.orm
        .session()
        .query(Book)
        .orderBy('price')
        .select((b) => b.title);
    const first = await titles().cursorPage({ pageSize: 3 });
    await db.run(`delete from book where title = 'Notes';
      insert into book (title, price, version, author_id) values ('Before', 1, 1, 1), ('Tied', 13.4, 1, 1)`);

    expect(first.items).toEqual(['Lathe', 'Matter', 'Notes']);
    expect(first.next).toMatch(/^[\w.-]+$/);
    expect(await titles().cursorPage({ after: first.next, pageSize: 9 })).toEqual({
      items: ['Excess', 'Tied', 'Tehanu'],
      next: null,
    });
    await db.run("delete from book_tags; delete from book where title <> 'Lathe'");
    expect(await titles().cursorPage({ after: first.next, pageSize: 9 })).toEqual({ items: [], next: null });
  });

  test('costs one statement with no offset, and two where the page reaches the nulls', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const byPrice = await db.sent(() => byCursor(books.orderBy('price'), 2));

    expect(byPrice).toHaveLength(3);
    expect(byPrice.join()).not.toContain('offset');
    expect(await db.sent(() => byCursor(books.orderBy('year'), 3))).toHaveLength(3);
  });

  test('is refused when damaged, made up, or from another query', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const since = (year: number) => books.where((b) => b.year.gt(year));
    const query = since(1900).orderBy('title');
    const good = (await query.cursorPage({ pageSize: 1 })).next as string;
    const others = [
      since(1901).orderBy('title'),
      since(1900).orderBy('title', 'desc'),
      since(1900).orderBy('author.name'),
      books.orderBy('title'),
      query.select((b) => b.id),
      db.session.query(Author).orderBy('name'),
    ];
    const cursors: unknown[] = [
      ...[...good].flatMap((letter, i) => [
        good.slice(0, i),
        `${good.slice(0, i)}${letter === 'A' ? 'B' : 'A'}${good.slice(i + 1)}`,
      ]),
      ...[`${good}.`, `${good} `, 'null', 'undefined', '\0', "'; --", 'W10.', 'x'.repeat(1e6)],
      ...[0, 1, true, false, 1n, Symbol('cursor'), [good], { toString: () => good }, Object.create(null), () => good],
    ];
    for (const other of others) cursors.push((await other.cursorPage({ pageSize: 1 })).next);

    const sent = await db.sent(async () => {
      for (const after of cursors) {
        const error = await failureOf(() => query.cursorPage({ after: after as string, pageSize: 1 }));
        expect(error).toBeInstanceOf(QueryError);
        expect(error.message).toMatch(/^The cursor is damaged/);
      }
    });
    expect(sent).toEqual([]);
    expect((await query.include({ tags: true }).cursorPage({ after: good, pageSize: 1 })).items[0].title).toBe('Lathe');
  });

  test('is refused for rows that may be alike, and for an order that does not last', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const drawn = books.select((b) => ({ id: b.id, lot: random() }));
    const refused = [
      [books.unionAll(books), 'may be alike'],
      [db.session.query(from(sql`select id from book`, { id: 'integer' })), 'may be alike'],
      [books.select(() => count()), 'single total'],
      [books.orderBy(random), 'Random order'],
      [books.orderBy(() => sql`random()`), 'Random order'],
      [from(drawn).orderBy('lot'), 'Random order'],
      [cte(drawn).orderBy((row) => row.lot.times(2)), 'Random order'],
      [
        books.orderBy((b) =>
          b.tags
            .orderBy(random)
            .limit(1)
            .select((t) => t.name)
            .scalar(),
        ),
        'Random order',
      ],
    ] as const;
    const sent = await db.sent(async () => {
      for (const [query, message] of refused) await expect(query.cursorPage({ pageSize: 1 })).rejects.toThrow(message);
    });

    expect(sent).toEqual([]);
    expect((await byCursor(from(drawn))).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5]);
  });

  test('is not given out for a stored value that does not fit its type', async () => {
    const Sample = sampleOf('integer');
    const db = await open(engine, [Sample], { ddl: sampleTable('double precision') });
    await db.run('insert into sample values (1, 1.5), (2, 2)');
    const ids = db.orm
      .session()
      .query(Sample)
      .select((s) => s.id);

    expect(await failureOf(() => ids.orderBy('value').cursorPage({ pageSize: 1 }))).toMatchObject({
      name: 'DataError',
      message: expect.stringContaining('Sample.value'),
    });
  });

  test('fails rather than lose a row, where a mapped key is not unique', async () => {
    const Sample = sampleOf('integer');
    const db = await open(engine, [Sample], { ddl: 'create table sample (id integer, value integer)' });
    await db.run('insert into sample values (1, 10), (1, 20), (2, 30)');
    const values = db.orm
      .session()
      .query(Sample)
      .select((s) => s.value);

    await expect(byCursor(values)).rejects.toThrow('a cursor cannot stand between them');
    expect(await byCursor(values.orderBy('value'))).toEqual([10, 20, 30]);
    expect(await byNumber(values.orderBy('value'))).toEqual([10, 20, 30]);
  });
});

test('on SQLite, a cursor seeks past the rows that tie with it', async () => {
  const db = await openShelf(sqliteEngine);
  await db.run('create index book_by_price on book (price)');
  const [, second] = await db.sent(() => byCursor(db.session.query(Book).orderBy('price'), 3));

  expect(await db.rows(`explain query plan ${second}`, 13.4, 3)).toMatchObject([
    { detail: expect.stringContaining('(price,rowid)>(?,?)') },
  ]);
});
