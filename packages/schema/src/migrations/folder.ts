import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { MigrationError } from 'tenon-orm';
import { suggest } from 'tenon-orm/internal';
import { decodeText } from './decode-text.js';

export interface MigrationFile {
  /** The file's name without its extension, by which the history knows it. */
  readonly name: string;
  readonly path: string;
  readonly language: Language;
  readonly source: string;
  /** The language, a colon, and the SHA-256 of the text. */
  readonly checksum: string;
}

type Language = 'sql' | 'ts' | 'js';

const IGNORED = /^[._]|\.d\.[cm]?ts$|\.(?:map|md|txt|json)$|~$/i;

/** In the order in which they are to run. */
export async function readFolder(directory: string): Promise<MigrationFile[]> {
  const entries = await readdir(directory).catch((cause: Error) => {
    throw new MigrationError(
      `Cannot read the folder of migrations, ${resolve(directory)}. Correct its path, or create it.`,
      { cause },
    );
  });
  const files = new Map<string, MigrationFile>();
  for (const entry of entries.filter((one) => !IGNORED.test(one))) {
    const file = await readEntry(directory, entry);
    const twin = files.get(file.name);
    if (twin && String([twin.language, file.language].sort()) !== 'js,ts')
      throw new MigrationError(`${twin.path} and ${file.path} have the same name. Rename one.`);
    // A compiler may have left its output beside the source.
    if (twin?.language !== 'ts') files.set(file.name, file);
  }
  return [...files.values()].sort((a, b) => compareNames(a.name, b.name));
}

/** By number first, so that 2 comes before 10. */
export function compareNames(a: string, b: string): number {
  return Number(numberOf(a) - numberOf(b)) || Number(a > b) - Number(a < b);
}

/** Takes a whole name, a file's name, or either of the two parts of a name. */
export function findByName<T extends { readonly name: string }>(
  given: string,
  candidates: readonly T[],
  what: string,
): T {
  const wanted = given.replace(/^.*[\\/]/, '').replace(/\.(?:sql|[cm]?[jt]s)$/i, '');
  const exact = candidates.filter(({ name }) => name === wanted);
  const found =
    exact.length > 0 ? exact : candidates.filter(({ name }) => /^(\d+)[_-]*(.*)/s.exec(name)?.includes(wanted));
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw new MigrationError(`"${given}" could be ${found.map(({ name }) => name).join(' or ')}. Give the whole name.`);
  const names = candidates.map(({ name }) => name);
  throw new MigrationError(`There is no ${what} "${given}". ${suggest(wanted, names) || 'The status lists them all.'}`);
}

/** What `readFolder` gives, and nothing where the first migration is yet to be written. */
export async function readFolderIfAny(directory: string): Promise<MigrationFile[]> {
  return (await stat(directory).catch(() => undefined)) ? readFolder(directory) : [];
}

export function slugOf(title: string): string {
  const slug =
    typeof title === 'string'
      ? title
          .normalize()
          .toLowerCase()
          .match(/[\p{L}\p{M}\p{N}]+/gu)
          ?.join('_')
      : undefined;
  if (slug) return slug;
  throw new MigrationError('A migration needs a name that says what it does, such as "add_isbn".');
}

/** Its number is the time in UTC, or follows the last one where a clock was ahead. */
export async function addFile(
  directory: string,
  title: string,
  language: Language,
  text: string,
): Promise<MigrationFile> {
  const last = numberOf((await readFolderIfAny(directory)).at(-1)?.name ?? '');
  const now = BigInt(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  const entry = `${now > last ? now : last + 1n}_${slugOf(title)}.${language}`;
  await mkdir(directory, { recursive: true });
  await writeFile(join(directory, entry), text, { flag: 'wx' });
  return readEntry(directory, entry);
}

async function readEntry(directory: string, entry: string): Promise<MigrationFile> {
  const path = join(directory, entry);
  const language = /^\d.*\.(sql|[cm]?[jt]s)$/is.exec(entry)?.[1].toLowerCase().replace(/^[cm]/, '') as
    | Language
    | undefined;
  // To pass over a file that is misnamed would leave its change out without a word.
  if (!language || !(await stat(path)).isFile())
    throw new MigrationError(
      `${path} is no migration. Name it like 20260131120000_add_isbn.sql, or .ts or .js, or start its name with _ to have it ignored.`,
    );
  const name = entry.slice(0, -extname(entry).length).normalize();
  if (/\.(?:down|undo)$/i.test(name))
    throw new MigrationError(
      `${path} would run as a migration of its own. Move its statements below "-- tenon:down" in the file that it reverts.`,
    );
  const source = decodeText(await readFile(path), path);
  const hash = createHash('sha256').update(source.trimEnd()).digest('hex');
  return { name, path, language, source, checksum: `${language}:${hash}` };
}

function numberOf(name: string): bigint {
  return BigInt(/^\d+/.exec(name)?.[0] ?? 0);
}
