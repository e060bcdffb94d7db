// Prints what tracking 10,000 books costs in memory, and in a commit that has nothing to write.
import { quantile } from './child.js';
import { Book, openBooks } from './contenders/tenon.js';
import { BOOKS } from './data.js';
import type { EngineName } from './storage.js';
import { fillTables } from './tables.js';

export interface TrackingMeasure {
  /** Bytes for each book. */
  readonly plain: number;
  readonly tracked: number;
  /** Median ms. */
  readonly load: number;
  readonly commit: number;
}

const WARM_UPS = 10;
const SAMPLES = 21;
const COPIES = 10;

const [engine, location] = process.argv.slice(2) as [EngineName, string];
await fillTables(engine, location);
const orm = await openBooks(engine, location);

async function loadTracked(): Promise<unknown> {
  const session = orm.session();
  return [session, await session.query(Book).all()];
}

async function loadPlain(): Promise<unknown> {
  const rows = await orm
    .session()
    .query(Book)
    .select((b) => ({
      id: b.id,
      title: b.title,
      year: b.year,
      price: b.price,
      version: b.version,
      authorId: b.author.id,
    }))
    .all();
  // A literal is the smallest form of an object.
  return rows.map(({ id, title, year, price, version, authorId }) => ({ id, title, year, price, version, authorId }));
}

function heap(): number {
  for (const _ of [1, 2]) gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The first copy is loaded before the count starts, so that whatever the last load leaves behind cancels out. */
async function bytesForEach(load: () => Promise<unknown>): Promise<number> {
  const kept = [await load()];
  const before = heap();
  for (let i = 0; i < COPIES; i++) kept.push(await load());
  return (heap() - before) / ((kept.length - 1) * BOOKS);
}

const loads: number[] = [];
const commits: number[] = [];
for (let i = 0; i < WARM_UPS + SAMPLES; i++) {
  const session = orm.session();
  const start = performance.now();
  const books = await session.query(Book).all();
  const loaded = performance.now();
  await session.commit();
  commits.push(performance.now() - loaded);
  loads.push(loaded - start);
  if (books.length !== BOOKS) throw new Error(`${books.length} books were loaded, and not ${BOOKS}.`);
}

const measure: TrackingMeasure = {
  plain: await bytesForEach(loadPlain),
  tracked: await bytesForEach(loadTracked),
  load: quantile(loads.slice(WARM_UPS), 0.5),
  commit: quantile(commits.slice(WARM_UPS), 0.5),
};
await orm.close();
console.log(JSON.stringify(measure));
