// Times a batch of gets by key on request: each in a scope, or each in a plain session.
import { serve } from './child.js';
import { Book, openBooks } from './contenders/tenon.js';
import { BOOKS_EACH } from './data.js';
import type { EngineName } from './storage.js';
import { CALLS } from './workloads.js';

const [way, engine, location] = process.argv.slice(2) as ['plain' | 'scope', EngineName, string];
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
async function sample(): Promise<number> {
  const start = performance.now();
  for (let i = 1; i <= CALLS; i++) {
    const id = i * BOOKS_EACH;
    if ((await get(id))?.id !== id) throw new Error(`The get of book ${id} gave another, or none.`);
  }
  return performance.now() - start;
}

serve(sample, () => orm.close());
