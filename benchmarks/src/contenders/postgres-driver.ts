import pg from 'pg';
import { authorData, BOOKS_EACH, CALLS, type Contender, sumOfKeys, type Timed } from '../workloads.js';
import {
  type Author,
  attach,
  type Book,
  editEvery,
  SELECT_AUTHORS,
  SELECT_BOOKS,
  toAuthor,
  toBook,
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
};

/** pg by hand: a pool, named statements, rows as arrays, and one `unnest` statement for each batch. */
export function postgresDriver(url: string): Contender {
  const pool = new pg.Pool({ connectionString: url });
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

  function repeat(call: (i: number) => Promise<number>): Timed {
    return async () => {
      let sum = 0;
      for (let i = 1; i <= CALLS; i++) sum += await call(i);
      return sum;
    };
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
    edit: () =>
      repeat(async (i) => {
        const { id, version } = await oneBook(i);
        return Number((await send('updateBook', [`Edited ${i}`, id, version])).rowCount);
      }),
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
    close: () => pool.end(),
  };
}
