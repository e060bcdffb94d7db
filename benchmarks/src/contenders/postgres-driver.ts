import pg from 'pg';
import { authorData, BOOKS_EACH, countInvoices, editEvery, invoiceData, sumOfKeys, tagsOf } from '../data.js';
import { POOL_SIZE } from '../storage.js';
import { INVOICE_COLUMNS } from '../tables.js';
import { type Contender, repeat, repeatAtOnce, type Timed } from '../workloads.js';
import {
  type Author,
  attach,
  attachTags,
  type Book,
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

const SQL = {
  allAuthors: SELECT_AUTHORS,
  allBooks: SELECT_BOOKS,
  oneBook: `${SELECT_BOOKS} where id = $1`,
  someBooks: `${SELECT_BOOKS} where author_id = $1 and year >= $2 order by year desc limit 5`,
  insertAuthors: 'insert into author (name, email) select * from unnest($1::text[], $2::text[]) returning id',
  insertBooks:
    'insert into book (title, year, price, author_id) select * from unnest($1::text[], $2::int[], $3::numeric[], $4::int[]) returning id',
  updateBook: 'update book set title = $1, version = version + 1 where id = $2 and version = $3',
  updateBooks: `update book set title = v.title, version = v.version + 1 from unnest($1::text[], $2::int[], $3::int[]) as v (title, id, version)
    where book.id = v.id and book.version = v.version`,
  deleteBooks:
    'delete from book using unnest($1::int[], $2::int[]) as v (id, version) where book.id = v.id and book.version = v.version',
  deleteAuthors: 'delete from author where id = any($1)',
  allInvoices: SELECT_INVOICES,
  insertInvoices: `insert into invoice (${INVOICE_COLUMNS}) select * from unnest($1::text[], $2::text[], $3::text[], $4::text[],
    $5::int[], $6::float8[], $7::boolean[], $8::numeric[], $9::numeric[], $10::numeric[],
    $11::timestamptz[], $12::timestamptz[], $13::timestamptz[], $14::jsonb[]) returning id`,
  allPosts: SELECT_POSTS,
  allTags: SELECT_TAGS,
  allLinks: SELECT_LINKS,
  insertLinks: 'insert into post_tags (post_id, tag_id) select * from unnest($1::int[], $2::int[])',
};

/** pg by hand: a pool, named statements, rows as arrays, and one `unnest` statement for each batch. */
export function postgresDriver(url: string): Contender {
  const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE });
  const send = (
    name: keyof typeof SQL,
    values: unknown[] = [],
    client: pg.Pool | pg.PoolClient = pool,
  ): Promise<pg.QueryArrayResult> => client.query({ name, text: SQL[name], values, rowMode: 'array' });
  const allBooks = async (): Promise<Book[]> => (await send('allBooks')).rows.map(toBook);
  const allAuthors = async (): Promise<Author[]> => (await send('allAuthors')).rows.map(toAuthor);
  const oneBook = async (i: number): Promise<Book> => toBook((await send('oneBook', [i * BOOKS_EACH])).rows[0]);
  const lists = <T>(rows: readonly T[], ...names: (keyof T)[]): unknown[][] =>
    names.map((name) => rows.map((row) => row[name]));

  function inTransaction(work: (client: pg.PoolClient) => Promise<number>): Timed {
    return async () => {
      const client = await pool.connect();
      await client.query('begin');
      const result = await work(client);
      await client.query('commit');
      client.release();
      return result;
    };
  }

  async function edit(i: number): Promise<number> {
    const { id, version } = await oneBook(i);
    return Number((await send('updateBook', [`Edited ${i}`, id, version])).rowCount);
  }

  async function commitEvery(step: number): Promise<Timed> {
    const edited = editEvery(step, await allBooks());
    return async () => Number((await send('updateBooks', lists(edited, 'title', 'id', 'version'))).rowCount);
  }

  return {
    insert() {
      const authors = authorData();
      // Keys are matched by position. PostgreSQL does not promise that, but it is what quick code does.
      return inTransaction(async (client) => {
        for (const [i, [id]] of (await send('insertAuthors', lists(authors, 'name', 'email'), client)).rows.entries())
          authors[i].id = id;
        const books = authors.flatMap((author) => author.books);
        const values = [
          ...lists(books, 'title', 'year', 'price'),
          authors.flatMap((author) => author.books.map(() => author.id)),
        ];
        for (const [i, [id]] of (await send('insertBooks', values, client)).rows.entries()) books[i].id = id;
        return sumOfKeys(authors);
      });
    },
    loadAll: () => async () => (await allBooks()).length,
    loadGraph: () => async () => attach(await allAuthors(), await allBooks()),
    get: () => repeat(async (i) => (await oneBook(i)).id),
    query: () => repeat(async (i) => (await send('someBooks', [i, 1992])).rows.map(toBook).length),
    edit: () => repeat(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    async remove() {
      const authors = await allAuthors();
      const books = await allBooks();
      return inTransaction(async (client) => {
        const { rowCount } = await send('deleteBooks', lists(books, 'id', 'version'), client);
        await send('deleteAuthors', lists(authors, 'id'), client);
        return Number(rowCount);
      });
    },
    loadWide: () => async () => countInvoices((await send('allInvoices')).rows.map(toInvoice)),
    insertWide() {
      const invoices = invoiceData();
      return async () => {
        const values = [
          ...lists(invoices, 'code', 'customer', 'address', 'note', 'quantity', 'weight', 'paid'),
          ...lists(invoices, 'net', 'tax', 'total', 'issuedAt', 'dueAt', 'paidAt', 'details'),
        ];
        for (const [i, [id]] of (await send('insertInvoices', values)).rows.entries()) invoices[i].id = id;
        return sumOfKeys(invoices);
      };
    },
    loadLinked: () => async () =>
      attachTags(
        (await send('allPosts')).rows.map(toPost),
        (await send('allTags')).rows.map(toTag),
        (await send('allLinks')).rows,
      ),
    async link() {
      const posts = (await send('allPosts')).rows.map(toPost);
      const tags = (await send('allTags')).rows.map(toTag);
      return async () => {
        const links = posts.flatMap((post) => tagsOf(post, tags).map((tag) => ({ post: post.id, tag: tag.id })));
        await send('insertLinks', lists(links, 'post', 'tag'));
        return posts.length;
      };
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => pool.end(),
  };
}
