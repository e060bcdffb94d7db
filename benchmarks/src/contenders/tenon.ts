import {
  and,
  Column,
  connect,
  type Driver,
  Entity,
  ManyToOne,
  OneToMany,
  type Orm,
  PrimaryKey,
  Version,
} from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { sqlite } from 'tenon-orm/sqlite';
import { type EngineName, PRAGMAS } from '../storage.js';
import { authorData, BOOKS_EACH, CALLS, type Contender, sumOfKeys, type Timed } from '../workloads.js';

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

export function driverFor(engine: EngineName, location: string): Driver {
  return engine === 'sqlite' ? sqlite(location, { pragmas: PRAGMAS }) : postgres(location);
}

export function openBooks(engine: EngineName, location: string): Promise<Orm> {
  return connect({ driver: driverFor(engine, location), entities: [Author, Book] });
}

export async function tenon(engine: EngineName, location: string): Promise<Contender> {
  const orm = await openBooks(engine, location);

  async function commitEvery(step: number): Promise<Timed> {
    const session = orm.session();
    const edited = (await session.query(Book).all()).filter(({ id }) => id % step === 0);
    for (const book of edited) book.title = `Edited ${book.id}`;
    return () => session.commit().then(() => edited.length);
  }

  return {
    insert() {
      const authors = authorData().map(({ books, ...author }) =>
        Object.assign(new Author(), author, { books: books.map((book) => Object.assign(new Book(), book)) }),
      );
      return async () => {
        const session = orm.session();
        session.save(authors);
        await session.commit();
        return sumOfKeys(authors);
      };
    },
    loadAll: () => async () => (await orm.session().query(Book).all()).length,
    loadGraph: () => async () => {
      const authors = await orm.session().query(Author).include({ books: true }).all();
      return authors.reduce((sum, { books }) => sum + books.length, 0);
    },
    get: () => async () => {
      let sum = 0;
      for (let i = 1; i <= CALLS; i++) sum += (await orm.session().getOrThrow(Book, i * BOOKS_EACH)).id;
      return sum;
    },
    query: () => async () => {
      let count = 0;
      for (let i = 1; i <= CALLS; i++) {
        const query = orm
          .session()
          .query(Book)
          .where((b) => and(b.author.id.eq(i), b.year.gte(1992)));
        count += (
          await query
            .orderBy((b) => b.year.desc())
            .limit(5)
            .all()
        ).length;
      }
      return count;
    },
    edit: () => async () => {
      for (let i = 1; i <= CALLS; i++) {
        const session = orm.session();
        (await session.getOrThrow(Book, i * BOOKS_EACH)).title = `Edited ${i}`;
        await session.commit();
      }
      return CALLS;
    },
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
    close: () => orm.close(),
  };
}
