import type BetterSqlite3 from 'better-sqlite3';
import {
  Column,
  DataSource,
  type DataSourceOptions,
  Entity,
  type EntityManager,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  VersionColumn,
} from 'typeorm';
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
import { type EngineName, POOL_SIZE, PRAGMAS } from '../../src/storage.js';
import { type Contender, repeat, repeatAtOnce, type Timed } from '../../src/workloads.js';

/** The option that TypeORM documents for saving or removing many entities. */
const IN_CHUNKS = { chunk: 500 };

@Entity('author')
class Author {
  @PrimaryGeneratedColumn({ type: 'integer' }) id!: number;
  @Column('text') name!: string;
  @Column('text') email!: string;
  @OneToMany(
    () => Book,
    (book) => book.author,
  )
  books!: Book[];
}

@Entity('book')
class Book {
  @PrimaryGeneratedColumn({ type: 'integer' }) id!: number;
  @Column('text') title!: string;
  @Column('integer', { nullable: true }) year!: number | null;
  @Column('decimal', { precision: 10, scale: 2 }) price!: string;
  @VersionColumn({ type: 'integer' }) version!: number;
  @Column('integer', { name: 'author_id' }) authorId!: number;
  @ManyToOne(
    () => Author,
    (author) => author.books,
  )
  @JoinColumn({ name: 'author_id' })
  author!: Author;
}

@Entity('tag')
class Tag {
  @PrimaryGeneratedColumn({ type: 'integer' }) id!: number;
  @Column('text') name!: string;
}

@Entity('post')
class Post {
  @PrimaryGeneratedColumn({ type: 'integer' }) id!: number;
  @Column('text') title!: string;
  @ManyToMany(() => Tag)
  @JoinTable({ name: 'post_tags', joinColumn: { name: 'post_id' }, inverseJoinColumn: { name: 'tag_id' } })
  tags!: Tag[];
}

function defineInvoice(engine: EngineName): new () => InvoiceData {
  const time = engine === 'sqlite' ? 'datetime' : 'timestamptz';
  const json = engine === 'sqlite' ? 'simple-json' : 'jsonb';
  @Entity('invoice')
  class Invoice {
    @PrimaryGeneratedColumn({ type: 'integer' }) id!: number;
    @Column('text') code!: string;
    @Column('text') customer!: string;
    @Column('text') address!: string;
    @Column('text', { nullable: true }) note!: string | null;
    @Column('integer') quantity!: number;
    @Column('double precision') weight!: number;
    @Column('boolean') paid!: boolean;
    @Column('decimal', { precision: 10, scale: 2 }) net!: string;
    @Column('decimal', { precision: 10, scale: 2 }) tax!: string;
    @Column('decimal', { precision: 10, scale: 2 }) total!: string;
    @Column({ type: time, name: 'issued_at' }) issuedAt!: Date;
    @Column({ type: time, name: 'due_at' }) dueAt!: Date;
    @Column({ type: time, name: 'paid_at', nullable: true }) paidAt!: Date | null;
    @Column(json) details!: InvoiceData['details'];
  }
  return Invoice;
}

function connection(engine: EngineName, location: string): DataSourceOptions {
  if (engine === 'postgres') return { type: 'postgres', url: location, poolSize: POOL_SIZE };
  const prepareDatabase = (database: BetterSqlite3.Database): void => {
    for (const [name, value] of Object.entries(PRAGMAS)) database.pragma(`${name} = ${value}`);
  };
  return { type: 'better-sqlite3', database: location, prepareDatabase };
}

/** TypeORM advises `insert` over `save` for many new rows. It sets their keys too. */
async function insertAll<T extends object>(tx: EntityManager, type: new () => T, entities: T[]): Promise<T[]> {
  for (const chunk of chunksOf(IN_CHUNKS.chunk, entities)) await tx.insert(type, chunk as never[]);
  return entities;
}

/** TypeORM tracks nothing, so `save` is given the edited entities alone. */
export async function open(engine: EngineName, location: string): Promise<Contender> {
  const Invoice = defineInvoice(engine);
  const source = new DataSource({ ...connection(engine, location), entities: [Author, Book, Invoice, Post, Tag] });
  const { manager } = await source.initialize();

  async function commitEvery(step: number): Promise<Timed> {
    const edited = editEvery(step, await manager.find(Book));
    return async () => (await manager.save(edited, IN_CHUNKS)).length;
  }

  // TypeORM's page on performance advises the query builder.
  const books = () => manager.createQueryBuilder(Book, 'b');
  const oneBook = (i: number): Promise<Book> =>
    books()
      .where('b.id = :id', { id: i * BOOKS_EACH })
      .getOneOrFail();

  async function edit(i: number): Promise<number> {
    const book = await oneBook(i);
    book.title = `Edited ${i}`;
    // One update needs no transaction, and on SQLite concurrent ones would share a connection.
    await manager.save(book, { transaction: false });
    return 1;
  }

  return {
    insert() {
      const data = authorData();
      const authors = data.map(({ name, email }) => manager.create(Author, { name, email }));
      const lists = data.map((author) => manager.create(Book, author.books));
      return () =>
        manager.transaction(async (tx) => {
          await insertAll(tx, Author, authors);
          for (const [i, list] of lists.entries()) for (const book of list) book.authorId = authors[i].id;
          return sumOfKeys(authors) + sumOfKeys(await insertAll(tx, Book, lists.flat()));
        });
    },
    loadAll: () => async () => (await manager.find(Book)).length,
    loadGraph: () => async () => {
      const authors = await manager.find(Author, { relations: { books: true } });
      return authors.reduce((sum, author) => sum + author.books.length, 0);
    },
    get: () => repeat(async (i) => (await oneBook(i)).id),
    query: () =>
      repeat(async (id) => {
        const found = await books()
          .where('b.authorId = :id and b.year >= :year', { id, year: 1992 })
          .orderBy('b.year', 'DESC')
          .limit(5)
          .getMany();
        return found.length;
      }),
    edit: () => repeat(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    async remove() {
      const authors = await manager.find(Author);
      const all = await manager.find(Book);
      return () =>
        manager.transaction(async (tx) => {
          await tx.remove(all, IN_CHUNKS);
          await tx.remove(authors, IN_CHUNKS);
          return all.length;
        });
    },
    loadWide: () => async () => countInvoices(await manager.find(Invoice)),
    insertWide() {
      const invoices = invoiceData().map((invoice) => Object.assign(new Invoice(), invoice));
      return async () => sumOfKeys(await manager.transaction((tx) => insertAll(tx, Invoice, invoices)));
    },
    loadLinked: () => async () => {
      const posts = await manager.find(Post, { relations: { tags: true } });
      return posts.reduce((sum, { tags }) => sum + tags.length, 0);
    },
    async link() {
      const posts = await manager.find(Post, { relations: { tags: true } });
      const tags = await manager.find(Tag, { order: { id: 'ASC' } });
      return async () => {
        for (const post of posts) post.tags.push(...tagsOf(post, tags));
        return (await manager.save(posts, IN_CHUNKS)).length;
      };
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => source.destroy(),
  };
}
