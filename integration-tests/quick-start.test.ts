import { expect, test } from 'vitest';
import { open } from './support/database.js';
import { onEachEngine } from './support/engines.js';
import { Author, author, Book, book, library, tag } from './support/library.js';

onEachEngine('the quick start', (engine) => {
  test('a graph is saved, queried, edited and removed', async () => {
    const db = await open(engine, library);
    const sf = tag('sf');
    const ursula = author('Ursula', [book('Lathe', { year: 1971, tags: [sf] }), book('Tehanu', { tags: [sf] })]);
    await db.seed(ursula);
    expect([ursula.id, ursula.books.map((b) => [b.id, b.version])]).toEqual([
      1,
      [
        [1, 1],
        [2, 1],
      ],
    ]);

    const session = db.orm.session();
    const found = await session
      .query(Book)
      .where((b) => b.tags.some({ name: 'sf' }))
      .include({ author: true, tags: true })
      .orderBy((b) => b.year.desc())
      .all();
    expect(found.map((b) => [b.title, b.author.name, b.tags.length])).toEqual([
      ['Tehanu', 'Ursula', 1],
      ['Lathe', 'Ursula', 1],
    ]);

    for (const edited of found) edited.title += '!';
    await session.commit();
    expect(await db.rows('select title, version from book order by id')).toEqual([
      { title: 'Lathe!', version: 2 },
      { title: 'Tehanu!', version: 2 },
    ]);

    session.remove(await session.getOrThrow(Author, 1));
    await session.commit();
    expect(await db.rows('select id from book union all select tag_id from book_tags')).toEqual([]);
  });
});
