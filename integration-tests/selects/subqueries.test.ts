import { all, and, any, count, exists, from, not, QueryError, type Row, same } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book } from '../support/library.js';
import { expectSameRows } from './same-rows.js';
import { Folder, openStaff } from './staff.js';

const COMPARISONS = {
  eq: (a: number, b: number) => a === b,
  gt: (a: number, b: number) => a > b,
  gte: (a: number, b: number) => a >= b,
  lt: (a: number, b: number) => a < b,
  lte: (a: number, b: number) => a <= b,
};

onEachEngine('subqueries', (engine) => {
  test('any, all and their complements hold over empty subqueries and ones with nulls', async () => {
    const db = await openShelf(engine);
    const rows = (await db.rows('select id, year from book order by id')) as { id: number; year: number | null }[];
    for (const column of ['id', 'year'] as const)
      for (const chosen of [[], [2], [3], [2, 3], [2, 4]])
        for (const [name, compare] of Object.entries(COMPARISONS)) {
          const method = name as 'gt';
          const others = rows.filter(({ id }) => chosen.includes(id)).map((row) => row[column]);
          const subquery = from(Book)
            .where((b) => b.id.in(chosen))
            .select((b) => b[column]);
          const holds = (a: number | null) => (b: number | null) => a !== null && b !== null && compare(a, b);
          const found = await db.session
            .query(Book)
            .orderBy((b) => b.id)
            .select((b) => {
              const value = b[column] as Row<Book>['year'];
              const [some, every] = [value[method](any(subquery)), value[method](all(subquery))];
              return { some, every, none: not(some), notEvery: not(every) };
            })
            .all();
          const expected = rows.map((row) => {
            const [some, every] = [others.some(holds(row[column])), others.every(holds(row[column]))];
            return { some, every, none: !some, notEvery: !every };
          });
          expect(found, `${column} ${name} ${chosen}`).toEqual(expected);
        }
  });

  test('notIn is the complement of in, though the subquery holds a null', async () => {
    const { ids } = await openShelf(engine);
    const years = from(Book)
      .where((b) => b.id.in([2, 3]))
      .select((b) => b.year);
    expect(await ids((b) => b.year.in(years))).toEqual([2]);
    expect(await ids((b) => b.year.notIn(years))).toEqual([1, 3, 4, 5]);
    expect(await ids((b) => b.year.ne(all(years)))).toEqual([1, 3, 4, 5]);
    expect(await ids((b) => b.year.notIn(years.limit(0)))).toEqual([1, 2, 3, 4, 5]);
    expect(await ids((b) => b.price.gte(all(from(Book).select((o) => o.price.plus(0)))))).toEqual([2]);
    const first = from(Author)
      .distinct()
      .orderBy((a) => a.name)
      .limit(1);
    expect(await ids((b) => b.editor.in(first))).toEqual([1]);
    expect(await ids((b) => b.editor.notIn(first))).toEqual([2, 3, 4, 5]);
  });

  test('a relation with a composite key is compared with a subquery', async () => {
    const db = await openStaff(engine);
    const roots = from(Folder).where({ name: 'root' });
    const names = db.session.query(Folder).select((f) => f.name);
    expect(await names.where((f) => f.parent.in(roots)).all()).toEqual(['docs']);
    await expectSameRows(
      db,
      names.where((f) => f.parent.notIn(roots)),
      "select name from folder where name <> 'docs'",
    );
  });

  test('a subquery stands in select, from, where, on and order by, and reads the outer row', async () => {
    const db = await openShelf(engine);
    const authors = db.session.query(Author);
    const booksOf = (a: Row<Author>) => from(Book).where((b) => same(b.author, a));
    const lastYear = (a: Row<Author>) => booksOf(a).select((b) => b.year.max());
    const last = '(select max(year) from book where author_id = a.id)';
    await expectSameRows(
      db,
      authors.orderBy(lastYear).select((a) => ({ name: a.name, last: lastYear(a).scalar() })),
      `select name, ${last} from author a`,
    );
    await expectSameRows(
      db,
      authors.where((a) => not(exists(booksOf(a)))).select((a) => a.name),
      'select name from author where id not in (select author_id from book)',
    );
    await expectSameRows(
      db,
      authors.leftJoin(Book, (a, b) => and(same(b.author, a), b.year.eq(lastYear(a)))).select((_, b) => b.title),
      `select title from author a left join book b on b.author_id = a.id and b.year = ${last}`,
    );
    const counts = db.session
      .query(Book)
      .groupBy((b) => b.author)
      .select((b) => ({ author: b.author, n: count() }));
    await expectSameRows(
      db,
      from(counts)
        .where((c) => c.author.books.some({ title: 'Notes' }))
        .select((c) => ({ name: c.author.name, n: c.n })),
      'select name, (select count(*) from book where author_id = a.id) from author a where id = 1',
    );
    await expectSameRows(
      db,
      authors
        .where((a) =>
          a.books
            .orderBy((b) => b.id)
            .limit(2)
            .some({ title: 'Notes' }),
        )
        .select((a) => a.id),
      'select id from author where 1 = 0',
    );
  });

  test('a scalar subquery gives null for no row, and fails for several', async () => {
    const { session } = await openShelf(engine);
    const titles = (pattern: string) =>
      session
        .query(Author)
        .orderBy((a) => a.id)
        .select((a) =>
          a.books
            .where((b) => b.title.like(pattern))
            .select((b) => b.title)
            .scalar(),
        )
        .all();
    expect(await titles('M%')).toEqual([null, 'Matter', null]);
    await expect(titles('%')).rejects.toThrow(/several rows|more than one row/i);
  });

  test("an aggregate in a subquery cannot merge the outer query's rows", async () => {
    const { session } = await openShelf(engine);
    const query = session.query(Author).select((a) => a.books.select(() => a.id.max()).scalar());
    await expect(query.all()).rejects.toThrow(QueryError);
  });
});
