import { readFile } from 'node:fs/promises';
import { parseEnv } from 'node:util';
import { decodeText } from 'tenon-orm/schema';
import { CommandError } from '../command-error.js';

/** Adds the variables of a .env file to the environment. Those that are set already win. */
export async function loadEnvFile(path: string): Promise<void> {
  const bytes = await readFile(path).catch((cause: NodeJS.ErrnoException) => {
    // A folder of this name is usually a Python environment.
    if (cause.code === 'ENOENT' || cause.code === 'EISDIR') return undefined;
    throw new CommandError(`Cannot read ${path}: ${cause.message}`, { cause });
  });
  if (!bytes) return;
  for (const [name, value] of Object.entries(parseEnv(decodeText(bytes, path)))) process.env[name] ??= value;
}
