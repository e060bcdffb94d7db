import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type MigrateOptions, type MigrationRun, migrate, revertMigrations } from 'tenon-orm/schema';
import { CommandError } from '../command-error.js';
import type { Project } from '../project/project.js';
import { counted, print, say, warn } from '../terminal/output.js';

interface UpFlags {
  readonly to?: string;
  readonly dryRun?: boolean;
}

interface DownFlags extends UpFlags {
  readonly count?: number;
  readonly all?: boolean;
}

interface Wording {
  readonly verb: string;
  readonly doing: string;
  readonly done: string;
}

const UP: Wording = { verb: 'apply', doing: 'Applying', done: 'Applied' };
const DOWN: Wording = { verb: 'revert', doing: 'Reverting', done: 'Reverted' };

export async function up(project: Project, flags: UpFlags): Promise<void> {
  const options = await optionsOf(project, flags, UP);
  summarize(await project.withOrm({ mayCreate: !flags.dryRun }, (orm) => migrate(orm, options)), flags, UP);
}

export async function down(project: Project, flags: DownFlags): Promise<void> {
  const options = { ...(await optionsOf(project, flags, DOWN)), count: flags.all ? Infinity : flags.count };
  summarize(await project.withOrm({}, (orm) => revertMigrations(orm, options)), flags, DOWN);
}

async function optionsOf(project: Project, { to, dryRun }: UpFlags, { doing }: Wording): Promise<MigrateOptions> {
  const directory = (await project.directory()) ?? 'migrations';
  // Before connecting, which would leave an empty SQLite file wherever the command was run by mistake.
  if (!existsSync(directory))
    throw new CommandError(
      `There is no folder of migrations at ${resolve(directory)}. Name it with --dir, or start it with "tenon migrate generate NAME".`,
    );
  return {
    directory,
    to,
    dryRun,
    load: (path) => project.loader.load(path),
    // The line comes as a migration starts, so that a log shows which one is taking long.
    onProgress(progress) {
      if (progress.type === 'started') print(`${doing} ${progress.name}`);
      if (progress.type === 'waiting') say('Waiting for another runner to finish.');
      if (progress.type === 'warning') warn(progress.message);
    },
  };
}

/** The output of a dry run is SQL, with all else as comments. */
function summarize(runs: readonly MigrationRun[], { dryRun }: UpFlags, { verb, done }: Wording): void {
  if (runs.length === 0) print(`${dryRun ? '-- ' : ''}There is nothing to ${verb}.`);
  else if (!dryRun) print(`${done} ${counted(runs.length, 'migration')}.`);
  else print(runs.map((run) => `-- Would ${verb} ${run.name}\n${scriptOf(run)}`).join('\n\n'));
}

function scriptOf({ statements }: MigrationRun): string {
  return (
    statements?.map((sql) => `${sql};`).join('\n') ?? '-- It is a script, whose statements are known only as it runs.'
  );
}
