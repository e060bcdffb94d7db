import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

/** A program that npm cannot install, and that one group of tests needs. */
interface Program {
  /** The group, as the notice names it. */
  readonly group: string;
  /** What its file may be called. */
  readonly files: readonly string[];
  readonly debianPackage: string;
}

const PROGRAMS = {
  pgbouncer: { group: 'PgBouncer', files: ['pgbouncer'], debianPackage: 'pgbouncer' },
  chromium: { group: 'browser', files: ['chromium', 'chromium-browser', 'google-chrome'], debianPackage: 'chromium' },
} satisfies Record<string, Program>;

export type ProgramName = keyof typeof PROGRAMS;

/** What the search depends on. */
export interface Machine {
  readonly folders: readonly string[];
  /** Whether an absent program is a failure, as it is in CI. */
  readonly isStrict: boolean;
}

const THIS_MACHINE: Machine = {
  // Debian puts servers in a folder that only root has on its PATH.
  folders: [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'],
  isStrict: Boolean(process.env.TENON_TEST_REQUIRE_PROGRAMS),
};

/** The program's path, or undefined, for `describe.skipIf`. The run then ends with a notice. In CI it throws instead. */
export function findProgram(name: ProgramName, machine: Machine = THIS_MACHINE): string | undefined {
  const path = locate(PROGRAMS[name], machine);
  if (path === undefined && machine.isStrict) throw new Error(noticeOf(PROGRAMS[name]));
  return path;
}

/** One line for each group that cannot run here. */
export function absenceNotices(machine: Machine = THIS_MACHINE): string[] {
  return Object.values(PROGRAMS)
    .filter((program) => locate(program, machine) === undefined)
    .map(noticeOf);
}

function noticeOf({ group, files, debianPackage }: Program): string {
  return `The ${group} tests did not run, because ${files[0]} is not installed. On Debian: apt-get install ${debianPackage}`;
}

function locate({ files }: Program, { folders }: Machine): string | undefined {
  return folders.flatMap((folder) => files.map((file) => join(folder, file))).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
