// Prints the heap, in MB after a full collection, as requests pass through scopes and one singleton repository.
import { Book, openBooks } from './contenders/tenon.js';
import { type EngineName, openStorage } from './storage.js';
import { fillTables } from './tables.js';

const AT_ONCE = 10;

const [engine, location] = process.argv.slice(2) as [EngineName, string];
await fillTables(engine, location);
const orm = await openBooks(engine, location);
const books = orm.repository(Book);
const failure = new Error('This request fails on purpose.');

/** Of every ten requests, six read, three commit an edit, and one rolls a written edit back. */
function request(n: number): Promise<void> {
  const id = 1 + (n % 10_000);
  return orm.run(
    async () => {
      if (n % 10 < 6) return void (await books.getOrThrow(id));
      await orm.transaction(async () => {
        (await books.getOrThrow(id)).title = `Edit ${n}`;
        if (n % 10 < 9) return;
        await books.flush();
        throw failure;
      });
    },
    { context: { request: n } },
  );
}

let sent = 0;
async function client(until: number): Promise<void> {
  while (sent < until) {
    await request(sent++).catch((error) => {
      if (error !== failure) throw error;
    });
  }
}

const heap: number[] = [];
for (const until of [10_000, 100_000]) {
  await Promise.all(Array.from({ length: AT_ONCE }, () => client(until)));
  gc?.();
  heap.push(process.memoryUsage().heapUsed / 2 ** 20);
}
await orm.close();

const storage = await openStorage(engine, location);
const edits = await storage.number('select sum(version - 1) from book');
await storage.close();
if (edits !== 30_000) throw new Error(`${edits} edits are stored, and there should be 30,000.`);
console.log(JSON.stringify(heap));
