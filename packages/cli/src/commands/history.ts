import { baseline, type MigrationStatus, markMigration, migrationStatus } from 'tenon-orm/schema';
import type { Project } from '../project/project.js';
import { print, printJson, say } from '../terminal/output.js';

export async function status(project: Project, { json }: { json?: boolean }): Promise<void> {
  const directory = await project.directory();
  const migrations = await project.withOrm({}, (orm) => migrationStatus(orm, { directory }));
  if (json) printJson({ migrations });
  else print(migrations.length > 0 ? tableOf(migrations) : 'There are no migrations.');
  for (const problem of migrations.flatMap((one) => problemOf(one) ?? [])) {
    say(`error: ${problem}`);
    process.exitCode = 1;
  }
}

export async function baselineDatabase(project: Project, { to }: { to?: string }): Promise<void> {
  const directory = await project.directory();
  const recorded = await project.withOrm({}, (orm) => baseline(orm, { directory, to }));
  for (const { path } of recorded) print(`Recorded ${path} as applied, without running it.`);
}

export async function mark(project: Project, _: unknown, name: string, state: 'applied' | 'pending'): Promise<void> {
  const directory = await project.directory();
  const marked = await project.withOrm({}, (orm) => markMigration(orm, name, state, { directory }));
  print(`Marked ${marked} as ${state}.`);
}

function tableOf(migrations: readonly MigrationStatus[]): string {
  const [stateWidth, nameWidth] = (['state', 'name'] as const).map((key) =>
    Math.max(...migrations.map((one) => one[key].length)),
  );
  return migrations
    .map(({ state, name, appliedAt }) => {
      const time = appliedAt?.toISOString().replace(/T(.{8}).*/, ' $1 UTC') ?? '';
      return `${state.padEnd(stateWidth)}  ${name.padEnd(nameWidth)}  ${time}`.trimEnd();
    })
    .join('\n');
}

function problemOf({ name, state }: MigrationStatus): string | undefined {
  if (state === 'edited')
    return `${name} changed after being applied. Undo the edit, or accept it with "tenon migrate mark ${name} applied".`;
  if (state === 'unfinished')
    return `${name} is running, or stopped halfway. If it stopped, finish or undo it by hand, and record that with "tenon migrate mark ${name} applied" or "pending".`;
  return undefined;
}
