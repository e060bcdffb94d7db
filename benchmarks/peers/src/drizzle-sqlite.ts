import { and, defineRelations, desc, eq, gte, inArray, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { customType, integer, numeric, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import {
  authorData,
  BOOKS_EACH,
  chunksOf,
  countInvoices,
  editEvery,
  fromTimeText,
  type InvoiceData,
  invoiceData,
  sumOfKeys,
  tagsOf,
  toTimeText,
} from '../../src/data.js';
import { openSqlite } from '../../src/storage.js';
import { type Contender, repeatAtOnce, repeatSync, type Timed } from '../../src/workloads.js';
import { BATCH, type Edited, placeholdersFor, setKeys, valuesOf } from './drizzle-batches.js';

const time = customType<{ data: Date; driverData: string }>({
  dataType: () => 'datetime',
  // A prepared statement passes nulls through this too.
  toDriver: (value) => value && toTimeText(value),
  fromDriver: fromTimeText,
});
const key = () => integer().primaryKey({ autoIncrement: true });

const author = sqliteTable('author', { id: key(), name: text().notNull(), email: text().notNull() });
const book = sqliteTable('book', {
  id: key(),
  title: text().notNull(),
  year: integer(),
  price: numeric().notNull(),
  version: integer().notNull().default(1),
  authorId: integer('author_id').notNull(),
});
const invoice = sqliteTable('invoice', {
  id: key(),
  code: text().notNull(),
  customer: text().notNull(),
  address: text().notNull(),
  note: text(),
  quantity: integer().notNull(),
  weight: real().notNull(),
  paid: integer({ mode: 'boolean' }).notNull(),
  net: numeric().notNull(),
  tax: numeric().notNull(),
  total: numeric().notNull(),
  issuedAt: time('issued_at').notNull(),
  dueAt: time('due_at').notNull(),
  paidAt: time('paid_at'),
  details: text({ mode: 'json' }).$type<InvoiceData['details']>().notNull(),
});
const post = sqliteTable('post', { id: key(), title: text().notNull() });
const tag = sqliteTable('tag', { id: key(), name: text().notNull() });
const link = sqliteTable('post_tags', { postId: integer('post_id').notNull(), tagId: integer('tag_id').notNull() });

const relations = defineRelations({ author, book, post, tag, link }, (r) => ({
  author: { books: r.many.book({ from: r.author.id, to: r.book.authorId }) },
  post: { tags: r.many.tag({ from: r.post.id.through(r.link.postId), to: r.tag.id.through(r.link.tagId) }) },
}));

export function open(path: string, isPrepared: boolean): Contender {
  const db = drizzle({ client: openSqlite(path), relations, jit: true });

  /** Builds a query at each call, or prepares it once with placeholders. */
  function statement<Values extends Record<string, unknown>, Result>(
    names: (keyof Values & string)[],
    build: (values: Values) => { all(): Result; prepare(): { all(values: Values): Result } },
  ): (values: Values) => Result {
    if (!isPrepared) return (values) => build(values).all();
    const prepared = build(placeholdersFor(names)).prepare();
    return (values) => prepared.all(values);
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
  const graph = () => db.query.author.findMany({ with: { books: true } });
  const linked = () => db.query.post.findMany({ with: { tags: true } });
  const update = ({ id, title, version }: Edited) =>
    db
      .update(book)
      .set({ title, version: sql`${book.version} + 1` })
      .where(and(eq(book.id, id), eq(book.version, version)));
  const [preparedGraph, preparedLinked] = [graph().prepare(), linked().prepare()];
  const preparedUpdate = update(placeholdersFor(['id', 'title', 'version'])).prepare();

  /** Prepared, it is one statement for each row, which is faster here than building batches. */
  function insertAll(table: typeof author | typeof book | typeof invoice, rows: { id?: number }[]): void {
    if (isPrepared) {
      const prepared = db
        .insert(table)
        .values(placeholdersFor<never>(Object.keys(rows[0])))
        .prepare();
      for (const row of rows) row.id = Number(prepared.run(row).lastInsertRowid);
    } else {
      for (const chunk of chunksOf(BATCH, rows))
        setKeys(
          chunk,
          db
            .insert(table)
            .values(chunk as never[])
            .returning({ id: table.id })
            .all(),
        );
    }
  }

  function edit(i: number): number {
    const [found] = oneBook({ id: i * BOOKS_EACH });
    found.title = `Edited ${i}`;
    return (isPrepared ? preparedUpdate.run(found) : update(found).run()).changes;
  }

  function updateBatch(books: Edited[]): number {
    return db
      .update(book)
      .set({ title: sql`v.column1`, version: sql`${book.version} + 1` })
      .from(valuesOf(books))
      .where(and(eq(book.id, sql`v.column2`), eq(book.version, sql`v.column3`)))
      .run().changes;
  }

  function commitEvery(step: number): Timed {
    const edited = editEvery(step, allBooks({}));
    return () =>
      db.transaction(() =>
        isPrepared
          ? edited.reduce((sum, one) => sum + preparedUpdate.run(one).changes, 0)
          : chunksOf(BATCH, edited).reduce((sum, chunk) => sum + updateBatch(chunk), 0),
      );
  }

  return {
    insert() {
      const authors = authorData();
      return () =>
        db.transaction(() => {
          const rows = authors.map(({ name, email }): { id?: number; name: string; email: string } => ({
            name,
            email,
          }));
          insertAll(author, rows);
          setKeys(authors, rows);
          insertAll(
            book,
            authors.flatMap(({ id, books }) => books.map((one) => Object.assign(one, { authorId: id }))),
          );
          return sumOfKeys(authors);
        });
    },
    loadAll: () => () => allBooks({}).length,
    loadGraph: () => () =>
      (isPrepared ? preparedGraph.all() : graph().sync()).reduce((sum, { books }) => sum + books.length, 0),
    get: () => repeatSync((i) => oneBook({ id: i * BOOKS_EACH })[0].id),
    query: () => repeatSync((id) => someBooks({ id, year: 1992 }).length),
    edit: () => repeatSync(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    remove() {
      const authors = db.select().from(author).all();
      const books = allBooks({});
      return () =>
        db.transaction((tx) => {
          const { changes } = tx
            .delete(book)
            .where(
              inArray(
                book.id,
                books.map(({ id }) => id),
              ),
            )
            .run();
          tx.delete(author)
            .where(
              inArray(
                author.id,
                authors.map(({ id }) => id),
              ),
            )
            .run();
          return changes;
        });
    },
    loadWide: () => () => countInvoices(allInvoices({})),
    insertWide() {
      const invoices = invoiceData();
      return () =>
        db.transaction(() => {
          insertAll(invoice, invoices);
          return sumOfKeys(invoices);
        });
    },
    loadLinked: () => () =>
      (isPrepared ? preparedLinked.all() : linked().sync()).reduce((sum, { tags }) => sum + tags.length, 0),
    link() {
      const posts = db.select().from(post).all();
      const tags = db.select().from(tag).orderBy(tag.id).all();
      const prepared = db
        .insert(link)
        .values(placeholdersFor<typeof link.$inferInsert>(['postId', 'tagId']))
        .prepare();
      return () =>
        db.transaction((tx) => {
          const links = posts.flatMap((one) => tagsOf(one, tags).map(({ id }) => ({ postId: one.id, tagId: id })));
          if (isPrepared) for (const one of links) prepared.run(one);
          else for (const chunk of chunksOf(BATCH, links)) tx.insert(link).values(chunk).run();
          return posts.length;
        });
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => db.$client.close(),
  };
}
