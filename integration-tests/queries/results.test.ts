import { from, NotFoundError, QueryError, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book } from '../support/library.js';
import { openShelf } from './shelf.js';

const keys = (books: { id: number }[]) => books.map(({ id }) => id);

onEachEngine('order and results', (engine) => {
  test('nulls sort last when ascending and first when descending, unless told otherwise', async () => {
    const books = (await openShelf(engine)).session.query(Book);
    expect(keys(await books.orderBy((b) => b.year).all())).toEqual([1, 2, 4, 5, 3]);
    expect(keys(await books.orderBy((b) => b.year.desc()).all())).toEqual([3, 5, 4, 2, 1]);
    expect(keys(await books.orderBy((b) => b.year.asc({ nulls: 'first' })).all())).toEqual([3, 1, 2, 4, 5]);
    expect(keys(await books.orderBy((b) => b.year.desc({ nulls: 'last' })).all())).toEqual([5, 4, 2, 1, 3]);
  });

  test('decimals sort by value, and a later orderBy breaks ties', async () => {
    const books = (await openShelf(engine)).session.query(Book);
    expect(
      keys(
        await books
          .orderBy((b) => b.price)
          .orderBy((b) => b.id.desc())
          .all(),
      ),
    ).toEqual([1, 5, 4, 3, 2]);
  });

  test('a sort goes through relations, and keeps rows that have none', async () => {
    const { session } = await openShelf(engine);
    expect(
      keys(
        await session
          .query(Book)
          .orderBy((b) => [b.editor.name, b.id])
          .all(),
      ),
    ).toEqual([1, 4, 2, 3, 5]);
    expect(
      keys(
        await session
          .query(Author)
          .orderBy((a) => a.books.count())
          .all(),
      ),
    ).toEqual([3, 2, 1]);
  });

  test('limit and offset bind all, first, count and exists alike', async () => {
    const books = (await openShelf(engine)).session.query(Book).orderBy((b) => b.id);
    const outcomes = async (query: typeof books) => [
      keys(await query.all()),
      (await query.first())?.id,
      await query.count(),
      await query.exists(),
    ];
    expect(await outcomes(books.limit(2).offset(1))).toEqual([[2, 3], 2, 2, true]);
    expect(await outcomes(books.offset(4))).toEqual([[5], 5, 1, true]);
    expect(await outcomes(books.offset(5))).toEqual([[], undefined, 0, false]);
    expect(await outcomes(books.limit(0))).toEqual([[], undefined, 0, false]);
  });

  test.each([-1, 1.5, '1; drop table book', Number.NaN, undefined])(
    'a limit or offset of %s is refused',
    async (count) => {
      const books = (await openShelf(engine)).session.query(Book);
      await expect(books.limit(count as number).all()).rejects.toThrow(QueryError);
      await expect(books.offset(count as number).all()).rejects.toThrow(QueryError);
    },
  );

  test('one() takes exactly one row, and firstOrThrow() at least one', async () => {
    const books = (await openShelf(engine)).session.query(Book);
    expect((await books.where({ title: 'Notes' }).one()).id).toBe(3);
    await expect(books.where({ title: 'None' }).one()).rejects.toThrow(NotFoundError);
    await expect(books.where({ title: 'None' }).firstOrThrow()).rejects.toThrow(NotFoundError);
    await expect(books.one()).rejects.toThrow(/Several rows of Book/);
  });

  test('a query is a value: deriving one, or editing its example, leaves it as it was', async () => {
    const { session } = await openShelf(engine);
    const example = { price: '13.40' };
    const base = session.query(Book).where(example);
    base.where({ id: 3 }).limit(1);
    example.price = '7';
    expect(await base.count()).toBe(2);
  });

  test('a query made by from() runs in any session, and not without one', async () => {
    const { orm } = await openShelf(engine);
    const recent = from(Book).where((b) => b.year.gt(1990));
    expect([await orm.session().query(recent).count(), await orm.session().query(recent).count()]).toEqual([2, 2]);
    await expect(recent.all()).rejects.toThrow(/session\.query/);
  });

  test('toSql() gives the statement that all() sends, and sends nothing', async () => {
    const { session, sent } = await openShelf(engine);
    const query = session.query(Book).where({ title: 'Notes' });
    expect(await sent(() => query.toSql())).toEqual([]);
    expect(query.toSql()).toEqual({ sql: (await sent(() => query.all()))[0], parameters: ['Notes'] });
  });

  test('a class that is no entity is named', async () => {
    const { session } = await openShelf(engine);
    expect((await failureOf(() => session.query(class Stranger {}).all())).message).toMatch(
      /Stranger is not an entity/,
    );
  });

  test('the sql tag quotes names and binds lists', async () => {
    const { session } = await openShelf(engine);
    const name = 'a "b" ?';
    const rows = await session.execute(
      sql`select ${7} / 2 as ${sql.identifier(name)}, title from book where id in (${sql.join([3, 9])})`,
    );
    expect(rows).toEqual([{ [name]: 3, title: 'Notes' }]);
  });
});
