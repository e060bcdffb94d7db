import { authorData, invoiceData, POSTS, TAGS, tagsOf, toTimeText } from './data.js';
import { type EngineName, generatedKey, openStorage } from './storage.js';

export const INVOICE_COLUMNS =
  'code, customer, address, note, quantity, weight, paid, net, tax, total, issued_at, due_at, paid_at, details';

/** For each state that a workload starts from, its tables, with the children first, and those of them that have rows. */
const FIXTURES = {
  books: { tables: ['book', 'author'], filled: ['author', 'book'] },
  noBooks: { tables: ['book', 'author'], filled: [] },
  invoices: { tables: ['invoice'], filled: ['invoice'] },
  noInvoices: { tables: ['invoice'], filled: [] },
  links: { tables: ['post_tags', 'post', 'tag'], filled: ['post', 'tag', 'post_tags'] },
  noLinks: { tables: ['post_tags', 'post', 'tag'], filled: ['post', 'tag'] },
} as const;

export type Fixture = keyof typeof FIXTURES;

const keysUpTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

const ROWS = {
  author: () => ({ columns: 'name, email', rows: authorData().map(({ name, email }) => [name, email]) }),
  book: () => ({
    columns: 'title, year, price, author_id',
    rows: authorData().flatMap(({ books }, a) => books.map(({ title, year, price }) => [title, year, price, a + 1])),
  }),
  invoice: () => ({ columns: INVOICE_COLUMNS, rows: invoiceData().map(Object.values) }),
  post: () => ({ columns: 'title', rows: keysUpTo(POSTS).map((id) => [`Post ${id}`]) }),
  tag: () => ({ columns: 'name', rows: keysUpTo(TAGS).map((id) => [`Tag ${id}`]) }),
  post_tags: () => ({
    columns: 'post_id, tag_id',
    rows: keysUpTo(POSTS).flatMap((id) => tagsOf({ id }, keysUpTo(TAGS)).map((tag) => [id, tag])),
  }),
};

/** Makes the tables anew, with the authors and their books. */
export async function fillTables(engine: EngineName, location: string): Promise<void> {
  const storage = await openStorage(engine, location);
  await storage.run(createTables(engine) + resetScript(engine, 'books'));
  await storage.close();
}

function createTables(engine: EngineName): string {
  const key = `id ${generatedKey(engine)}`;
  const [time, json] = engine === 'sqlite' ? ['datetime', 'text'] : ['timestamptz', 'jsonb'];
  const drops = Object.keys(ROWS).map((table) => `drop table if exists ${table};`);
  return `${drops.reverse().join(' ')}
    create table author (${key}, name text not null, email text not null unique);
    create table book (${key}, title text not null, year integer, price decimal(10, 2) not null,
      version integer not null default 1, author_id integer not null references author (id));
    create index book_author_id_idx on book (author_id);
    create table invoice (${key}, code text not null, customer text not null, address text not null, note text,
      quantity integer not null, weight double precision not null, paid boolean not null,
      net decimal(10, 2) not null, tax decimal(10, 2) not null, total decimal(10, 2) not null,
      issued_at ${time} not null, due_at ${time} not null, paid_at ${time}, details ${json} not null);
    create table post (${key}, title text not null);
    create table tag (${key}, name text not null);
    create table post_tags (post_id integer not null references post (id), tag_id integer not null references tag (id),
      primary key (post_id, tag_id));
    create index post_tags_tag_id_idx on post_tags (tag_id);`;
}

export function resetScript(engine: EngineName, fixture: Fixture): string {
  const { tables, filled } = FIXTURES[fixture];
  const inserts = filled.map((table) => {
    const { columns, rows } = ROWS[table]();
    const tuples = rows.map((row) => `(${row.map((value) => literal(engine, value))})`);
    return `insert into ${table} (${columns}) values ${tuples};`;
  });
  if (engine === 'sqlite') {
    const deletes = [...tables, 'sqlite_sequence'].map((table) => `delete from ${table};`);
    return [...deletes, ...inserts, 'pragma wal_checkpoint(truncate);'].join('\n');
  }
  return [`truncate ${tables} restart identity;`, ...inserts, ...filled.map((table) => `analyze ${table};`)].join('\n');
}

function literal(engine: EngineName, value: unknown): string {
  if (value instanceof Date) return `'${engine === 'sqlite' ? toTimeText(value) : value.toISOString()}'`;
  if (typeof value === 'string') return `'${value}'`;
  return value && typeof value === 'object' ? `'${JSON.stringify(value)}'` : String(value);
}
