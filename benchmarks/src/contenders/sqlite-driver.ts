import { openSqlite } from '../storage.js';
import { authorData, BOOKS_EACH, CALLS, type Contender, sumOfKeys, type Timed } from '../workloads.js';
import { attach, editEvery, SELECT_AUTHORS, SELECT_BOOKS, toAuthor, toBook } from './plain-objects.js';

/** better-sqlite3 by hand: statements prepared once, rows as arrays, and no promise anywhere. */
export function sqliteDriver(path: string): Contender {
  const database = openSqlite(path);
  const insertAuthor = database.prepare('insert into author (name, email) values (?, ?)');
  const insertBook = database.prepare(
    'insert into book (title, year, price, version, author_id) values (?, ?, ?, 1, ?)',
  );
  const allAuthors = database.prepare(SELECT_AUTHORS).raw();
  const allBooks = database.prepare(SELECT_BOOKS).raw();
  const oneBook = database.prepare(`${SELECT_BOOKS} where id = ?`).raw();
  const someBooks = database
    .prepare(`${SELECT_BOOKS} where author_id = ? and year >= ? order by year desc limit 5`)
    .raw();
  const updateBook = database.prepare('update book set title = ?, version = version + 1 where id = ? and version = ?');
  const deleteBook = database.prepare('delete from book where id = ? and version = ?');
  const deleteAuthor = database.prepare('delete from author where id = ?');

  function repeat(call: (i: number) => number): Timed {
    return () => {
      let sum = 0;
      for (let i = 1; i <= CALLS; i++) sum += call(i);
      return sum;
    };
  }

  function commitEvery(step: number): Timed {
    const edited = editEvery(step, allBooks.all().map(toBook));
    return database.transaction(() =>
      edited.reduce((sum, book) => sum + updateBook.run(book.title, book.id, book.version++).changes, 0),
    );
  }

  return {
    insert() {
      const authors = authorData();
      return database.transaction(() => {
        for (const author of authors) author.id = insertAuthor.run(author.name, author.email).lastInsertRowid as number;
        for (const { id, books } of authors) {
          for (const book of books)
            book.id = insertBook.run(book.title, book.year, Number(book.price), id).lastInsertRowid as number;
        }
        return sumOfKeys(authors);
      });
    },
    loadAll: () => () => allBooks.all().map(toBook).length,
    loadGraph: () => () => attach(allAuthors.all().map(toAuthor), allBooks.all().map(toBook)),
    get: () => repeat((i) => toBook(oneBook.get(i * BOOKS_EACH)).id),
    query: () => repeat((i) => someBooks.all(i, 1992).map(toBook).length),
    edit: () =>
      repeat((i) => {
        const { id, version } = toBook(oneBook.get(i * BOOKS_EACH));
        return updateBook.run(`Edited ${i}`, id, version).changes;
      }),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    remove() {
      const authors = allAuthors.all().map(toAuthor);
      const books = allBooks.all().map(toBook);
      return database.transaction(() => {
        const count = books.reduce((sum, { id, version }) => sum + deleteBook.run(id, version).changes, 0);
        for (const { id } of authors) deleteAuthor.run(id);
        return count;
      });
    },
    close: () => database.close(),
  };
}
