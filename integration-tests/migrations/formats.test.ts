import { readdirSync, readFileSync } from 'node:fs';
import { migrate, migrationStatus, revertMigrations } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { creates, namesOf, openFolder } from './folder.js';

// What users stored in format 1. A later release adds a folder beside it, and never edits this one.
const read = (path: string) => readFileSync(new URL(`format-1/${path}`, import.meta.url), 'utf8');
const names = readdirSync(new URL('format-1/files', import.meta.url));
const files = Object.fromEntries(names.map((name) => [name, read(`files/${name}`)]));
const database = read('database.sql');

onEachEngine('format 1', (engine) => {
  test('its files and its history are read, added to, and reverted in the order in which they ran', async () => {
    const { orm, directory, write, tables } = await openFolder(engine, files, database);
    expect(await migrationStatus(orm, { directory })).toEqual([
      { name: '20260105090000_shelves', state: 'applied', appliedAt: new Date('2026-01-08T10:00:00Z') },
      { name: '20260106090000_index', state: 'applied', appliedAt: new Date('2026-01-09T10:00:00Z') },
      { name: '20260107090000_first_shelf', state: 'applied', appliedAt: new Date('2026-01-08T10:00:01Z') },
    ]);
    write({ '20270101000000_more.sql': creates('more') });
    expect(namesOf(await migrate(orm, { directory }))).toEqual(['20270101000000_more']);
    const reverted = namesOf(await revertMigrations(orm, { directory, count: Infinity }));
    expect(reverted.map((name) => name.slice(15))).toEqual(['more', 'index', 'first_shelf', 'shelves']);
    expect(await tables()).toEqual([]);
  });

  test('its files apply to a new database, and give the same history', async () => {
    const [old, fresh] = [await openFolder(engine, files, database), await openFolder(engine, files)];
    await migrate(fresh.orm, { directory: fresh.directory });
    const history = 'select name, format, checksum, state from tenon_migrations order by name';
    expect(await fresh.rows(history)).toEqual(await old.rows(history));
    expect(await fresh.column('select name from shelf')).toEqual(['Poésie']);
  });

  test.each([
    ['of a later format', `${database}; update tenon_migrations set format = 2`, /later release.*Upgrade/],
    [
      "that is somebody else's",
      'create table tenon_migrations (id integer); insert into tenon_migrations values (1)',
      /not one that Tenon made/,
    ],
  ])('a history %s is refused', async (_, ddl, message) => {
    const { orm, directory } = await openFolder(engine, files, ddl);
    await expect(migrate(orm, { directory })).rejects.toThrow(message);
  });
});
