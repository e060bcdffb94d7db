// Exports a million readings as CSV, and prints the largest heap that it saw, garbage included, in MB.
import { defineSearch } from 'tenon-orm/search';
import { openReadings, Reading } from './large-table.js';
import type { EngineName } from './storage.js';

const ROWS = 1_000_000;

const search = defineSearch(Reading, { fields: ['id', 'sensor', 'level', 'offset', 'takenAt'] });

const [engine, location] = process.argv.slice(2) as [EngineName, string];
const orm = await openReadings(engine, location);
const query = orm
  .session()
  .query(Reading)
  .where((r) => r.id.lte(ROWS));

let lines = 0;
let peak = 0;
for await (const text of search.export(query, {}, { format: 'csv' })) {
  lines += text.split('\n').length - 1;
  peak = Math.max(peak, process.memoryUsage().heapUsed);
}
await orm.close();

if (lines !== ROWS + 1) throw new Error(`The export has ${lines} lines, and should have a header and ${ROWS} rows.`);
console.log(JSON.stringify(peak / 2 ** 20));
