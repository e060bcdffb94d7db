import type { Orm } from 'tenon-orm';
import { Author, Book, type Format, Tag } from './catalogue/entities.js';

const BOOKS: [title: string, author: string, format: Format, price: string, stock: number, tags: string[]][] = [
  ['Frankenstein', 'Mary Shelley', 'paperback', '8.99', 12, ['gothic', 'science fiction']],
  ['The Last Man', 'Mary Shelley', 'hardback', '21.50', 2, ['science fiction']],
  ['Persuasion', 'Jane Austen', 'paperback', '7.25', 8, ['romance']],
  ['Northanger Abbey', 'Jane Austen', 'audiobook', '14.00', 5, ['gothic', 'romance']],
  ['The Time Machine', 'H. G. Wells', 'hardback', '16.75', 0, ['science fiction']],
  ['Kipps', 'H. G. Wells', 'paperback', '9.10', 4, []],
];

/** Stocks an empty shop. No request is in progress, so the transaction opens a scope of its own. */
export function addSampleRows(orm: Orm): Promise<void> {
  return orm.transaction(async (session) => {
    if (await session.query(Author).exists()) return;
    // Of two processes that start together, the second waits here for the first, and then inserts nothing.
    const authors = [...new Set(BOOKS.map(([, name]) => name))].map((name) => ({ name }));
    if ((await session.upsert(Author, authors, { on: 'name', update: [] })) === 0) return;

    const tags = [...new Set(BOOKS.flatMap((book) => book[5]))].map((name) => Object.assign(new Tag(), { name }));
    for (const [title, name, format, price, stock, tagNames] of BOOKS) {
      const book = Object.assign(new Book(), { title, format, price, stock });
      book.author = await session.query(Author).where({ name }).one();
      book.tags = tags.filter((tag) => tagNames.includes(tag.name));
      session.save(book);
    }
  });
}
