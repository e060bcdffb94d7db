// Streams every reading as an entity, and prints the largest heap that it saw, garbage included, in MB.
import { openReadings, READINGS, Reading } from './large-table.js';
import type { EngineName } from './storage.js';

const [engine, location] = process.argv.slice(2) as [EngineName, string];
const orm = await openReadings(engine, location);

let count = 0;
let sum = 0;
let peak = 0;
for await (const { id } of orm.session().query(Reading).stream()) {
  sum += id;
  if (count++ % 500 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed);
}
await orm.close();

if (sum !== (READINGS * (READINGS + 1)) / 2)
  throw new Error(`The stream gave ${count} rows, and not each of them once.`);
console.log(JSON.stringify(peak / 2 ** 20));
