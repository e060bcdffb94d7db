import { and, defineRelations, desc, eq, gte, inArray, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, doublePrecision, integer, jsonb, numeric, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import {
  authorData,
  BOOKS_EACH,
  chunksOf,
  countInvoices,
  editEvery,
  type InvoiceData,
  invoiceData,
  sumOfKeys,
  tagsOf,
} from '../../src/data.js';
import { POOL_SIZE } from '../../src/storage.js';
import { type Contender, repeat, repeatAtOnce, type Timed } from '../../src/workloads.js';
import { BATCH, type Edited, placeholdersFor, setKeys, valuesOf } from './drizzle-batches.js';

const time = (name: string) => timestamp(name, { withTimezone: true });
const key = () => integer().primaryKey().generatedByDefaultAsIdentity();

const author = pgTable('author', { id: key(), name: text().notNull(), email: text().notNull() });
const book = pgTable('book', {
  id: key(),
  title: text().notNull(),
  year: integer(),
  price: numeric().notNull(),
  version: integer().notNull().default(1),
  authorId: integer('author_id').notNull(),
});
const invoice = pgTable('invoice', {
  id: key(),
  code: text().notNull(),
  customer: text().notNull(),
  address: text().notNull(),
  note: text(),
  quantity: integer().notNull(),
  weight: doublePrecision().notNull(),
  paid: boolean().notNull(),
  net: numeric().notNull(),
  tax: numeric().notNull(),
  total: numeric().notNull(),
  issuedAt: time('issued_at').notNull(),
  dueAt: time('due_at').notNull(),
  paidAt: time('paid_at'),
  details: jsonb().$type<InvoiceData['details']>().notNull(),
});
const post = pgTable('post', { id: key(), title: text().notNull() });
const tag = pgTable('tag', { id: key(), name: text().notNull() });
const link = pgTable('post_tags', { postId: integer('post_id').notNull(), tagId: integer('tag_id').notNull() });

const relations = defineRelations({ author, book, post, tag, link }, (r) => ({
  author: { books: r.many.book({ from: r.author.id, to: r.book.authorId }) },
  post: { tags: r.many.tag({ from: r.post.id.through(r.link.postId), to: r.tag.id.through(r.link.tagId) }) },
}));

/** A batch's text depends on its size, so batches are built at each call even where the rest is prepared. */
export function open(url: string, isPrepared: boolean): Contender {
  const db = drizzle({ connection: { connectionString: url, max: POOL_SIZE }, relations, jit: true });
  let statements = 0;

  /** Builds a query at each call, or prepares it once with placeholders. */
  function statement<Values extends Record<string, unknown>, Result>(
    names: (keyof Values & string)[],
    build: (values: Values) => {
      execute(): Promise<Result>;
      prepare(name: string): { execute(values: Values): Promise<Result> };
    },
  ): (values: Values) => Promise<Result> {
    if (!isPrepared) return (values) => build(values).execute();
    const prepared = build(placeholdersFor(names)).prepare(`statement_${statements++}`);
    return (values) => prepared.execute(values);
  }

  const allBooks = statement([], () => db.select().from(book));
  const allInvoices = statement([], () => db.select().from(invoice));
  const oneBook = statement(['id'], ({ id }: { id: number }) => db.select().from(book).where(eq(book.id, id)));
  const someBooks = statement(['id', 'year'], ({ id, year }: { id: number; year: number }) =>
    db
      .select()
      .from(book)
      .where(and(eq(book.authorId, id), gte(book.year, year)))
      .orderBy(desc(book.year))
      .limit(5),
  );
  const graph = statement([], () => db.query.author.findMany({ with: { books: true } }));
  const linked = statement([], () => db.query.post.findMany({ with: { tags: true } }));
  const update = statement(['id', 'title', 'version'], ({ id, title, version }: Edited) =>
    db
      .update(book)
      .set({ title, version: sql`${book.version} + 1` })
      .where(and(eq(book.id, id), eq(book.version, version))),
  );

  async function insertAll(
    tx: Pick<typeof db, 'insert'>,
    table: typeof author | typeof book | typeof invoice,
    rows: { id?: number }[],
  ): Promise<void> {
    for (const chunk of chunksOf(BATCH, rows))
      setKeys(
        chunk,
        await tx
          .insert(table)
          .values(chunk as never[])
          .returning({ id: table.id }),
      );
  }

  async function edit(i: number): Promise<number> {
    const [found] = await oneBook({ id: i * BOOKS_EACH });
    found.title = `Edited ${i}`;
    return Number((await update(found)).rowCount);
  }

  async function updateBatches(tx: Pick<typeof db, 'update'>, books: Edited[]): Promise<number> {
    let count = 0;
    for (const chunk of chunksOf(BATCH, books)) {
      const { rowCount } = await tx
        .update(book)
        .set({ title: sql`v.column1`, version: sql`${book.version} + 1` })
        .from(valuesOf(chunk))
        .where(and(eq(book.id, sql`v.column2::int`), eq(book.version, sql`v.column3::int`)));
      count += Number(rowCount);
    }
    return count;
  }

  async function commitEvery(step: number): Promise<Timed> {
    const edited = editEvery(step, await allBooks({}));
    return () =>
      edited.length <= BATCH ? updateBatches(db, edited) : db.transaction((tx) => updateBatches(tx, edited));
  }

  return {
    insert() {
      const authors = authorData();
      return () =>
        db.transaction(async (tx) => {
          await insertAll(tx, author, authors);
          await insertAll(
            tx,
            book,
            authors.flatMap(({ id, books }) => books.map((one) => Object.assign(one, { authorId: id }))),
          );
          return sumOfKeys(authors);
        });
    },
    loadAll: () => async () => (await allBooks({})).length,
    loadGraph: () => async () => (await graph({})).reduce((sum, { books }) => sum + books.length, 0),
    get: () => repeat(async (i) => (await oneBook({ id: i * BOOKS_EACH }))[0].id),
    query: () => repeat(async (id) => (await someBooks({ id, year: 1992 })).length),
    edit: () => repeat(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    async remove() {
      const authors = await db.select().from(author);
      const books = await allBooks({});
      return () =>
        db.transaction(async (tx) => {
          const { rowCount } = await tx.delete(book).where(
            inArray(
              book.id,
              books.map(({ id }) => id),
            ),
          );
          await tx.delete(author).where(
            inArray(
              author.id,
              authors.map(({ id }) => id),
            ),
          );
          return Number(rowCount);
        });
    },
    loadWide: () => async () => countInvoices(await allInvoices({})),
    insertWide() {
      const invoices = invoiceData();
      return () => db.transaction((tx) => insertAll(tx, invoice, invoices)).then(() => sumOfKeys(invoices));
    },
    loadLinked: () => async () => (await linked({})).reduce((sum, { tags }) => sum + tags.length, 0),
    async link() {
      const posts = await db.select().from(post);
      const tags = await db.select().from(tag).orderBy(tag.id);
      return () =>
        db.transaction(async (tx) => {
          const links = posts.flatMap((one) => tagsOf(one, tags).map(({ id }) => ({ postId: one.id, tagId: id })));
          for (const chunk of chunksOf(BATCH, links)) await tx.insert(link).values(chunk);
          return posts.length;
        });
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => db.$client.end(),
  };
}
