import { resolve } from 'node:path';
import type { Driver } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { sqlite } from 'tenon-orm/sqlite';

export interface Settings {
  readonly driver: Driver;
  readonly port: number;
}

class UsageError extends Error {
  readonly code = 'USAGE';

  constructor(problem: string) {
    super(`${problem}\nUsage: [PORT=3000] npm run example:api -- [sqlite:PATH | postgres://USER@HOST/DATABASE]`);
  }
}

export function settingsOf([url, ...extra]: readonly string[], variables: NodeJS.ProcessEnv): Settings {
  const { PORT = '3000', INIT_CWD = '.' } = variables;
  if (extra.length > 0) throw new UsageError('Give one URL at most.');
  if (!/^\d+$/.test(PORT) || Number(PORT) > 65_535) throw new UsageError('PORT must be a number from 0 to 65535.');
  // npm runs a script in its package's folder, and keeps the one where the command was typed in INIT_CWD.
  return { driver: driverFor(url, INIT_CWD), port: Number(PORT) };
}

function driverFor(url: string | undefined, folder: string): Driver {
  if (url === undefined) return sqlite(':memory:');
  if (/^sqlite:./.test(url)) return sqlite(resolve(folder, url.slice('sqlite:'.length)));
  if (/^postgres(ql)?:\/\/./.test(url) && URL.canParse(url)) return postgres(url);
  // The URL is not repeated, since it may hold a password.
  throw new UsageError('That is not the URL of a SQLite or PostgreSQL database.');
}
