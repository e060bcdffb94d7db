import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Engine, Storage } from './engines.js';

// Chinook is not in the repository. The README of the music store says how to supply it.
const FOLDER = process.env.TENON_TEST_CHINOOK ?? '';

export const hasChinook = FOLDER !== '';

/** A database that holds Chinook 1.4.5, a sample by Luis Rocha under the MIT licence. */
export async function chinookOn(engine: Engine): Promise<Storage> {
  const storage = await engine.storage();
  if (engine.name === 'sqlite') writeFileSync(storage.location, read('chinook.sqlite'));
  // The script's lines up to psql's \c make a database, which the test has already.
  else await storage.run(String(read('chinook-postgres.sql')).split(/^\\c .*$/m)[1]);
  return storage;
}

function read(name: string): Buffer {
  return readFileSync(join(FOLDER, name));
}
