// For several indexed orders, prints the median times in ms of the first page and of the page at row 1,000,000.
import type { Query } from 'tenon-orm';
import { quantile } from './child.js';
import { openReadings, Reading } from './large-table.js';
import type { EngineName } from './storage.js';

const DEPTH = 1_000_000;
const STRIDE = 50_000;
const PAGE_SIZE = 50;

const ORDERS: Record<string, (query: Query<Reading>) => Query<Reading>> = {
  'The key': (query) => query.orderBy((r) => r.id),
  'An integer with ties': (query) => query.orderBy((r) => r.level),
  'A nullable integer': (query) => query.orderBy((r) => r.offset),
  'A timestamp, descending': (query) => query.orderBy((r) => r.takenAt.desc()),
};

const [engine, location] = process.argv.slice(2) as [EngineName, string];
const orm = await openReadings(engine, location);
const medians: Record<string, number[]> = {};

for (const [title, order] of Object.entries(ORDERS)) {
  const query = (): Query<Reading> => order(orm.session().query(Reading));
  let deep: string | null = null;
  for (let row = 0; row < DEPTH; row += STRIDE)
    deep = (await query().cursorPage({ after: deep, pageSize: STRIDE })).next;

  const [{ id: found }] = (await query().cursorPage({ after: deep, pageSize: 1 })).items;
  const [{ id: expected }] = (await query().page({ page: DEPTH + 1, pageSize: 1 })).items;
  if (found !== expected)
    throw new Error(`${title}: the cursor leads to row ${found}, and the offset to row ${expected}.`);

  const times: number[][] = [[], []];
  for (let i = 0; i < 1000; i++) {
    const start = performance.now();
    await query().cursorPage({ after: i % 2 === 0 ? null : deep, pageSize: PAGE_SIZE });
    times[i % 2].push(performance.now() - start);
  }
  medians[title] = times.map((samples) => quantile(samples, 0.5));
}
await orm.close();
console.log(JSON.stringify(medians));
