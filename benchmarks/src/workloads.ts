export const AUTHORS = 1000;
export const BOOKS_EACH = 10;
export const BOOKS = AUTHORS * BOOKS_EACH;
export const CALLS = 1000;

export interface Workload {
  readonly title: string;
  /** Whether the tables start empty. Otherwise they hold every author and book. */
  readonly startsEmpty?: boolean;
  /** What the timed part must return: a count or a sum of what it read. */
  readonly answer: number;
  /** A query, and the number that it must give afterwards through a separate connection. */
  readonly effect?: readonly [sql: string, expected: number];
}

const EDITED = "select count(*) from book where title like 'Edited %' and version = 2";
const upTo = (count: number): number => (count * (count + 1)) / 2;

export const WORKLOADS = {
  insert: {
    title: 'Insert the graph, and get its keys',
    startsEmpty: true,
    answer: upTo(AUTHORS) + upTo(BOOKS),
    effect: ["select count(*) from book join author on author.id = author_id where title like name || ',%'", BOOKS],
  },
  loadAll: { title: 'Load all books', answer: BOOKS },
  loadGraph: { title: 'Load authors with their books', answer: BOOKS },
  get: { title: '1,000 gets by key', answer: upTo(CALLS) * BOOKS_EACH },
  query: { title: '1,000 filtered, ordered queries of 5 rows', answer: CALLS * 5 },
  edit: { title: '1,000 times: get, edit, commit', answer: CALLS, effect: [EDITED, CALLS] },
  commitFew: {
    title: 'Commit with 1% of 10,000 loaded books edited',
    answer: BOOKS / 100,
    effect: [EDITED, BOOKS / 100],
  },
  commitAll: { title: 'The same, all edited', answer: BOOKS, effect: [EDITED, BOOKS] },
  remove: {
    title: 'Remove all',
    answer: BOOKS,
    effect: ['select (select count(*) from book) + count(*) from author', 0],
  },
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;

export type Timed = () => number | Promise<number>;

/** For each workload, a function that prepares, untimed, and returns the part to time. */
export type Contender = Record<WorkloadName, () => Timed | Promise<Timed>> & { close(): unknown };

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

export function sumOfKeys(authors: readonly { id?: number; books: readonly { id?: number }[] }[]): number {
  return authors.reduce((sum, { id = 0, books }) => books.reduce((inner, book) => inner + (book.id ?? 0), sum + id), 0);
}
