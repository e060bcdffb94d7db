import { readFile } from 'node:fs/promises';
import { InvalidArgumentError } from 'commander';
import { warningsIn } from 'tenon-orm/internal/schema';
import { createMigration, type GenerateMigrationOptions, generateMigration, type Rename } from 'tenon-orm/schema';
import { CommandError } from '../command-error.js';
import type { Project } from '../project/project.js';
import { canAsk, confirm } from '../terminal/confirm.js';
import { print, say, warn } from '../terminal/output.js';

interface GenerateFlags {
  readonly rename?: readonly Rename[];
  /** False after --no-renames. */
  readonly renames: boolean;
  readonly allowDataLoss?: boolean;
}

export async function generate(project: Project, flags: GenerateFlags, name: string): Promise<void> {
  // Where nobody can be asked, the library refuses, and names the flag that settles it.
  const asking = canAsk() ? { isRename: askRename, allowDataLoss: askConsent } : {};
  const options: GenerateMigrationOptions = {
    directory: await project.directory(),
    renames: flags.rename,
    isRename: flags.renames ? asking.isRename : () => false,
    allowDataLoss: flags.allowDataLoss ?? asking.allowDataLoss,
  };
  const written = await project.withOrm({ entities: true, mayCreate: true }, (orm) =>
    generateMigration(orm, name, options),
  );
  print(
    written
      ? `Wrote ${written.path}\nRead it, and apply it with "tenon migrate up".`
      : 'The database agrees with the entities, so there is nothing to write.',
  );
  if (written) for (const warning of warningsIn(await readFile(written.path, 'utf8'))) warn(warning);
}

export async function create(project: Project, { ts }: { ts?: boolean }, name: string): Promise<void> {
  const { path } = await createMigration(name, { directory: await project.directory(), language: ts ? 'ts' : 'sql' });
  print(`Wrote ${path}`);
}

export function parseRename(text: string): Rename {
  const [, from, to] = /^([^=]+)=([^=]+)$/.exec(text) ?? [];
  if (from) return { from, to };
  throw new InvalidArgumentError('Write book=novel for a table, or book.title=name for a column.');
}

function askRename({ from, to }: Rename): Promise<boolean> {
  return confirm(`Was ${from} renamed to ${to}?`);
}

async function askConsent(losses: readonly string[]): Promise<boolean> {
  say(`This migration can lose data:\n${losses.map((loss) => `- ${loss}`).join('\n')}`);
  if (await confirm('Write it anyway?')) return true;
  throw new CommandError(
    'Nothing was written. To keep a column that no property maps, list it in @Entity({ unmapped }).',
  );
}
