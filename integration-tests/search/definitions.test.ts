import { count, from, MappingError, QueryError, rowNumber, sql } from 'tenon-orm';
import { defineSearch } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, bookSearch, CODE, idsOf, Level, openShop, problemsOf, Shelf } from './shop.js';

onEachEngine('the fields of a search', (engine) => {
  test('give the values of their properties, and no others', async () => {
    const { base } = await openShop(engine);
    expect(await bookSearch.run(base, { pageSize: 1 })).toEqual({
      total: 6,
      pages: 6,
      items: [
        {
          id: 1,
          title: 'Dune',
          year: 1965,
          price: '9.50',
          sold: 9007199254740993n,
          rating: 4.5,
          inPrint: true,
          status: 'out',
          level: Level.Easy,
          addedAt: new Date('2026-03-28T22:59:59.999Z'),
          released: '1965-08-01',
          opens: '09:30:00',
          code: CODE,
          details: { pages: 412 },
          keywords: ['a', 'b'],
          cover: new Uint8Array([1, 255]),
          site: new URL('https://example.com/dune'),
          author: 'Ann',
          editor: "Bob O'Neil",
          tags: ['sf', 'old'],
          tagCount: 2,
          isModern: false,
          byline: 'Dune by Ann',
        },
      ],
    });
  });

  test('may be computed, or lead through a relation that a row lacks', async () => {
    const shop = await openShop(engine);
    await shop.expectFound([
      ['author = Ann', [1, 2]],
      ['editor is null', [2, 4, 5]],
      ['editor = Ann or year = 0', [3, 5]],
      ['editor != Ann', [1, 2, 4, 5, 6]],
      ['tagCount >= 1', [1, 2, 4]],
      ['isModern = false', [1, 3, 5]],
      ['byline endsWith "more by Bob O\'Neil"', [4]],
    ]);
    expect(await shop.found({ orderBy: 'tagCount desc, isModern, id' })).toEqual([1, 2, 4, 3, 5, 6]);
  });

  test('match a collection where some member does, and give each row once', async () => {
    const shop = await openShop(engine);
    await shop.expectFound([
      ['tags = sf', [1, 2]],
      ['tags in (sf, old)', [1, 2, 4]],
      ['tags = sf and tags = old', [1]],
      ['tags != sf', [3, 4, 5, 6]],
      ['tags not in (sf, old)', [3, 5, 6]],
      ['tags is null', [3, 5, 6]],
      ['tags is not null', [1, 2, 4]],
      ['tags in (old, null)', [1, 3, 4, 5, 6]],
      ['tags in ()', []],
      ['tags startsWith O ignore case', [1, 4]],
    ]);
    const authors = defineSearch(Author, {
      fields: {
        id: true,
        years: (a) => a.books.orderBy((b) => b.id).select((b) => b.year),
        editors: (a) => a.books.where({ shop: 1 }).select((b) => b.editor.name),
        added: (a) => a.books.select((b) => b.addedAt),
      },
    });
    const all = shop.session.query(Author);
    // No one book of Ann's lies between these years, though she has one on each side.
    expect(idsOf(await authors.run(all, { where: 'years between 1966 and 1969' }))).toEqual([]);
    expect(idsOf(await authors.run(all, { where: 'editors = Ann' }))).toEqual([2]);
    expect(idsOf(await authors.run(all, { where: 'added = 2026-03-28' }))).toEqual([1]);
    expect((await authors.run(all, { where: 'years > 2000', select: 'years' })).items).toEqual([
      { years: [null, 2001] },
    ]);
  });

  test('can be listed by name', async () => {
    const { base } = await openShop(engine);
    const search = defineSearch(Book, { fields: ['title', 'author.name'] });
    const page = await search.run(base, { where: 'author.name = Ann and title = Dune' });
    expect(page.items).toEqual([{ title: 'Dune', 'author.name': 'Ann' }]);
  });

  test('can be limited to filtering, sorting or selecting', async () => {
    const { base } = await openShop(engine);
    const search = defineSearch(Book, {
      fields: {
        id: true,
        author: { only: 'filter', value: (b) => b.author.name },
        price: { only: 'sort' },
        title: { only: ['select'] },
      },
    });
    const page = await search.run(base, { where: 'author = Ann', orderBy: 'price' });
    expect(page.items).toEqual([
      { id: 2, title: '50% off_peak' },
      { id: 1, title: 'Dune' },
    ]);
    expect(idsOf(await search.run(base, { search: 'dune' }))).toEqual([]);
    const problems = await problemsOf(() =>
      search.run(base, { select: 'author', where: 'title = Dune or price > 1', orderBy: 'title' }),
    );
    expect(problems.map(({ message }) => message)).toEqual([
      '"author" cannot be selected. Use one of: id, title.',
      '"title" cannot be used in a condition. Use one of: id, author.',
      '"price" cannot be used in a condition. Use one of: id, author.',
      '"title" cannot be sorted by. Use one of: id, price.',
    ]);
  });

  test('can ignore case, keep spaces, and take part in a term without being text', async () => {
    const { base } = await openShop(engine);
    const search = defineSearch(Book, {
      fields: { id: true, title: { ignoreCase: true, trim: false }, year: { searchable: true } },
    });
    const found = async (request: object) => idsOf(await search.run(base, request));
    expect(await found({ where: 'title in (DUNE, "50_ off_peak", "5%")' })).toEqual([1]);
    expect(await found({ where: { field: 'title', value: 'DUNE', ignoreCase: false } })).toEqual([]);
    expect(await found({ where: 'title contains "e "' })).toEqual([4]);
    expect(await found({ search: '1970' })).toEqual([2, 6]);
    expect(await found({ search: 'peak' })).toEqual([2]);
  });

  test("that cannot stand in a condition are the programmer's mistake, and not the client's", async () => {
    const { base } = await openShop(engine);
    const search = defineSearch(Book, { fields: { id: true, place: (b) => rowNumber({ orderBy: b.price }) } });
    await expect(search.run(base, { where: 'place = 1' })).rejects.toThrow(QueryError);
  });

  test('that the mapping cannot give are named together', async () => {
    const { base } = await openShop(engine);
    const fields = {
      titel: true,
      author: true,
      raw: () => sql`1`,
      details: { only: 'sort' },
      cover: { searchable: true },
      id: true,
    } as const;
    // @ts-expect-error: a program without types gets this far
    const error = await failureOf(() => defineSearch(Book, { fields }).run(base, {}));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.problems).toEqual(
      [/"titel".*title/, /"author".*relation/, /"raw".*needs a type/, /"details".*sorted/, /"cover".*searchable/].map(
        (text) => expect.stringMatching(text),
      ),
    );
  });
});

onEachEngine('the base query of a search', (engine) => {
  test('may read a view with no key', async () => {
    const { session, rows } = await openShop(engine);
    const search = defineSearch(Shelf, { fields: ['shop', 'books'] });
    const page = await search.run(session.query(Shelf), { where: 'books > 1', orderBy: 'books' });
    expect(page.items).toEqual(await rows('select shop, books from shelf order by books'));
    expect(await problemsOf(() => search.run(session.query(Shelf), { after: null }))).toEqual([
      { path: 'after', message: 'These results cannot be read by cursor. Ask for a numbered page.' },
    ]);
  });

  test('may have joins, whose rows the fields get', async () => {
    const { session, rows } = await openShop(engine);
    const pairs = from(Author).leftJoin(
      (a) => a.books,
      (_, b) => b.year.gte(1970),
    );
    const search = defineSearch(pairs, { fields: { name: true, book: (_, b) => b.id } });
    const page = await search.run(session.query(pairs), { where: 'name != Ann', orderBy: 'book desc' });
    expect(page.items).toEqual(
      await rows(
        `select a.name, b.id as book from author a left join book b on b.author_id = a.id and b.year >= 1970 where a.name <> 'Ann' order by b.id desc`,
      ),
    );
    expect(page.total).toBe(2);
  });

  test('may have joins and a selection that no field uses', async () => {
    const { base } = await openShop(engine);
    const request = { where: 'year > 0', select: 'id' };
    const joined = base.join((b) => b.author).where((_, a) => a.name.eq('Ann'));
    expect((await bookSearch.run(joined, request)).items).toEqual([{ id: 1 }, { id: 2 }]);
    expect(
      (
        await bookSearch.run(
          joined.select((b) => b.secretCost),
          request,
        )
      ).items,
    ).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('gives the order where a request has none, and breaks its ties', async () => {
    const { base } = await openShop(engine);
    const newest = base.orderBy((b) => b.id.desc());
    expect(idsOf(await bookSearch.run(newest, {}))).toEqual([6, 5, 4, 3, 2, 1]);
    expect(idsOf(await bookSearch.run(newest, { orderBy: 'inPrint' }))).toEqual([5, 2, 6, 4, 3, 1]);
  });

  test('keeps its limit, so that a condition lets no other row in, and its order', async () => {
    const { base } = await openShop(engine);
    const dearest = base.orderBy((b) => [b.price.desc(), b.id.desc()]).limit(3);
    expect(idsOf(await bookSearch.run(dearest, {}))).toEqual([3, 6, 4]);
    expect(idsOf(await bookSearch.run(dearest, { where: 'year > 0 or author = Ann' }))).toEqual([6, 4]);
    expect(idsOf(await bookSearch.run(dearest, { where: 'tags = old' }))).toEqual([4]);
  });

  test('is searched by its results where it has groups', async () => {
    const { base } = await openShop(engine);
    const totals = base.groupBy((b) => b.inPrint).select((b) => ({ inPrint: b.inPrint, books: count() }));
    const search = defineSearch(from(totals), { fields: ['inPrint', 'books'] });
    expect((await search.run(from(totals), { where: 'books > 2' })).items).toEqual([{ inPrint: true, books: 4 }]);
    const error = await failureOf(() => bookSearch.run(totals, {}));
    expect(error).toBeInstanceOf(QueryError);
    expect(error.message).toContain('Pass from(thatQuery)');
  });

  test('is refused where it has includes, or is no query', async () => {
    const { base } = await openShop(engine);
    await expect(bookSearch.run(base.include({ tags: true }), {})).rejects.toThrow('Remove include()');
    const error = await failureOf(() => bookSearch.run(Book as never, {}));
    expect(error.message).toMatch(/^A search runs inside a query, such as session.query\(Book\)/);
  });
});

test.each([
  [{ fields: [] }, /no fields/],
  [undefined, /no fields/],
  [{ fields: 'title' }, /"fields" is an object/],
  [{ fields: { id: { only: 'filter' } } }, /No field can be selected/],
  [{ fields: ['id'], maxPagesize: 5 }, /Did you mean maxPageSize/],
  [{ fields: ['id'], pageSize: 20, maxPageSize: 10 }, /"pageSize" is from 1/],
  [{ fields: ['id'], maxDepth: 201 }, /at most 200/],
  [{ fields: ['id'], timeZone: 'Mars/Olympus' }, /time zone is unknown/],
  [{ fields: ['inPrint', 'in_print'] }, /told apart by name/],
  [{ fields: { id: { label: 'Title' }, title: true } }, /told apart by label/],
  [{ fields: { 'first name': true } }, /name is a word/],
  [{ fields: { id: { only: 'show' } } }, /"only" takes/],
  [{ fields: { id: { lable: 'Key' } } }, /Did you mean label/],
  [{ fields: { id: false } }, /The field "id"/],
  [{ fields: { id: null } }, /The field "id"/],
  [{ fields: { id: undefined } }, /The field "id"/],
])('the definition %j is refused', async (options, message) => {
  const error = await failureOf(() => defineSearch(Book, options as never));
  expect(error).toBeInstanceOf(MappingError);
  expect(error.message).toMatch(message);
});
