import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { migrationStatus } from 'tenon-orm/schema';
import { onTestFinished } from 'vitest';
import { open } from '../support/database.js';
import type { Engine } from '../support/engines.js';

export type Files = Record<string, string | Uint8Array>;

/** A migration that creates a table, and drops it on the way down. */
export const creates = (table: string): string =>
  `-- tenon:up\ncreate table ${table} (n integer);\n-- tenon:down\ndrop table ${table};\n`;

export const THREE: Files = { '1_a.sql': creates('a'), '2_b.sql': creates('b'), '10_c.sql': creates('c') };

/** An empty database, and a folder that holds these migrations. */
export async function openFolder(engine: Engine, files: Files, ddl = 'select 1') {
  const root = mkdtempSync(join(tmpdir(), 'tenon-migrations-'));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const directory = join(root, 'migrations');
  mkdirSync(directory);
  const write = (more: Files) => {
    for (const [name, content] of Object.entries(more)) writeFileSync(join(directory, name), content);
  };
  write(files);
  const db = await open(engine, [], { ddl });
  const tableNames = engine.pick({
    sqlite: `select name from sqlite_schema where type = 'table' and name not like 'sqlite%' order by 1`,
    postgres: 'select tablename from pg_tables where schemaname = current_schema() order by 1',
  });
  return {
    ...db,
    directory,
    write,
    remove: (name: string) => rmSync(join(directory, name)),
    tables: async () => (await db.column(tableNames)).filter((name) => name !== 'tenon_migrations'),
    hasHistory: async () => (await db.column(tableNames)).includes('tenon_migrations'),
    history: () => db.column('select name from tenon_migrations order by position'),
    states: async () => (await migrationStatus(db.orm, { directory })).map(({ name, state }) => `${name} ${state}`),
  };
}

export const namesOf = (runs: readonly { name: string }[]): string[] => runs.map(({ name }) => name);
