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

export const SELECT_BOOKS = 'select id, title, year, price, version, author_id from book';
export const SELECT_AUTHORS = 'select id, name, email from author';

export function toBook(row: unknown): Book {
  const [id, title, year, price, version, authorId] = row as [number, string, number, string | number, number, number];
  return { id, title, year, price: typeof price === 'number' ? price.toFixed(2) : price, version, authorId };
}

export function toAuthor(row: unknown): Author {
  const [id, name, email] = row as [number, string, string];
  return { id, name, email, books: [] };
}

/** Gives each author its books, and counts them. */
export function attach(authors: readonly Author[], books: readonly Book[]): number {
  const byId = new Map(authors.map((author) => [author.id, author]));
  for (const book of books) byId.get(book.authorId)?.books.push(book);
  return authors.reduce((sum, author) => sum + author.books.length, 0);
}

export function editEvery(step: number, books: readonly Book[]): Book[] {
  const edited = books.filter(({ id }) => id % step === 0);
  for (const book of edited) book.title = `Edited ${book.id}`;
  return edited;
}
