import { expect } from 'vitest';
import type { Storage } from '../support/engines.js';

const TABLES = `select oid, relname, relfilenode as file from pg_class where relnamespace = current_schema()::regnamespace and relkind = 'r'`;
const LOCKS = `select relation as oid, mode from pg_locks where pid = pg_backend_pid() and mode ~ '^(Share|ShareRowExclusive|Exclusive|AccessExclusive)Lock'`;

/** Tries the steps on PostgreSQL and rolls them back. Each that it sees lock or rewrite a table must say so. */
export async function expectLockNotes(storage: Storage, section: string): Promise<void> {
  const steps = section.split('-- tenon:up\n\n')[1].split(/(?<=;)\n\n/);
  await storage.run('begin');
  try {
    const tables = new Map((await storage.rows(TABLES)).map((table) => [table.oid, table]));
    const held = new Set<string>();
    for (const step of steps) {
      await storage.run(step);
      for (const { oid, mode } of await storage.rows(LOCKS)) {
        const table = tables.get(oid);
        if (!table || held.has(`${oid} ${mode}`)) continue;
        held.add(`${oid} ${mode}`);
        const against = mode === 'AccessExclusiveLock' ? 'reads and writes' : '';
        expect(step).toMatch(new RegExp(`^-- Locks .*(${table.relname}|each table).* against ${against}`, 'm'));
      }
      for (const table of await storage.rows(TABLES)) {
        const old = tables.get(table.oid);
        if (!old) continue;
        if (old.file !== table.file) expect(step).toMatch(/^-- Locks .* rewritten/m);
        tables.set(table.oid, table);
      }
    }
  } finally {
    await storage.run('rollback');
  }
}
