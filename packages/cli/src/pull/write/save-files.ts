import { lstat, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { MigrationError } from 'tenon-orm';
import { messageOf } from 'tenon-orm/internal';

const NAMED_AT_MOST = 5;

/** Writes all the files, and gives their paths. If one is in the way, it writes none. */
export async function saveFiles(folder: string, files: ReadonlyMap<string, string>, force: boolean): Promise<string[]> {
  const found = await Promise.all(
    [...files.keys()].map(async (name) => ({ name, stats: await lstat(join(folder, name)).catch(() => undefined) })),
  );
  const existing = found.filter(({ stats }) => stats).map(({ name }) => name);
  const folders = found.filter(({ stats }) => stats?.isDirectory()).map(({ name }) => name);
  if (folders.length > 0)
    throw new MigrationError(
      `Nothing was written, because ${folder} has a folder where a file belongs: ${listed(folders)}. Move it, or give another --out.`,
    );
  if (existing.length > 0 && !force)
    throw new MigrationError(
      `Nothing was written, because ${folder} already has ${listed(existing)}. Give another --out, or overwrite with --force.`,
    );

  try {
    await mkdir(folder, { recursive: true });
    for (const [name, text] of files) await writeFile(join(folder, name), text, { flag: force ? 'w' : 'wx' });
  } catch (cause) {
    throw new MigrationError(
      `Cannot write to ${folder}. Give --out a folder that you may write to. ${messageOf(cause)}`,
      {
        cause,
      },
    );
  }
  return [...files.keys()].map((name) => join(folder, name));
}

function listed(names: readonly string[]): string {
  const more = names.length - NAMED_AT_MOST;
  return names.slice(0, NAMED_AT_MOST).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
