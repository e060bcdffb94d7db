import { MappingError } from 'tenon-orm';
import type { Driver } from 'tenon-orm/driver';
import { badOptions } from 'tenon-orm/internal';
import { SqliteDatabase } from './connections/database.js';
import { badPragmas } from './connections/pragmas.js';
import { dialect } from './dialect/dialect.js';
import { review } from './dialect/schema-dialect.js';
import type { SqliteOptions } from './options.js';

export type { SqliteOptions };

/**
 * A SQLite database through better-sqlite3: a file, which is created if it is missing, or `':memory:'`.
 *
 * @example
 * await connect({ driver: sqlite('library.db'), entities });
 */
export function sqlite(path: string, options: SqliteOptions = {}): Driver {
  const problems = badOptions(options, {
    pragmas: 'object',
    timeoutMs: 'count',
    readonly: 'boolean',
    mustExist: 'boolean',
    statementCacheSize: 'count',
  });
  if (problems.length === 0) problems.push(...badPragmas(options.pragmas ?? {}));
  // better-sqlite3 would open a temporary database, and everything written to it would vanish.
  if (typeof path !== 'string' || path.trim() === '')
    problems.push("The path is missing. Pass a file's path, or ':memory:'.");
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `sqlite: ${problem}`));
  return {
    hasSchemas: false,
    ignoresCase: true,
    dialect,
    review,
    open: (host) => SqliteDatabase.open(path, options, host),
    existing: () => sqlite(path, { ...options, mustExist: true }),
  };
}
