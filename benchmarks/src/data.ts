// The rows that every contender reads and writes.
import { isDeepStrictEqual } from 'node:util';

export const AUTHORS = 1000;
export const BOOKS_EACH = 10;
export const BOOKS = AUTHORS * BOOKS_EACH;
export const INVOICES = 2000;
export const POSTS = 2000;
export const TAGS = 100;
export const TAGS_EACH = 5;

export interface AuthorData {
  id?: number;
  name: string;
  email: string;
  books: BookData[];
}

export interface BookData {
  id?: number;
  title: string;
  year: number;
  price: string;
}

export function authorData(): AuthorData[] {
  return Array.from({ length: AUTHORS }, (_, a) => ({
    name: `Author ${a}`,
    email: `author${a}@example.com`,
    books: Array.from({ length: BOOKS_EACH }, (_, b) => ({
      title: `Author ${a}, book ${b}`,
      year: 1990 + b,
      price: `${5 + (a % 40)}.${10 + b}`,
    })),
  }));
}

export function sumOfKeys(rows: readonly { id?: number; books?: Iterable<{ id?: number }> }[]): number {
  let sum = 0;
  for (const { id = 0, books = [] } of rows) {
    sum += id;
    for (const book of books) sum += book.id ?? 0;
  }
  return sum;
}

/** Gives a new title to every book whose key `step` divides, and returns those books. */
export function editEvery<T extends { id: number; title: string }>(step: number, books: readonly T[]): T[] {
  const edited = books.filter(({ id }) => id % step === 0);
  for (const book of edited) book.title = `Edited ${book.id}`;
  return edited;
}

export interface InvoiceData {
  id?: number;
  code: string;
  customer: string;
  address: string;
  note: string | null;
  quantity: number;
  weight: number;
  paid: boolean;
  net: string;
  tax: string;
  total: string;
  issuedAt: Date;
  dueAt: Date;
  paidAt: Date | null;
  details: { channel: string; lines: { sku: string; count: number }[] };
}

function invoiceAt(i: number): InvoiceData {
  const day = (days: number): Date => new Date(Date.UTC(2026, 0, 1 + days) + i * 61_000 + 250);
  return {
    code: `INV-${i}`,
    customer: `Customer ${i % 300}`,
    address: `${i} Long Street, Springfield`,
    note: i % 3 === 0 ? null : `Leave it at door ${i}`,
    quantity: 1 + (i % 20),
    weight: i / 8,
    paid: i % 2 === 1,
    net: `${i * 5}.25`,
    tax: `${i}.06`,
    total: `${i * 6}.31`,
    issuedAt: day(0),
    dueAt: day(30),
    paidAt: i % 2 === 1 ? day(7) : null,
    details: { channel: 'web', lines: [1, 2, 3].map((count) => ({ sku: `SKU-${i + count}`, count })) },
  };
}

export function invoiceData(): InvoiceData[] {
  return Array.from({ length: INVOICES }, (_, i) => invoiceAt(i));
}

/** Counts invoices. Checks the values of the last alone, since a check of all would be a large part of the time. */
export function countInvoices(invoices: readonly { id?: number }[]): number {
  const last: Record<string, unknown> = invoices[invoices.length - 1];
  for (const [name, expected] of Object.entries(invoiceAt(Number(last.id) - 1))) {
    // TypeORM leaves SQLite's decimals as numbers.
    const actual = typeof expected === 'string' ? String(last[name]) : last[name];
    if (!isDeepStrictEqual(actual, expected)) throw new Error(`The ${name} of invoice ${last.id} reads as ${actual}.`);
  }
  return invoices.length;
}

/** The tags that belong to a post, out of all of them in the order of their keys. */
export function tagsOf<T>(post: { id: number }, tags: readonly T[]): T[] {
  return Array.from({ length: TAGS_EACH }, (_, i) => tags[(post.id + i * (TAGS / TAGS_EACH)) % TAGS]);
}

/** A time as SQLite's own functions write it. Every contender stores this form there. */
export function toTimeText(time: Date): string {
  const iso = time.toISOString();
  return `${iso.slice(0, 10)} ${iso.slice(11, 23)}`;
}

export function fromTimeText(text: string): Date {
  return new Date(`${text}Z`);
}

export function chunksOf<T>(size: number, rows: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, i) => rows.slice(i * size, (i + 1) * size));
}
