import {
  authorData,
  BOOKS_EACH,
  countInvoices,
  editEvery,
  invoiceData,
  sumOfKeys,
  tagsOf,
  toTimeText,
} from '../data.js';
import { openSqlite } from '../storage.js';
import { INVOICE_COLUMNS } from '../tables.js';
import { type Contender, repeatAtOnce, repeatSync, type Timed } from '../workloads.js';
import {
  attach,
  attachTags,
  SELECT_AUTHORS,
  SELECT_BOOKS,
  SELECT_INVOICES,
  SELECT_LINKS,
  SELECT_POSTS,
  SELECT_TAGS,
  toAuthor,
  toBook,
  toInvoice,
  toPost,
  toTag,
} from './plain-objects.js';

/** A statement for this many rows is up to twice as fast as one for each row. It divides every count of rows here. */
const BATCH = 100;

/** Writes rows, and counts the changes. `bind` adds a row's parameters, and `setKey` takes its generated key. */
type Write = <T>(
  rows: readonly T[],
  bind: (values: unknown[], row: T, index: number) => void,
  setKey?: (row: T, key: number) => void,
) => number;

function setId(row: { id?: number }, key: number): void {
  row.id = key;
}

/** better-sqlite3 by hand: statements prepared once, rows as arrays, writes in batches, and no promise anywhere. */
export function sqliteDriver(path: string): Contender {
  const database = openSqlite(path);
  const [allAuthors, allBooks, allInvoices, allPosts, allTags, allLinks] = [
    SELECT_AUTHORS,
    SELECT_BOOKS,
    SELECT_INVOICES,
    SELECT_POSTS,
    SELECT_TAGS,
    SELECT_LINKS,
  ].map((sql) => database.prepare(sql).raw());
  const oneBook = database.prepare(`${SELECT_BOOKS} where id = ?`).raw();
  const someBooks = database
    .prepare(`${SELECT_BOOKS} where author_id = ? and year >= ? order by year desc limit 5`)
    .raw();
  const updateBook = database.prepare('update book set title = ?, version = version + 1 where id = ? and version = ?');

  const insertAuthors = batched(2, 'insert into author (name, email) VALUES');
  const insertBooks = batched(4, 'insert into book (title, year, price, author_id) VALUES');
  const insertInvoices = batched(14, `insert into invoice (${INVOICE_COLUMNS}) VALUES`);
  const insertLinks = batched(2, 'insert into post_tags (post_id, tag_id) VALUES');
  const updateBooks = batched(
    3,
    'update book set title = column1, version = version + 1 from (VALUES) where id = column2 and version = column3',
  );
  const deleteBooks = batched(2, 'delete from book where (id, version) in (select * from (VALUES))');
  const deleteAuthors = batched(1, 'delete from author where id in (VALUES)');

  function batched(width: number, sql: string): Write {
    const tuple = `(${Array(width).fill('?')})`;
    const statement = database.prepare(sql.replace('VALUES', `values ${Array(BATCH).fill(tuple)}`));
    return (rows, bind, setKey) => {
      let count = 0;
      for (let start = 0; start < rows.length; start += BATCH) {
        const values: unknown[] = [];
        for (let i = start; i < start + BATCH; i++) bind(values, rows[i], i);
        const { changes, lastInsertRowid } = statement.run(values);
        count += changes;
        // Keys are counted back from the last. SQLite does not promise that, but it is what quick code does.
        if (setKey) for (let i = 0; i < BATCH; i++) setKey(rows[start + i], Number(lastInsertRowid) - BATCH + 1 + i);
      }
      return count;
    };
  }

  function edit(i: number): number {
    const { id, version } = toBook(oneBook.get(i * BOOKS_EACH));
    return updateBook.run(`Edited ${i}`, id, version).changes;
  }

  function commitEvery(step: number): Timed {
    const edited = editEvery(step, allBooks.all().map(toBook));
    return database.transaction(() => updateBooks(edited, (values, b) => values.push(b.title, b.id, b.version++)));
  }

  return {
    insert() {
      const authors = authorData();
      const books = authors.flatMap((author) => author.books);
      return database.transaction(() => {
        insertAuthors(authors, (values, a) => values.push(a.name, a.email), setId);
        insertBooks(
          books,
          (values, b, i) => values.push(b.title, b.year, Number(b.price), authors[Math.floor(i / BOOKS_EACH)].id),
          setId,
        );
        return sumOfKeys(authors);
      });
    },
    loadAll: () => () => allBooks.all().map(toBook).length,
    loadGraph: () => () => attach(allAuthors.all().map(toAuthor), allBooks.all().map(toBook)),
    get: () => repeatSync((i) => toBook(oneBook.get(i * BOOKS_EACH)).id),
    query: () => repeatSync((i) => someBooks.all(i, 1992).map(toBook).length),
    edit: () => repeatSync(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    remove() {
      const authors = allAuthors.all().map(toAuthor);
      const books = allBooks.all().map(toBook);
      return database.transaction(() => {
        const count = deleteBooks(books, (values, b) => values.push(b.id, b.version));
        deleteAuthors(authors, (values, a) => values.push(a.id));
        return count;
      });
    },
    loadWide: () => () => countInvoices(allInvoices.all().map(toInvoice)),
    insertWide() {
      const invoices = invoiceData();
      return database.transaction(() => {
        insertInvoices(
          invoices,
          (values, v) => {
            values.push(v.code, v.customer, v.address, v.note, v.quantity, v.weight, Number(v.paid));
            values.push(Number(v.net), Number(v.tax), Number(v.total), toTimeText(v.issuedAt), toTimeText(v.dueAt));
            values.push(v.paidAt && toTimeText(v.paidAt), JSON.stringify(v.details));
          },
          setId,
        );
        return sumOfKeys(invoices);
      });
    },
    loadLinked: () => () => attachTags(allPosts.all().map(toPost), allTags.all().map(toTag), allLinks.all()),
    link() {
      const posts = allPosts.all().map(toPost);
      const tags = allTags.all().map(toTag);
      return database.transaction(() => {
        const links = posts.flatMap((post) => tagsOf(post, tags).map((tag) => [post.id, tag.id]));
        insertLinks(links, (values, link) => values.push(link[0], link[1]));
        return posts.length;
      });
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => database.close(),
  };
}
