import { AUTHORS, BOOKS, BOOKS_EACH, INVOICES, POSTS, TAGS, TAGS_EACH } from './data.js';
import type { Fixture } from './tables.js';

export const CALLS = 1000;
const SESSIONS = 50;
const LINKS = POSTS * TAGS_EACH;

export interface Workload {
  readonly title: string;
  /** What the tables hold at the start. Without it, every author and book. */
  readonly fixture?: Fixture;
  /** What the timed part must return: a count or a sum of what it read. */
  readonly answer: number;
  /** A query, and the number that it must give afterwards through a separate connection. */
  readonly effect?: readonly [sql: string, expected: number];
}

const EDITED = "select count(*) from book where title like 'Edited %' and version = 2";
const upTo = (count: number): number => (count * (count + 1)) / 2;

/** The workloads of the geometric mean. */
export const NINE = {
  insert: {
    title: 'Insert the graph, and get its keys',
    fixture: 'noBooks',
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

const EXTRAS = {
  loadWide: { title: 'Load 2,000 wide rows', fixture: 'invoices', answer: INVOICES },
  insertWide: {
    title: 'Insert 2,000 wide rows',
    fixture: 'noInvoices',
    answer: upTo(INVOICES),
    effect: [
      `select count(*) from invoice where abs(net + tax - total) < 0.001 and details ->> 'channel' = 'web'
        and issued_at between '2025-12-31' and '2026-01-04' and due_at > issued_at and paid = (paid_at is not null)`,
      INVOICES,
    ],
  },
  loadLinked: { title: 'Load 2,000 posts with 5 tags each', fixture: 'links', answer: LINKS },
  link: {
    title: 'Link 2,000 posts to 5 tags each',
    fixture: 'noLinks',
    answer: POSTS,
    effect: [`select count(*) from post_tags where (tag_id - 1 - post_id) % ${TAGS / TAGS_EACH} = 0`, LINKS],
  },
  concurrent: { title: '50 sessions at once, 20 times: get, edit, commit', answer: CALLS, effect: [EDITED, CALLS] },
} satisfies Record<string, Workload>;

export const WORKLOADS: Record<WorkloadName, Workload> = { ...NINE, ...EXTRAS };

export type WorkloadName = keyof typeof NINE | keyof typeof EXTRAS;

export type Timed = () => number | Promise<number>;

/** For each workload, a function that prepares, untimed, and returns the part to time. */
export type Contender = Record<WorkloadName, () => Timed | Promise<Timed>> & { close(): unknown };

/** Sums the calls for 1 to 1,000, made one after another. */
export function repeat(call: (i: number) => Promise<number>): Timed {
  return async () => {
    let sum = 0;
    for (let i = 1; i <= CALLS; i++) sum += await call(i);
    return sum;
  };
}

/** The same for synchronous code, which should not pay for promises. */
export function repeatSync(call: (i: number) => number): Timed {
  return () => {
    let sum = 0;
    for (let i = 1; i <= CALLS; i++) sum += call(i);
    return sum;
  };
}

/** The same, with 50 calls under way at a time. */
export function repeatAtOnce(call: (i: number) => number | Promise<number>): Timed {
  const share = async (_: unknown, session: number): Promise<number> => {
    let sum = 0;
    for (let i = session + 1; i <= CALLS; i += SESSIONS) sum += await call(i);
    return sum;
  };
  return async () => (await Promise.all(Array.from({ length: SESSIONS }, share))).reduce((a, b) => a + b);
}
