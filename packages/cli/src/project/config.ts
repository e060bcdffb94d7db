import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type ConnectOptions, TenonError } from 'tenon-orm';
import { messageOf } from 'tenon-orm/internal';
import { CommandError } from '../command-error.js';
import { printingToStderr, shortPath } from '../terminal/output.js';
import type { Loader } from '../typescript/loader.js';

export interface Config {
  readonly options: Partial<ConnectOptions>;
  /** The folder of the migrations, where the config names one. */
  readonly migrations: string | undefined;
}

/** TypeScript comes first, since a compiler may have left its output beside it. */
const NAMES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `tenon.config.${extension}`);

/** Parent folders are not searched: a relative SQLite path in their config would lead to another file from here. */
export function findConfig(given?: string): string | undefined {
  if (given === undefined) return NAMES.find((name) => existsSync(name));
  if (statSync(given, { throwIfNoEntry: false })?.isFile()) return given;
  throw new CommandError(`There is no file "${given}". Correct --config.`);
}

/** One copy of the package knows nothing of what the decorators of another recorded. */
export function checkSameCopy(path: string): void {
  const [own, theirs] = [import.meta.url, resolve(path)].map(copySeenFrom);
  if (theirs !== undefined && theirs !== own)
    throw new CommandError(`${path} uses another copy of tenon-orm, in ${theirs}. Run that one, with "npx tenon".`);
}

function copySeenFrom(file: string): string | undefined {
  try {
    return dirname(createRequire(file).resolve('tenon-orm/package.json'));
  } catch {
    return undefined;
  }
}

type Exports = Partial<Record<'default' | 'migrations' | '__esModule', unknown>>;

export async function readConfig(path: string, loader: Loader): Promise<Config> {
  const { options, migrations } = await printingToStderr(() => exportsOf(path, loader)).catch((cause) => {
    throw new CommandError(`Cannot load ${path}: ${reasonOf(cause)}`, { cause });
  });
  if (typeof options !== 'object' || options === null || !('entities' in options || 'driver' in options))
    throw new CommandError(`${path} must export the options of connect. Write: export default { driver, entities };`);
  if (migrations !== undefined && (typeof migrations !== 'string' || migrations === ''))
    throw new CommandError(`The export "migrations" of ${path} must be the path of a folder.`);
  return {
    options: options as Config['options'],
    migrations: migrations && (shortPath(resolve(dirname(path), migrations)) || '.'),
  };
}

async function exportsOf(path: string, loader: Loader): Promise<{ options: unknown; migrations: unknown }> {
  const loaded = (await loader.load(resolve(path))) as Exports;
  const { default: options, migrations } = loaded;
  // `module.exports = { driver, entities, migrations }` is all that plain CommonJS can say.
  if (typeof options === 'object' && options !== null && 'migrations' in options) {
    const { migrations: inner, ...rest } = options;
    return { options: rest, migrations: migrations ?? inner };
  }
  return { options: await options, migrations };
}

/** What the user's own code threw means little without its place. */
function reasonOf(error: unknown): string {
  const message = messageOf(error).replace(/\nRequire stack:\n- (.*)[\s\S]*/, ', required from $1');
  if (!(error instanceof Error) || error instanceof CommandError) return message;
  // The built command is one folder below the rest of Tenon's code.
  const own = new URL('..', import.meta.url);
  const place = [...(error.stack ?? '').matchAll(/^ +at (?:.*? \()?((?:file:|\/|\w:\\).*?):(\d+):\d+\)?$/gm)]
    .map(([, file, line]) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`)
    .find((one) => !one.includes('node_modules') && !one.startsWith(fileURLToPath(own)));
  const hint =
    error instanceof TenonError && !process.env.DATABASE_URL && /(?:postgres|sqlite): /.test(message)
      ? '\nDATABASE_URL is not set, in the environment or in .env.'
      : /before initialization/.test(message)
        ? '\nWhere entities import each other, write the type of a to-one property as Relation<T>.'
        : '';
  return `${message}${place ? `\nIt was thrown at ${shortPath(place)}.` : ''}${hint}`;
}
