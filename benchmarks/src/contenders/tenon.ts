import {
  and,
  Column,
  connect,
  type Driver,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  type Orm,
  PrimaryKey,
  Version,
} from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { sqlite } from 'tenon-orm/sqlite';
import {
  authorData,
  BOOKS_EACH,
  countInvoices,
  editEvery,
  type InvoiceData,
  invoiceData,
  sumOfKeys,
  tagsOf,
} from '../data.js';
import { type EngineName, POOL_SIZE, PRAGMAS } from '../storage.js';
import { type Contender, repeat, repeatAtOnce, type Timed } from '../workloads.js';

@Entity('author')
class Author {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('text', { unique: true }) email!: string;
  @OneToMany(
    () => Book,
    (b) => b.author,
  )
  books: Book[] = [];
}

@Entity('book')
export class Book {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @Column('integer', { nullable: true }) year: number | null = null;
  @Column('decimal', { precision: 10, scale: 2 }) price!: string;
  @Version() version!: number;
  @ManyToOne(() => Author) author!: Author;
}

@Entity('invoice')
class Invoice {
  @PrimaryKey() id!: number;
  @Column('text') code!: string;
  @Column('text') customer!: string;
  @Column('text') address!: string;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('integer') quantity!: number;
  @Column('double') weight!: number;
  @Column('boolean') paid!: boolean;
  @Column('decimal', { precision: 10, scale: 2 }) net!: string;
  @Column('decimal', { precision: 10, scale: 2 }) tax!: string;
  @Column('decimal', { precision: 10, scale: 2 }) total!: string;
  @Column('timestamp') issuedAt!: Date;
  @Column('timestamp') dueAt!: Date;
  @Column('timestamp', { nullable: true }) paidAt!: Date | null;
  @Column('json') details!: InvoiceData['details'];
}

@Entity('tag')
class Tag {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
}

@Entity('post')
class Post {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @ManyToMany(() => Tag) tags: Tag[] = [];
}

export function driverFor(engine: EngineName, location: string): Driver {
  return engine === 'sqlite'
    ? sqlite(location, { pragmas: PRAGMAS })
    : postgres(location, { pool: { max: POOL_SIZE } });
}

export function openBooks(engine: EngineName, location: string): Promise<Orm> {
  return connect({ driver: driverFor(engine, location), entities: [Author, Book, Invoice, Post, Tag] });
}

export async function tenon(engine: EngineName, location: string): Promise<Contender> {
  const orm = await openBooks(engine, location);

  async function commitEvery(step: number): Promise<Timed> {
    const session = orm.session();
    const edited = editEvery(step, await session.query(Book).all());
    return () => session.commit().then(() => edited.length);
  }

  function insertAll(entities: (Author | Invoice)[]): Timed {
    return async () => {
      const session = orm.session();
      session.save(entities);
      await session.commit();
      return sumOfKeys(entities);
    };
  }

  async function edit(i: number): Promise<number> {
    const session = orm.session();
    (await session.getOrThrow(Book, i * BOOKS_EACH)).title = `Edited ${i}`;
    await session.commit();
    return 1;
  }

  return {
    insert: () =>
      insertAll(
        authorData().map(({ books, ...author }) =>
          Object.assign(new Author(), author, { books: books.map((book) => Object.assign(new Book(), book)) }),
        ),
      ),
    loadAll: () => async () => (await orm.session().query(Book).all()).length,
    loadGraph: () => async () => {
      const authors = await orm.session().query(Author).include({ books: true }).all();
      return authors.reduce((sum, { books }) => sum + books.length, 0);
    },
    get: () => repeat(async (i) => (await orm.session().getOrThrow(Book, i * BOOKS_EACH)).id),
    query: () =>
      repeat(async (i) => {
        const books = await orm
          .session()
          .query(Book)
          .where((b) => and(b.author.id.eq(i), b.year.gte(1992)))
          .orderBy((b) => b.year.desc())
          .limit(5)
          .all();
        return books.length;
      }),
    edit: () => repeat(edit),
    commitFew: () => commitEvery(100),
    commitAll: () => commitEvery(1),
    async remove() {
      const session = orm.session();
      const authors = await session.query(Author).all();
      const books = await session.query(Book).all();
      return () => {
        session.remove(books);
        session.remove(authors);
        return session.commit().then(() => books.length);
      };
    },
    loadWide: () => async () => countInvoices(await orm.session().query(Invoice).all()),
    insertWide: () => insertAll(invoiceData().map((invoice) => Object.assign(new Invoice(), invoice))),
    loadLinked: () => async () => {
      const posts = await orm.session().query(Post).include({ tags: true }).all();
      return posts.reduce((sum, { tags }) => sum + tags.length, 0);
    },
    async link() {
      const session = orm.session();
      const posts = await session.query(Post).include({ tags: true }).all();
      const tags = await session
        .query(Tag)
        .orderBy((t) => t.id)
        .all();
      return () => {
        for (const post of posts) post.tags.push(...tagsOf(post, tags));
        return session.commit().then(() => posts.length);
      };
    },
    concurrent: () => repeatAtOnce(edit),
    close: () => orm.close(),
  };
}
