import { resolve } from 'node:path';
import type { Driver, NamingStrategy } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { sqlite } from 'tenon-orm/sqlite';
import { pascalCaseNames, snakeCaseNames } from './naming.js';

/** The database that the command line names. */
export interface Target {
  readonly driver: Driver;
  readonly naming: NamingStrategy;
  /** Whether the tables and their rows have yet to be made. */
  readonly isEmpty: boolean;
}

export class UsageError extends Error {
  constructor(problem: string) {
    super(`${problem}\nUsage: npm run example -- [sqlite:PATH | postgres://USER@HOST/DATABASE] [--create]`);
  }
}

export function targetOf(args: readonly string[]): Target {
  const isEmpty = args.includes('--create');
  const [url, ...extra] = args.filter((arg) => arg !== '--create');
  if (extra.length > 0) throw new UsageError('Give one URL, and no option but --create.');
  if (url === undefined) return { driver: sqlite(':memory:'), naming: pascalCaseNames, isEmpty: true };

  if (/^postgres(ql)?:\/\/./.test(url) && URL.canParse(url)) {
    return { driver: postgres(url), naming: snakeCaseNames, isEmpty };
  }
  if (/^sqlite:./.test(url)) {
    // npm runs a script in its package's folder, and keeps the one where the command was typed in INIT_CWD.
    const path = resolve(process.env.INIT_CWD ?? '.', url.slice('sqlite:'.length));
    return { driver: sqlite(path, { mustExist: !isEmpty }), naming: pascalCaseNames, isEmpty };
  }
  // The URL is not repeated, since it may hold a password.
  throw new UsageError('That is not the URL of a SQLite or PostgreSQL database.');
}
