import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library, tag } from '../support/library.js';

onEachEngine('merging over a class with initialisers', (engine) => {
  test('changes only what the data has: not a collection that starts empty, nor a column that starts null', async () => {
    const db = await open(engine, library);
    await db.seed(author('Ann', [book('Old', { year: 1990, tags: [tag('sf')] })]));
    const session = db.orm.session();
    await session.merge(Author, { id: 1, name: 'Anne' });
    await session.merge(Book, { id: 1, version: 1, title: 'New' });
    await session.commit();
    expect(
      await db.rows(
        'select name, title, year, tag_id from author join book on author_id = author.id join book_tags on book_id = book.id',
      ),
    ).toEqual([{ name: 'Anne', title: 'New', year: 1990, tag_id: 1 }]);
  });
});
