import { and, caseWhen, coalesce, concat, count, from, type Row } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book } from '../support/library.js';
import { expectSameRows } from './same-rows.js';
import { Folder, openStaff } from './staff.js';

onEachEngine('grouping', (engine) => {
  test('groups by a column, a row or a relation, and having filters the groups', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const perAuthor = 'select name, count(*) from book join author a on a.id = author_id group by name';
    await expectSameRows(
      db,
      books.groupBy((b) => b.author).select((b) => ({ name: b.author.name, n: count() })),
      perAuthor,
    );
    await expectSameRows(
      db,
      books
        .join((b) => b.author)
        .groupBy((b) => b.author)
        .having(() => count().gt(2))
        .select((_, a) => ({ name: a.name, n: count() })),
      `${perAuthor} having count(*) > 2`,
    );
    await expectSameRows(
      db,
      db.session
        .query(Author)
        .leftJoin((a) => a.books)
        .groupBy((a) => a)
        .select((a, b) => ({
          name: a.name,
          n: b.id.count(),
          titles: a.books
            .orderBy((o) => o.id)
            .limit(1)
            .count(),
        })),
      'select name, count(b.id) as n, count(distinct author_id) from author a left join book b on a.id = author_id group by name',
    );
    await expectSameRows(
      db,
      books.where({ id: 0 }).select(() => count()),
      'select count(*) from book where id = 0',
    );
    await expectSameRows(
      db,
      books.having(() => count().gt(5)).select(() => count()),
      'select count(*) from book having count(*) > 5',
    );
    await expectSameRows(
      db,
      books.groupBy((b) => b.year).select((b) => b.id.max().notNull()),
      'select max(id) from book group by year',
    );
    const dated = books.where((b) => b.year.isNotNull()).groupBy((b) => b.year);
    expect(await dated.select((b) => b.year.notNull()).all()).toHaveLength(4);
  });

  test('groups by the whole row of a subquery', async () => {
    const db = await openShelf(engine);
    const rows = from(db.session.query(Book).select((b) => ({ author: b.author, editor: b.editor.id })));
    await expectSameRows(
      db,
      rows.groupBy((r) => r).select((r) => ({ name: r.author.name, editor: r.editor, n: count() })),
      'select name, editor_id, count(*) from book join author a on a.id = author_id group by 1, 2',
    );
  });

  test('groups by a relation with a composite key', async () => {
    const db = await openStaff(engine);
    await expectSameRows(
      db,
      db.session
        .query(Folder)
        .groupBy((f) => f.parent)
        .select((f) => ({ name: f.parent.name, n: count() })),
      'select p.name, count(*) from folder f left join folder p on p.tenant = f.tenant and p.id = f.parent_id group by 1',
    );
  });

  test('an expression with bound values is grouped, selected, filtered and sorted', async () => {
    const db = await openShelf(engine);
    const expressions = [
      [(b: Row<Book>) => coalesce(b.year, 0).mod(2), 'coalesce(year, 0) % 2'],
      [(b: Row<Book>) => concat(b.title.substring(1, 1), '.'), "substr(title, 1, 1) || '.'"],
      [(b: Row<Book>) => caseWhen(b.id.in([1, 2]), 'x').else('y'), "case when id < 3 then 'x' else 'y' end"],
      [(b: Row<Book>) => b.tags.count((t) => t.id.gt(0)), '(select count(*) from book_tags where book_id = book.id)'],
    ] as [(b: Row<Book>) => Row<Book>['year'], string][];
    for (const [expression, sql] of expressions) {
      const sorted = db.session.query(Book).orderBy(expression);
      await expectSameRows(
        db,
        sorted
          .groupBy(expression)
          .having((b) => and(expression(b).isNotNull(), count().gt(0)))
          .select((b) => ({ key: expression(b), n: count() })),
        `select ${sql} as k, count(*) from book group by 1`,
      );
      await expectSameRows(db, sorted.select(expression).distinct(), `select distinct ${sql} from book`);
    }
  });

  test('a value that differs within a group is refused, wherever it stands', async () => {
    const db = await openShelf(engine);
    const grouped = db.session.query(Book).groupBy((b) => b.author);
    const counted = grouped.select(() => count());
    const queries = [
      grouped,
      grouped.select((b) => b.title),
      grouped.select((b) => b.editor.name),
      grouped.select((b) => b.tags.count()),
      grouped.select((b) => b.tags),
      counted.orderBy((b) => b.title),
      counted.having((b) => b.year.gt(0)),
      db.session.query(Book).select((b) => ({ title: b.title, n: count() })),
      db.session
        .query(Book)
        .groupBy((b) => b.year.plus(1))
        .select((b) => from(Book).where((o) => o.year.eq(b.year.plus(1)))),
    ];
    const sent = await db.sent(async () => {
      for (const query of queries) await expect(query.all()).rejects.toThrow(/A group can have several values/);
      await expect(counted.where(() => count().gt(1)).all()).rejects.toThrow(/use having/);
      const constant = db.session.query(Book).select(() => 1);
      await expect(constant.having(() => count().gt(1)).all()).rejects.toThrow(/all rows are one group/);
    });
    expect(sent).toEqual([]);
  });
});
