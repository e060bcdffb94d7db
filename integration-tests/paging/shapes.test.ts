import { count, cte, from, rank, recursive, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, Tag } from '../support/library.js';
import { byCursor, byNumber, expectPages } from './pages.js';

onEachEngine('pages of any query', (engine) => {
  test('hold projections that leave out the key and the sort values', async () => {
    const { session } = await openShelf(engine);
    const books = session.query(Book).orderBy('year');

    await expectPages(
      books.select((b) => b.author.name),
      ['Ursula', 'Ursula', 'Iain', 'Iain', 'Ursula'],
    );
    await expectPages(
      books.where((b) => b.id.lt(4)).select((b) => ({ book: { title: b.title }, tags: b.tags.select((t) => t.name) })),
      [
        { book: { title: 'Lathe' }, tags: ['sf', 'classic'] },
        { book: { title: 'Tehanu' }, tags: ['fantasy'] },
        { book: { title: 'Notes' }, tags: [] },
      ],
    );
  });

  test('hold each row of a join once', async () => {
    const db = await openShelf(engine);
    const authors = db.session.query(Author);

    await expectPages(
      authors
        .leftJoin((a) => a.books)
        .orderBy('name')
        .select((a, b) => ({ name: a.name, title: b.title })),
      await db.rows('select name, title from author a left join book b on author_id = a.id order by name, b.id'),
    );
    await expectPages(
      db.session
        .query(Book)
        .join((b) => b.tags)
        .select((b, t) => ({ title: b.title, name: t.name })),
      await db.rows(`select title, name from book b join book_tags on book_id = b.id join tag t on t.id = tag_id
        order by b.id, t.id`),
    );
    await expectPages(
      authors.fullJoin(Book, (a, b) => b.editor.id.eq(a.id)).select((a, b) => ({ name: a.name, title: b.title })),
      await db.rows(
        'select name, title from author a full join book b on editor_id = a.id order by a.id nulls last, b.id',
      ),
    );
    await expectPages(
      authors
        .crossJoin(Tag)
        .orderBy((_, t) => t.name.desc())
        .select((a) => a.id),
      [3, 2, 1, 3, 2, 1, 3, 2, 1],
    );
  });

  test('hold distinct results and groups', async () => {
    const { session } = await openShelf(engine);
    const books = session.query(Book);

    await expectPages(books.select((b) => b.price).distinct(), ['7.00', '9.99', '13.40', '84.30']);
    await expectPages(books.select((b) => b.editor.name).distinct(), ['Iain', 'Ursula', null]);
    await expectPages(
      books
        .select((b) => b.year.mod(5))
        .distinct()
        .orderBy((b) => b.year.mod(5).desc()),
      [null, 3, 1, 0],
    );
    await expectPages(
      books
        .groupBy((b) => b.editor.name)
        .orderBy(() => count())
        .select((b) => ({ name: b.editor.name, n: count() })),
      [
        { name: 'Iain', n: 1 },
        { name: 'Ursula', n: 1 },
        { name: null, n: 3 },
      ],
    );
    await expectPages(
      books
        .groupBy((b) => b.year.mod(5))
        .having((b) => b.price.sum().gt('10'))
        .orderBy((b) => b.price.sum().desc())
        .select((b) => b.price.sum()),
      ['84.30', '20.40', '13.40'],
    );
    await expectPages(
      books
        .groupBy((b) => b.author)
        .orderBy((b) => b.price.avg())
        .select((b) => b.author.name),
      ['Iain', 'Ursula'],
    );
    expect(await byNumber(books.select(() => count()))).toEqual([5]);
  });

  test('let a window see every row, also where it is raw SQL', async () => {
    const { session } = await openShelf(engine);
    const books = session.query(Book);

    await expectPages(
      books.select((b) => rank({ orderBy: b.price })),
      [1, 5, 3, 3, 2],
    );
    await expectPages(
      books.select((b) => b.id).orderBy((b) => rank({ orderBy: b.price }).desc()),
      [2, 4, 3, 5, 1],
    );
    await expectPages(
      books.select(() => sql`count(*) OVER ()`.as('integer')),
      [5, 5, 5, 5, 5],
    );
  });

  test('hold the results of set operations and of other queries', async () => {
    const { session } = await openShelf(engine);
    const books = session.query(Book);
    const years = books.select((b) => b.year);
    const cheap = books.where((b) => b.price.lt('10'));
    const prices = books.select((b) => ({ price: b.price }));

    await expectPages(years.union(years), [1971, 1990, 1996, 2008, null]);
    await expectPages(
      years.except(cheap.select((b) => b.year)).orderBy((year) => year.desc()),
      [null, 1996, 1990],
    );
    await expectPages(
      cheap
        .union(books.where({ id: 3 }))
        .orderBy('author.name')
        .select((b) => b.id),
      [5, 1, 3],
    );
    for (const query of [from(prices), cte(prices), from(from(prices).where((p) => p.price.gt('0')))]) {
      await expectPages(
        query.orderBy('price', 'desc').select((p) => p.price),
        ['84.30', '13.40', '13.40', '9.99', '7.00'],
      );
    }
    await expectPages(from(books.groupBy((b) => b.price).select(() => count())), [1, 1, 2, 1]);
    await expectPages(
      from(books.orderBy('title').limit(3)).select((b) => b.id),
      [1, 4, 5],
    );
    const start = books.where({ id: 1 }).select((b) => b.id);
    await expectPages(
      recursive(start, (found) => found.select((n) => n.mod(3).plus(1).notNull()), { distinct: true }),
      [1, 2, 3],
    );
    expect(await byNumber(years.unionAll(cheap.select((b) => b.year)), 2)).toEqual([
      1971,
      1971,
      1990,
      1996,
      2008,
      2008,
      null,
    ]);
  });

  test('count parents, load whole collections, and track only the entities of the page', async () => {
    const db = await openShelf(engine);
    const authors = db.session
      .query(Author)
      .where((a) => a.books.some({ price: '13.40' }))
      .include({ books: true });

    expect(await db.sent(() => authors.cursorPage({ pageSize: 1 }))).toHaveLength(2);
    expect(await db.sent(() => db.session.get(Author, 1))).toHaveLength(0);
    expect(await db.sent(() => db.session.get(Author, 2))).toHaveLength(1);
    for (const read of [byCursor, byNumber]) expect((await read(authors)).map((a) => a.books.length)).toEqual([3, 2]);
  });
});
