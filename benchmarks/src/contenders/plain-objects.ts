import { fromTimeText, type InvoiceData } from '../data.js';
import { INVOICE_COLUMNS } from '../tables.js';

/** What hand-written code makes of the rows. */
export interface Book {
  id: number;
  title: string;
  year: number | null;
  price: string;
  version: number;
  authorId: number;
}

export interface Author {
  id: number;
  name: string;
  email: string;
  books: Book[];
}

interface Tag {
  id: number;
  name: string;
}

interface Post {
  id: number;
  title: string;
  tags: Tag[];
}

export const SELECT_BOOKS = 'select id, title, year, price, version, author_id from book';
export const SELECT_AUTHORS = 'select id, name, email from author';
export const SELECT_INVOICES = `select id, ${INVOICE_COLUMNS} from invoice`;
export const SELECT_POSTS = 'select id, title from post';
export const SELECT_TAGS = 'select id, name from tag order by id';
export const SELECT_LINKS = 'select post_id, tag_id from post_tags';

/** Faster than toFixed. No amount here is negative. */
function toDecimal(value: string | number): string {
  if (typeof value === 'string') return value;
  const cents = Math.round(value * 100);
  const rest = cents % 100;
  return `${(cents - rest) / 100}.${rest < 10 ? '0' : ''}${rest}`;
}

export function toBook(row: unknown): Book {
  const r = row as [number, string, number, string | number, number, number];
  return { id: r[0], title: r[1], year: r[2], price: toDecimal(r[3]), version: r[4], authorId: r[5] };
}

export function toAuthor(row: unknown): Author {
  const r = row as [number, string, string];
  return { id: r[0], name: r[1], email: r[2], books: [] };
}

/** Gives each author its books, and counts them. */
export function attach(authors: readonly Author[], books: readonly Book[]): number {
  const byId = new Map(authors.map((author) => [author.id, author]));
  for (const book of books) byId.get(book.authorId)?.books.push(book);
  return authors.reduce((sum, author) => sum + author.books.length, 0);
}

/** pg has parsed times, booleans and JSON already, and better-sqlite3 has not. */
export function toInvoice(row: unknown): InvoiceData {
  const r = row as never[];
  return {
    id: r[0],
    code: r[1],
    customer: r[2],
    address: r[3],
    note: r[4],
    quantity: r[5],
    weight: r[6],
    paid: Boolean(r[7]),
    net: toDecimal(r[8]),
    tax: toDecimal(r[9]),
    total: toDecimal(r[10]),
    issuedAt: toTime(r[11]),
    dueAt: toTime(r[12]),
    paidAt: r[13] === null ? null : toTime(r[13]),
    details: typeof r[14] === 'string' ? JSON.parse(r[14]) : r[14],
  };
}

function toTime(value: string | Date): Date {
  return typeof value === 'string' ? fromTimeText(value) : value;
}

export function toPost(row: unknown): Post {
  const r = row as [number, string];
  return { id: r[0], title: r[1], tags: [] };
}

export function toTag(row: unknown): Tag {
  const r = row as [number, string];
  return { id: r[0], name: r[1] };
}

/** Gives each post its tags, and counts them. */
export function attachTags(posts: readonly Post[], tags: readonly Tag[], links: readonly unknown[]): number {
  const postsById = new Map(posts.map((post) => [post.id, post]));
  const tagsById = new Map(tags.map((tag) => [tag.id, tag]));
  for (const link of links as number[][]) postsById.get(link[0])?.tags.push(tagsById.get(link[1]) as Tag);
  return posts.reduce((sum, post) => sum + post.tags.length, 0);
}
