import { MigrationError, type Orm } from 'tenon-orm';
import type { Database } from 'tenon-orm/driver';
import { internalsOf } from 'tenon-orm/internal';
import { engineOf } from '../engines.js';
import { type Attempt, apply } from './apply.js';
import { checkStatements } from './check-statements.js';
import { findByName, type MigrationFile, readFolder } from './folder.js';
import { type Entry, readEntries } from './history.js';
import { Turn } from './lock.js';
import type { Direction, Migration } from './migration.js';
import { type DirectoryOptions, directoryOf } from './options.js';
import { readSqlFile } from './read-sql-file.js';
import { readScript } from './script-file.js';
import { checkUnedited, namesIn, statusOf, unfinished } from './status.js';

/** How far a run goes, and who hears of it. */
export interface MigrateOptions extends DirectoryOptions {
  /** The migration to end at, which is applied afterwards in either direction: its name, or its number. */
  readonly to?: string;
  /** Gives what would run, and changes nothing. */
  readonly dryRun?: boolean;
  /** Hears of each migration, of a wait for another runner, and of warnings. Nothing is printed otherwise. */
  readonly onProgress?: (progress: MigrationProgress) => void;
  /** Gives the exports of a TypeScript or JavaScript migration at an absolute path, in place of `import()`. */
  readonly load?: (path: string) => Promise<unknown>;
}

/** How far back to go: give `to` or `count`, and not both. */
export interface RevertOptions extends MigrateOptions {
  /** How many to revert, newest first. One by default, and `Infinity` for all. */
  readonly count?: number;
}

/** What `onProgress` hears. 'waiting' means that another runner has the lock. A dry run starts nothing. */
export type MigrationProgress =
  | { readonly type: 'waiting' }
  | { readonly type: 'warning'; readonly message: string }
  | { readonly type: 'started'; readonly name: string }
  | { readonly type: 'finished'; readonly name: string; readonly durationMs: number };

/** A migration that ran, or in a dry run would. */
export interface MigrationRun {
  /** Its file's name without the extension. */
  readonly name: string;
  /** It starts with `directory`, and so is relative if that is. */
  readonly path: string;
  /** Absent for a script, whose statements are known only as it runs. */
  readonly statements?: readonly string[];
}

const OPTIONS = { to: 'text', dryRun: 'boolean', onProgress: 'function', load: 'function' } as const;

/**
 * Applies the migrations that the database lacks, in order, each in its own transaction. Any number of processes may call
 * it at once: each migration runs in one of them.
 */
export async function migrate(orm: Orm, options: MigrateOptions = {}): Promise<MigrationRun[]> {
  const { database } = internalsOf(orm);
  const files = await readFolder(directoryOf('migrate', options, OPTIONS));
  const last = options.to === undefined ? files.length : files.indexOf(findByName(options.to, files, 'migration'));
  const status = statusOf(files, await settledEntries(database, options));
  checkUnedited(status);
  // An older build of the application may well start after a newer one.
  for (const name of namesIn(status, 'missing'))
    options.onProgress?.({ type: 'warning', message: `${name} is applied, and has no file here.` });

  const pending = new Set(namesIn(status, 'pending'));
  const due = files.filter(({ name }, i) => i <= last && pending.has(name));
  return runAll(database, due, 'up', options, (file, entries) => {
    checkUnedited(statusOf([file], entries));
    return !entries.some(({ name }) => name === file.name);
  });
}

/** Reverts the migration that was applied last, or more with `to` or `count`, each in its own transaction. */
export async function revertMigrations(orm: Orm, options: RevertOptions = {}): Promise<MigrationRun[]> {
  const { database } = internalsOf(orm);
  const files = await readFolder(directoryOf('revertMigrations', options, { ...OPTIONS, count: 'any' }));
  const { to, count = 1 } = options;
  if (
    !(Number.isInteger(count) || count === Infinity) ||
    count < 1 ||
    (to !== undefined && options.count !== undefined)
  )
    throw new MigrationError(
      'Give either the migration to go back to, or how many to revert, as a whole number from 1.',
    );
  const entries = await settledEntries(database, options);
  const first = to === undefined ? -count : entries.indexOf(findByName(to, entries, 'applied migration')) + 1;
  const edited = namesIn(statusOf(files, entries), 'edited');

  const due = entries
    .slice(first)
    .reverse()
    .map(({ name }) => {
      const file = files.find((one) => one.name === name);
      if (!file) throw new MigrationError(`${name} has no file here, so it cannot be reverted. Bring the file back.`);
      if (edited.includes(name))
        options.onProgress?.({ type: 'warning', message: `${name} changed after being applied.` });
      return file;
    });
  return runAll(database, due, 'down', options, (file, now) => {
    if (!now.some(({ name }) => name === file.name)) return false;
    if (now.at(-1)?.name === file.name) return true;
    throw new MigrationError(
      `Another runner has applied ${now.at(-1)?.name} meanwhile. Look at the status, and try again.`,
    );
  });
}

/** The history, once no migration without a transaction is running. */
async function settledEntries(database: Database, options: MigrateOptions): Promise<Entry[]> {
  const isStarted = ({ state }: Entry): boolean => state === 'started';
  const seen = await readEntries(database);
  if (!seen.some(isStarted)) return seen;
  const entries = await Turn.take(database, waiter(options), (turn) =>
    turn.holding(() => turn.transaction((history) => history.entries())),
  );
  const broken = entries.find(isStarted);
  if (broken) throw unfinished(broken.name);
  return entries;
}

async function runAll(
  database: Database,
  files: readonly MigrationFile[],
  direction: Direction,
  options: MigrateOptions,
  isDue: (file: MigrationFile, entries: readonly Entry[]) => boolean,
): Promise<MigrationRun[]> {
  // All are read first, so that a fault in the last is found before the first has run.
  const migrations: Migration[] = [];
  for (const file of files) migrations.push(await read(file, direction, database, options));

  const runs: MigrationRun[] = [];
  const onWait = waiter(options);
  for (const migration of migrations) {
    const { file, [direction]: body } = migration;
    const { name, path } = file;
    let startedAt = 0;
    const attempt: Attempt = {
      database,
      migration,
      direction,
      onWait,
      isDue: (entries) => isDue(file, entries),
      onStart() {
        startedAt = performance.now();
        options.onProgress?.({ type: 'started', name });
      },
    };
    if (!options.dryRun) {
      if (!(await apply(attempt))) continue;
      options.onProgress?.({ type: 'finished', name, durationMs: performance.now() - startedAt });
    }
    runs.push({ name, path, statements: typeof body === 'function' ? undefined : body?.map(({ sql }) => sql) });
  }
  return runs;
}

async function read(
  file: MigrationFile,
  direction: Direction,
  { dialect }: Database,
  { load }: MigrateOptions,
): Promise<Migration> {
  const { name: engine } = engineOf(dialect);
  const migration = file.language === 'sql' ? readSqlFile(file, engine) : await readScript(file, load);
  const body = migration[direction];
  if (!body) {
    throw new MigrationError(
      direction === 'up'
        ? `${file.path} has no statement to apply. Write its statements, or delete the file.`
        : `${file.path} has no way down. Write one, or undo it by hand and run "tenon migrate mark ${file.name} pending".`,
    );
  }
  if (typeof body !== 'function') checkStatements(migration, body, engine);
  return migration;
}

/** Says once that it waits. */
function waiter({ onProgress }: MigrateOptions): () => void {
  let hasSaid = false;
  return () => {
    if (!hasSaid) onProgress?.({ type: 'waiting' });
    hasSaid = true;
  };
}
