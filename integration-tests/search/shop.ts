import {
  arrayOf,
  Column,
  concat,
  defineType,
  Entity,
  enumOf,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Query,
  type Relation,
  SearchError,
  type SearchProblem,
  type Session,
} from 'tenon-orm';
import { defineSearch } from 'tenon-orm/search';
import { expect } from 'vitest';
import { failureOf, make, open, type TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';

export enum Level {
  Easy = 1,
  Hard = 2,
}

const url = defineType({ base: 'text', toDatabase: (u: URL) => u.href, fromDatabase: (text) => new URL(text) });

@Entity('author')
export class Author {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('text') passwordHash = 'hash';
  @OneToMany(
    () => Book,
    (b) => b.author,
  )
  books?: Book[];
}

@Entity('tag')
export class Tag {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
}

@Entity('book')
export class Book {
  @PrimaryKey() id!: number;
  @Column('integer') shop = 1;
  @Column('integer') secretCost = 7;
  @Column('text') title!: string;
  @Column('integer', { nullable: true }) year: number | null = null;
  @Column('decimal', { precision: 10, scale: 2 }) price = '10.00';
  @Column('bigint') sold = 0n;
  @Column('double', { nullable: true }) rating: number | null = null;
  @Column('boolean') inPrint = true;
  @Column(enumOf('draft', 'out')) status: 'draft' | 'out' = 'out';
  @Column(enumOf(Level)) level: Level = Level.Easy;
  @Column('timestamp', { nullable: true }) addedAt: Date | null = null;
  @Column('date', { nullable: true }) released: string | null = null;
  @Column('time', { nullable: true }) opens: string | null = null;
  @Column('uuid', { nullable: true }) code: string | null = null;
  @Column('json', { nullable: true }) details: { pages: number } | null = null;
  @Column(arrayOf('text'), { nullable: true }) keywords: string[] | null = null;
  @Column('bytes', { nullable: true }) cover: Uint8Array | null = null;
  @Column(url, { nullable: true }) site: URL | null = null;
  @ManyToOne(() => Author) author!: Relation<Author>;
  @ManyToOne(() => Author, { nullable: true }) editor: Relation<Author> | null = null;
  @ManyToMany(() => Tag) tags: Tag[] = [];
}

@Entity({ table: 'shelf', view: 'select shop, cast(count(*) as integer) as books from book group by shop' })
export class Shelf {
  @Column('integer') shop!: number;
  @Column('integer') books!: number;
}

export const CODE = '123e4567-e89b-12d3-a456-426614174000';

/** Fresh objects, which serve both as the rows to store and as the oracle. The last two are in another shop. */
export function stock(): Book[] {
  const [ann, bob, cy] = ['Ann', "Bob O'Neil", 'Cy'].map((name, i) => make(Author, { id: i + 1, name }));
  const [sf, old] = ['sf', 'old'].map((name, i) => make(Tag, { id: i + 1, name }));
  const at = (text: string) => new Date(text);
  const rows: Partial<Book>[] = [
    {
      title: 'Dune',
      year: 1965,
      price: '9.50',
      sold: 9007199254740993n,
      rating: 4.5,
      author: ann,
      editor: bob,
      tags: [sf, old],
      addedAt: at('2026-03-28T22:59:59.999Z'),
      released: '1965-08-01',
      opens: '09:30:00',
      code: CODE,
      details: { pages: 412 },
      keywords: ['a', 'b'],
      cover: new Uint8Array([1, 255]),
      site: new URL('https://example.com/dune'),
    },
    {
      title: '50% off_peak',
      year: 1970,
      price: '-2.25',
      rating: -0.5,
      inPrint: false,
      status: 'draft',
      author: ann,
      tags: [sf],
      addedAt: at('2026-03-28T23:00:00Z'),
    },
    {
      title: 'It\'s "Émile"',
      price: '100.00',
      level: Level.Hard,
      author: bob,
      editor: ann,
      addedAt: at('2026-03-29T21:59:59.999Z'),
      released: '2026-04-03',
    },
    {
      title: 'dune and more',
      year: 2001,
      sold: 5n,
      author: bob,
      tags: [old],
      addedAt: at('2026-03-29T22:00:00Z'),
      opens: '18:00:00',
    },
    { title: 'null', year: 0, price: '0.00', rating: 0, inPrint: false, author: cy },
    { title: '', year: 1970, level: Level.Hard, status: 'draft', author: cy, editor: cy },
    { title: 'Dune', shop: 2, year: 1965, author: ann, tags: [sf, old], addedAt: at('2026-03-29T12:00:00Z') },
    { title: 'Elsewhere', shop: 2, inPrint: false, status: 'draft', author: cy },
  ];
  return rows.map((row, i) => make(Book, { id: i + 1, ...row }));
}

export const bookSearch = defineSearch(Book, {
  fields: {
    id: true,
    title: true,
    year: true,
    price: true,
    sold: true,
    rating: true,
    inPrint: true,
    status: true,
    level: true,
    addedAt: true,
    released: true,
    opens: true,
    code: true,
    details: true,
    keywords: true,
    cover: true,
    site: true,
    author: { label: 'Written by', value: (b) => b.author.name },
    editor: (b) => b.editor.name,
    tags: (b) => b.tags.orderBy((t) => t.id).select((t) => t.name),
    tagCount: (b) => b.tags.count(),
    isModern: (b) => b.year.gte(1970),
    byline: { value: (b) => concat(b.title, ' by ', b.author.name), searchable: false },
  },
  timeZone: 'Europe/Berlin',
});

export interface Shop extends TestDatabase {
  readonly session: Session;
  /** The books of shop 1, which are 1 to 6. */
  readonly base: Query<Book>;
  /** The keys that a request finds with `bookSearch`. */
  found(request: unknown): Promise<unknown[]>;
  /** Checks the keys that each condition finds. */
  expectFound(cases: readonly (readonly [where: unknown, ids: readonly number[]])[]): Promise<void>;
  /** The problems of a request that `bookSearch` must refuse, with nothing sent. */
  refused(request: unknown): Promise<readonly SearchProblem[]>;
}

export async function openShop(engine: Engine, books: Book[] = stock()): Promise<Shop> {
  const db = await open(engine, [Author, Tag, Book, Shelf]);
  await db.seed(...books);
  const session = db.orm.session();
  const base = session.query(Book).where({ shop: 1 });
  const found = async (request: unknown) => idsOf(await bookSearch.run(base, request));
  return {
    ...db,
    session,
    base,
    found,
    async expectFound(cases) {
      const results = [];
      for (const [where] of cases) results.push([where, await found({ where, select: 'id' }).catch(String)]);
      expect(results).toEqual(cases);
    },
    async refused(request) {
      let problems: readonly SearchProblem[] = [];
      const sent = await db.sent(async () => {
        problems = await problemsOf(() => bookSearch.run(base, request));
      });
      expect(sent).toEqual([]);
      return problems;
    },
  };
}

export function idsOf(page: { readonly items: readonly { readonly id?: unknown }[] }): unknown[] {
  return page.items.map(({ id }) => id);
}

export async function problemsOf(work: () => unknown): Promise<readonly SearchProblem[]> {
  const error: Error = await failureOf(work);
  if (!(error instanceof SearchError)) throw error;
  return error.problems;
}
