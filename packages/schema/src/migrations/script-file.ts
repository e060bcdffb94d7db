import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MigrationError } from 'tenon-orm';
import { messageOf } from 'tenon-orm/internal';
import type { MigrationFile } from './folder.js';
import { type Body, FORMAT, type Migration } from './migration.js';

export const EMPTY_SCRIPT = `import type { MigrationContext } from 'tenon-orm/schema';

export const format = ${FORMAT};

export async function up({ execute }: MigrationContext): Promise<void> {
  await execute('');
}

export async function down({ execute }: MigrationContext): Promise<void> {
  await execute('');
}
`;

type Exports = Partial<Record<'up' | 'down' | 'transaction' | 'format' | 'default', unknown>>;

export async function readScript(file: MigrationFile, load = importModule): Promise<Migration> {
  const loaded = (await load(resolve(file.path)).catch((cause: NodeJS.ErrnoException) => {
    const hint =
      cause.code === 'ERR_UNKNOWN_FILE_EXTENSION'
        ? '. This Node cannot run TypeScript. Use the tenon command, or compile the migrations and name the folder of the output.'
        : '';
    throw new MigrationError(`Cannot load ${file.path}: ${messageOf(cause)}${hint}`, { cause });
  })) as Exports;
  // What a CommonJS module exports is its default export.
  const { up, down, transaction = true, format = FORMAT } = { ...loaded, ...(loaded.default as Exports) };
  const refuse = (problem: string): MigrationError => new MigrationError(`${file.path}: ${problem}`);
  if (typeof format !== 'number' || format > FORMAT)
    throw refuse(`A later release of Tenon wrote this format ${format}. Upgrade tenon-orm.`);
  if (typeof up !== 'function')
    throw refuse('It exports no function "up". Write: export async function up({ execute }) { … }');
  if (down !== undefined && typeof down !== 'function') throw refuse('Its export "down" must be a function.');
  if (typeof transaction !== 'boolean') throw refuse('Its export "transaction" must be true or false.');
  return { file, isTransactional: transaction, up: up as Body, down: down as Body | undefined };
}

function importModule(path: string): Promise<unknown> {
  return import(pathToFileURL(path).href);
}
