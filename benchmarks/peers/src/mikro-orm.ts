import { defineEntity, MikroORM, type Options, p, Type } from '@mikro-orm/core';
import { PostgreSqlDriver } from '@mikro-orm/postgresql';
import { SqliteDriver } from '@mikro-orm/sqlite';
import {
  authorData,
  BOOKS_EACH,
  countInvoices,
  editEvery,
  fromTimeText,
  type InvoiceData,
  invoiceData,
  sumOfKeys,
  tagsOf,
  toTimeText,
} from '../../src/data.js';
import { type EngineName, POOL_SIZE, PRAGMAS } from '../../src/storage.js';
import { type Contender, repeat, repeatAtOnce, type Timed } from '../../src/workloads.js';

const Author = defineEntity({
  name: 'Author',
  properties: {
    id: p.integer().primary(),
    name: p.text(),
    email: p.text(),
    books: () => p.oneToMany(Book).mappedBy('author'),
  },
});
const Book = defineEntity({
  name: 'Book',
  properties: {
    id: p.integer().primary(),
    title: p.text(),
    year: p.integer().nullable(),
    price: p.decimal().precision(10).scale(2),
    version: p.integer().version(),
    author: () => p.manyToOne(Author),
  },
});
const Tag = defineEntity({ name: 'Tag', properties: { id: p.integer().primary(), name: p.text() } });
const Post = defineEntity({
  name: 'Post',
  properties: { id: p.integer().primary(), title: p.text(), tags: () => p.manyToMany(Tag).pivotTable('post_tags') },
});

/** MikroORM's own type would store a number on SQLite. */
class TimeText extends Type<Date | null, string | null> {
  override convertToDatabaseValue(value: Date | null): string | null {
    return value && toTimeText(value);
  }

  override convertToJSValue(value: string | null): Date | null {
    return value === null ? null : fromTimeText(value);
  }
}

function defineInvoice(engine: EngineName) {
  const time = () => (engine === 'sqlite' ? p.type(TimeText) : p.datetime()) as ReturnType<typeof p.datetime>;
  const money = () => p.decimal().precision(10).scale(2);
  return defineEntity({
    name: 'Invoice',
    properties: {
      id: p.integer().primary(),
      code: p.text(),
      customer: p.text(),
      address: p.text(),
      note: p.text().nullable(),
      quantity: p.integer(),
      weight: p.double(),
      paid: p.boolean(),
      net: money(),
      tax: money(),
      total: money(),
      issuedAt: time(),
      dueAt: time(),
      paidAt: time().nullable(),
      details: p.json<InvoiceData['details']>(),
    },
  });
}

function connection(engine: EngineName, location: string): Partial<Options> {
  if (engine === 'sqlite') return { driver: SqliteDriver, dbName: location };
  // MikroORM drops a URL's parameters, which hold the search path and the commit mode.
  const options = new URL(location).searchParams.get('options');
  return { driver: PostgreSqlDriver, clientUrl: location, pool: { max: POOL_SIZE }, driverOptions: { options } };
}

/** A fork of the entity manager for each operation, and a flush to write. */
export async function open(engine: EngineName, location: string): Promise<Contender> {
  const Invoice = defineInvoice(engine);
  const orm = await MikroORM.init({ ...connection(engine, location), entities: [Author, Book, Invoice, Post, Tag] });
  if (engine === 'sqlite')
    for (const [name, value] of Object.entries(PRAGMAS))
      await orm.em.getConnection().execute(`pragma ${name} = ${value}`);

  async function commitEvery(step: number): Promise<Timed> {
    const em = orm.em.fork();
    const edited = editEvery(step, await em.findAll(Book));
    return () => em.flush().then(() => edited.length);
  }

  async function edit(i: number): Promise<number> {
    const em = orm.em.fork();
    (await em.findOneOrFail(Book, i * BOOKS_EACH)).title = `Edited ${i}`;
    await em.flush();
    return 1;
  }

  return {
    insert() {
      const em = orm.em.fork();
      const authors = authorData().map((author) => em.create(Author, author as never));
      return () => em.flush().then(() => sumOfKeys(authors));
    },
    loadAll: () => async () => (await orm.em.fork().findAll(Book)).length,
    loadGraph: () => async () => {
      const authors = await orm.em.fork().findAll(Author, { populate: ['books'] });
      return authors.reduce((sum, { books }) => sum + books.length, 0);
    },
    get: () => repeat(async (i) => (await orm.em.fork().findOneOrFail(Book, i * BOOKS_EACH)).id),
    query: () =>
      repeat(async (author) => {
        const books = await orm.em
          .fork()
          .find(Book, { author, year: { $gte: 1992 } }, { orderBy: { year: 'desc' }, limit: 5 });
        return books.length;
      }),
    edit: () => repeat(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    async remove() {
      const em = orm.em.fork();
      const authors = await em.findAll(Author);
      const books = await em.findAll(Book);
      return () =>
        em
          .remove(books)
          .remove(authors)
          .flush()
          .then(() => books.length);
    },
    loadWide: () => async () => countInvoices(await orm.em.fork().findAll(Invoice)),
    insertWide() {
      const em = orm.em.fork();
      const invoices = invoiceData().map((invoice) => em.create(Invoice, invoice));
      return () => em.flush().then(() => sumOfKeys(invoices));
    },
    loadLinked: () => async () => {
      const posts = await orm.em.fork().findAll(Post, { populate: ['tags'] });
      return posts.reduce((sum, { tags }) => sum + tags.length, 0);
    },
    async link() {
      const em = orm.em.fork();
      const posts = await em.findAll(Post, { populate: ['tags'] });
      const tags = await em.findAll(Tag, { orderBy: { id: 'asc' } });
      return () => {
        for (const post of posts) post.tags.add(tagsOf(post, tags));
        return em.flush().then(() => posts.length);
      };
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => orm.close(),
  };
}
