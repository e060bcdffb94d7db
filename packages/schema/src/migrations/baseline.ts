import { MigrationError, type Orm } from 'tenon-orm';
import type { Database } from 'tenon-orm/driver';
import { internalsOf } from 'tenon-orm/internal';
import { engineOf } from '../engines.js';
import { introspect } from '../introspect.js';
import type { DatabaseSchema } from '../model/schema.js';
import { addFile, findByName, readFolder, readFolderIfAny } from './folder.js';
import type { WrittenMigration } from './generate.js';
import type { History } from './history.js';
import { Turn } from './lock.js';
import { type DirectoryOptions, directoryOf } from './options.js';
import { writeSqlFile } from './write-sql-file.js';

/** Which of the migrations in the folder `baseline` takes as done. */
export interface BaselineOptions extends DirectoryOptions {
  /** The last migration whose changes the database has. It can be left out where there is at most one. */
  readonly to?: string;
}

const PREFACE = [
  'The tables, types and views that the database had before its first migration.',
  'Add what else a new database needs: extensions, functions, sequences, partitions, materialized views,',
  'virtual tables, and on PostgreSQL triggers, policies, grants, comments and the start and step of an identity.',
  'Then accept the edit with "tenon migrate mark baseline applied".',
];

/**
 * Starts the history of a database that exists, by recording migrations as applied without running them. Where the folder
 * has none, it first writes one that creates what the database has.
 */
export async function baseline(orm: Orm, options: BaselineOptions = {}): Promise<WrittenMigration[]> {
  const { database } = internalsOf(orm);
  const directory = directoryOf('baseline', options, { to: 'text' });
  const files = await readFolderIfAny(directory);
  if (options.to === undefined && files.length > 1)
    throw new MigrationError(
      'There are several migrations. Name the last one whose changes the database has, with --to.',
    );
  const covered =
    options.to === undefined ? files : files.slice(0, files.indexOf(findByName(options.to, files, 'migration')) + 1);
  const found = await introspect(orm);
  if (found.tables.length === 0)
    throw new MigrationError(
      'The database has no tables, so there is nothing to take as given. Run "tenon migrate up".',
    );

  return withHistory(database, async (history) => {
    if ((await history.entries()).length > 0)
      throw new MigrationError(
        'The database has a history already. To record one more migration, use "tenon migrate mark".',
      );
    if (covered.length === 0) covered.push(await addFile(directory, 'baseline', 'sql', baselineOf(found, database)));
    for (const file of covered) await history.record(file, 'applied');
    return covered.map(({ name, path }) => ({ name, path }));
  });
}

/** Corrects the history by hand, and runs nothing. `applied` also accepts an edit of the file. Gives the whole name. */
export async function markMigration(
  orm: Orm,
  name: string,
  state: 'applied' | 'pending',
  options: DirectoryOptions = {},
): Promise<string> {
  const files = await readFolder(directoryOf('markMigration', options, {}));
  if (state !== 'applied' && state !== 'pending')
    throw new MigrationError(`A migration is marked as applied or pending, not as "${state}".`);
  return withHistory(internalsOf(orm).database, async (history) => {
    if (state === 'applied') {
      const file = findByName(name, files, 'migration');
      await history.record(file, state);
      return file.name;
    }
    const entry = findByName(name, await history.entries(), 'applied migration');
    await history.remove(entry.name);
    return entry.name;
  });
}

function withHistory<R>(database: Database, work: (history: History) => Promise<R>): Promise<R> {
  const onWait = (): void => {};
  return Turn.take(database, onWait, (turn) => turn.holding(() => turn.transaction(work)));
}

/** From the database and not from the entities, since later migrations name its constraints as it does. */
function baselineOf({ types, tables, views: all }: DatabaseSchema, { dialect }: Database): string {
  const engine = engineOf(dialect);
  const views = all.filter(({ kind }) => kind === 'view');
  const schemas = [...new Set([...types, ...tables, ...views].flatMap(({ schema }) => schema ?? []))];
  const up = engine.alter({ schemas: [], types: [], tables: [], views: [] }, { schemas, types, tables, views });
  return writeSqlFile({ up, down: [] }, engine.name, PREFACE);
}
