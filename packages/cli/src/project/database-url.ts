import type { Driver } from 'tenon-orm';
import { CommandError } from '../command-error.js';

export interface DatabaseUrl {
  readonly engine: 'sqlite' | 'postgres';
  /** What the engine's driver takes: a path, or the whole URL. */
  readonly location: string;
}

export const CLIENT_OF = { sqlite: 'better-sqlite3', postgres: 'pg' } as const;

/** Its errors name where the URL came from, and never repeat it. */
export function parseUrl(text: string, origin: string): DatabaseUrl {
  const url = text.trim();
  if (/^postgres(?:ql)?:\/\//i.test(url)) return { engine: 'postgres', location: url };
  // Other tools disagree on whether the path after two or three slashes is relative.
  if (/^sqlite:\/\//i.test(url))
    throw new CommandError(`${origin} has slashes after "sqlite:". Write sqlite:data/app.db, or sqlite:/data/app.db.`);
  if (/^sqlite:./i.test(url)) return { engine: 'sqlite', location: url.slice('sqlite:'.length) };
  throw new CommandError(
    `${origin} is ${url ? 'no URL that Tenon knows' : 'empty'}. Write postgres://user@host/database, or sqlite:PATH.`,
  );
}

/** A project has one engine's client as a rule, so only that is loaded. */
export async function driverFor({ engine, location }: DatabaseUrl): Promise<Driver> {
  try {
    return engine === 'sqlite'
      ? (await import('tenon-orm/sqlite')).sqlite(location)
      : (await import('tenon-orm/postgres')).postgres(location);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new CommandError(`This database needs the package ${CLIENT_OF[engine]}. ${installing([CLIENT_OF[engine]])}`, {
      cause,
    });
  }
}

export function installing(packages: readonly string[]): string {
  // better-sqlite3 13 installs on any Node, and crashes one before 22.14, which lacks Node-API 10.
  const isOld = Number(process.versions.napi) < 10;
  return `Run: npm install ${packages.map((name) => (isOld && name === CLIENT_OF.sqlite ? `${name}@12` : name)).join(' ')}`;
}
