import { Repository, repositoryFor } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library, tag } from '../support/library.js';

class BookRepository extends repositoryFor(Book) {
  byAuthor(by: Author): Promise<Book[]> {
    return this.query().where({ author: by }).all();
  }
}

onEachEngine('a repository', (engine) => {
  async function start() {
    const db = await open(engine, library);
    await db.seed(author('Ann', [book('One', { year: 1990 }), book('Two', { year: 2010 })]));
    const session = db.orm.session();
    return { db, session, books: session.repository(BookRepository) };
  }

  test('reads through the identity map of its session', async () => {
    const { session, books } = await start();
    const one = await books.getOrThrow(1, { include: { author: true } });
    expect(await session.repository(Book).get(1)).toBe(one);
    expect(await books.findOne({ title: 'One' })).toBe(one);
    expect(await books.byAuthor(one.author)).toContain(one);
    expect([await books.get(9), await books.findOne({ title: 'None' })]).toEqual([null, null]);
    expect((await failureOf(() => books.getOrThrow(9))).code).toBe('NOT_FOUND');
  });

  test('takes an object, a callback or no filter', async () => {
    const { books } = await start();
    expect((await books.find((b) => b.year.gt(2000))).map((b) => b.title)).toEqual(['Two']);
    expect([(await books.find()).length, await books.count(), await books.count({ year: 1990 })]).toEqual([2, 2, 1]);
    expect([await books.exists(), await books.exists({ year: 1 })]).toEqual([true, false]);
  });

  test('refuses a filter that would match any row by accident, and sends nothing', async () => {
    const { db, books } = await start();
    const calls = [
      () => books.findOne({}),
      () => books.findOne({ year: null as never }),
      () => books.find(undefined as never),
      () => books.count({ title: undefined }),
    ];
    const sent = await db.sent(async () => {
      for (const call of calls) expect((await failureOf(call)).code).toBe('QUERY');
    });
    expect(sent).toEqual([]);
  });

  test('marks and flushes, and leaves the commit to the session', async () => {
    const { db, session, books } = await start();
    const three = book('Three', { author: session.reference(Author, 1) });
    books.save(three);
    books.remove(await books.find({ title: 'One' }));
    await books.flush();
    expect([three.id, await db.column('select title from book order by id')]).toEqual([3, ['One', 'Two']]);
    await session.commit();
    expect(await db.column('select title from book order by id')).toEqual(['Two', 'Three']);
  });

  test('refuses another entity, an unmapped class, and being made without a session', async () => {
    const { session, books } = await start();
    expect(() => books.save(tag('x') as never)).toThrow('A repository of Book was given an instance of Tag');
    expect(() => session.repository(class Stranger {})).toThrow('Stranger');
    expect(() => new Repository(Book, undefined as never)).toThrow('session.repository');
  });
});
