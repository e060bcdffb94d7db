import { MigrationError, type Orm } from 'tenon-orm';
import { internalsOf } from 'tenon-orm/internal';
import { type Plan, planMigration } from '../diff/plan.js';
import type { Rename } from '../diff/renames.js';
import { engineOf } from '../engines.js';
import { addFile, readFolderIfAny, slugOf } from './folder.js';
import { readEntries } from './history.js';
import { type DirectoryOptions, directoryOf } from './options.js';
import { EMPTY_SCRIPT } from './script-file.js';
import { checkUnedited, namesIn, statusOf, unfinished } from './status.js';
import { EMPTY_SQL_FILE, writeSqlFile } from './write-sql-file.js';

/** Answers to what `generateMigration` will not guess: renames, and loss of data. */
export interface GenerateMigrationOptions extends DirectoryOptions {
  /** What has another name in the entities than in the database. */
  readonly renames?: readonly Rename[];
  /** Answers for each other change that looks like a rename. Without it, such a change is an error. */
  readonly isRename?: (rename: Rename) => boolean | Promise<boolean>;
  /** Consents to steps that can lose data. A function is given a sentence for each. */
  readonly allowDataLoss?: boolean | ((losses: readonly string[]) => boolean | Promise<boolean>);
}

/** Where `createMigration` puts the empty file, and of which sort it is. */
export interface CreateMigrationOptions extends DirectoryOptions {
  /** 'sql' unless given. 'ts' is for a change that needs code. */
  readonly language?: 'sql' | 'ts';
}

/** A migration in the folder. */
export interface WrittenMigration {
  /** Its file's name without the extension, such as `20260131120000_add_isbn`. The history knows it by that. */
  readonly name: string;
  /** It starts with `directory`, and so is relative if that is. */
  readonly path: string;
}

/** Writes the migration that brings the database in line with the entities, and nothing if they agree. It applies nothing. */
export async function generateMigration(
  orm: Orm,
  title: string,
  options: GenerateMigrationOptions = {},
): Promise<WrittenMigration | undefined> {
  const { database } = internalsOf(orm);
  const directory = directoryOf('generateMigration', options, {
    renames: 'array',
    isRename: 'function',
    allowDataLoss: 'any',
  });
  const slug = slugOf(title);
  const status = statusOf(await readFolderIfAny(directory), await readEntries(database));
  checkUnedited(status);
  const [[broken], pending] = [namesIn(status, 'unfinished'), namesIn(status, 'pending')];
  if (broken) throw unfinished(broken);
  if (pending.length > 0)
    throw new MigrationError(
      `The database lacks ${pending.join(', ')}, so a new migration would repeat that. Run "tenon migrate up" first. If one is wrong, and no database has applied it, delete its file and generate again.`,
    );

  const plan = await settleRenames(orm, options);
  if (plan.up.length === 0) return undefined;
  await checkConsent(plan, options);
  const { name, path } = await addFile(directory, slug, 'sql', writeSqlFile(plan, engineOf(database.dialect).name));
  return { name, path };
}

/** Writes an empty migration, to fill in by hand. */
export async function createMigration(title: string, options: CreateMigrationOptions = {}): Promise<WrittenMigration> {
  const directory = directoryOf('createMigration', options, { language: ['sql', 'ts'] });
  const { language = 'sql' } = options;
  const { name, path } = await addFile(directory, title, language, language === 'sql' ? EMPTY_SQL_FILE : EMPTY_SCRIPT);
  return { name, path };
}

/** Each rename changes what else looks like one, so the plan is made anew after it. */
async function settleRenames(orm: Orm, { renames = [], isRename }: GenerateMigrationOptions): Promise<Plan> {
  const accepted = [...renames];
  const declined = new Set<string>();
  let plan = await planMigration(orm, accepted);
  for (;;) {
    const open = plan.likelyRenames.filter((one) => !declined.has(JSON.stringify(one)));
    if (open.length === 0) return plan;
    if (!isRename) {
      throw new MigrationError(
        `This looks like a rename: ${open.map(({ from, to }) => `${from} to ${to}`).join(', or ')}. Say so with --rename ${open[0].from}=${open[0].to}, or deny it with --no-renames. In code, those are { renames } and { isRename }.`,
      );
    }
    if (await isRename(open[0])) {
      accepted.push(open[0]);
      plan = await planMigration(orm, accepted);
    } else declined.add(JSON.stringify(open[0]));
  }
}

async function checkConsent({ up }: Plan, { allowDataLoss }: GenerateMigrationOptions): Promise<void> {
  const losses = up.flatMap(({ loss }) => loss ?? []);
  if (
    losses.length === 0 ||
    (typeof allowDataLoss === 'function' ? await allowDataLoss(losses) : allowDataLoss) === true
  )
    return;
  throw new MigrationError(
    `The migration can lose data, so it was not written:\n${losses.map((loss) => `- ${loss}\n`).join('')}Consent with --allow-data-loss, or { allowDataLoss: true } in code. To keep a column that no property maps, list it in @Entity({ unmapped }).`,
  );
}
