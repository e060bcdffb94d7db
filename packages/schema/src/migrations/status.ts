import { MigrationError, type Orm } from 'tenon-orm';
import { internalsOf } from 'tenon-orm/internal';
import { compareNames, type MigrationFile, readFolder } from './folder.js';
import { type Entry, readEntries } from './history.js';
import { type DirectoryOptions, directoryOf } from './options.js';

/** One migration, with its file compared to the database's history. */
export interface MigrationStatus {
  /** Its file's name without the extension. */
  readonly name: string;
  /**
   * `edited`: its file changed after it was applied. `missing`: it was applied, and has no file. `unfinished`: it has no
   * transaction, and is running or stopped halfway.
   */
  readonly state: 'applied' | 'pending' | 'edited' | 'missing' | 'unfinished';
  /** When it was begun, by the clock of the process that ran it. Absent while it is pending. */
  readonly appliedAt?: Date;
}

/** Every migration that the folder or the database knows, in order. It changes nothing. */
export async function migrationStatus(orm: Orm, options: DirectoryOptions = {}): Promise<MigrationStatus[]> {
  const files = await readFolder(directoryOf('migrationStatus', options, {}));
  return statusOf(files, await readEntries(internalsOf(orm).database));
}

export function statusOf(files: readonly MigrationFile[], entries: readonly Entry[]): MigrationStatus[] {
  const known = new Map(files.map((file) => [file.name, file]));
  const list = new Map(files.map(({ name }): [string, MigrationStatus] => [name, { name, state: 'pending' }]));
  for (const entry of entries) {
    const { name } = entry;
    list.set(name, { name, state: stateOf(entry, known.get(name)), appliedAt: new Date(entry.applied_at) });
  }
  return [...list.values()].sort((a, b) => compareNames(a.name, b.name));
}

export function namesIn(list: readonly MigrationStatus[], state: MigrationStatus['state']): string[] {
  return list.filter((one) => one.state === state).map(({ name }) => name);
}

export function checkUnedited(list: readonly MigrationStatus[]): void {
  const edited = namesIn(list, 'edited');
  if (edited.length === 0) return;
  throw new MigrationError(
    `${edited.join(', ')} changed after being applied, so this database lacks the edit. Undo it, and put the change in a new migration. If it changes nothing, accept it with "tenon migrate mark ${edited[0]} applied".`,
  );
}

export function unfinished(name: string): MigrationError {
  return new MigrationError(
    `${name} stopped halfway. Finish it by hand and run "tenon migrate mark ${name} applied", or undo what it did and run "tenon migrate mark ${name} pending".`,
  );
}

function stateOf({ state, checksum }: Entry, file: MigrationFile | undefined): MigrationStatus['state'] {
  if (state === 'started') return 'unfinished';
  if (!file) return 'missing';
  // A TypeScript file cannot be compared with what it compiles to.
  const isCompiled = String([checksum.split(':')[0], file.language].sort()) === 'js,ts';
  return isCompiled || checksum === file.checksum ? 'applied' : 'edited';
}
