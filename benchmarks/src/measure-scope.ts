// Prints the times, in ms for each batch, of gets by key: each in a scope, or each in a plain session.
import { Book, openBooks } from './contenders/tenon.js';
import { type EngineName, fillTables } from './storage.js';
import { BOOKS_EACH, CALLS } from './workloads.js';

const WARM_UPS = 8;
const SAMPLES = 12;

const [way, engine, location] = process.argv.slice(2) as ['plain' | 'scope', EngineName, string];
await fillTables(engine, location);
const orm = await openBooks(engine, location);
const books = orm.repository(Book);

async function plain(id: number): Promise<{ id: number } | null> {
  const session = orm.session();
  try {
    return await session.get(Book, id);
  } finally {
    await session.close();
  }
}

const get = way === 'plain' ? plain : (id: number) => orm.run(() => books.get(id));
const times: number[] = [];
for (let sample = 0; sample < WARM_UPS + SAMPLES; sample++) {
  const start = performance.now();
  for (let i = 1; i <= CALLS; i++) {
    const id = i * BOOKS_EACH;
    if ((await get(id))?.id !== id) throw new Error(`The get of book ${id} gave another, or none.`);
  }
  if (sample >= WARM_UPS) times.push(performance.now() - start);
}
await orm.close();
console.log(JSON.stringify(times));
