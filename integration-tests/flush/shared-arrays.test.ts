import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { author, Book, book, library, Tag, tag } from '../support/library.js';

onEachEngine('one array as two collections', (engine) => {
  async function share() {
    const db = await open(engine, library);
    await db.seed(author('Ursula', [book('A', { tags: [tag('sf')] }), book('B')]), tag('new'));
    const session = db.orm.session();
    const [a, b] = await session
      .query(Book)
      .include({ tags: true })
      .orderBy((x) => x.id)
      .all();
    b.tags = a.tags;
    const links = () =>
      db.column(
        'select title || name from book_tags join book on book.id = book_id join tag on tag.id = tag_id order by 1',
      );
    return { session, a, links };
  }

  test('a member that a flush adds to one does not reach the other', async () => {
    const { session, a, links } = await share();
    (await session.query(Tag).where({ name: 'new' }).include({ books: true }).one()).books.push(a);
    await session.commit();
    await session.commit();
    expect(await links()).toEqual(['Anew', 'Asf', 'Bsf']);
  });

  test('a rollback gives each its own members back', async () => {
    const { session, links } = await share();
    await session.rollback();
    await session.commit();
    expect(await links()).toEqual(['Asf']);
  });
});
