import type { Pool } from 'pg';
import { MappingError } from 'tenon-orm';
import type { Driver } from 'tenon-orm/driver';
import { badOptions } from 'tenon-orm/internal';
import { PostgresDatabase } from './connections/database.js';
import { createDialect } from './dialect/dialect.js';
import { review } from './dialect/schema-dialect.js';
import type { PgPool, PostgresOptions } from './options.js';
import { isMalformed, isMissing, isUrl } from './urls.js';

export type { PgPool, PostgresOptions };

/** pg lets a URL override these, even one that leaves them out. */
const URL_PARTS = ['connectionString', 'host', 'port', 'database', 'user', 'password'];

/**
 * A PostgreSQL database through pg. From a URL, Tenon makes a pool and closes it. A pool of your own stays yours to end.
 *
 * @example
 * await connect({ driver: postgres('postgres://localhost/library'), entities });
 */
export function postgres(source: string | PgPool, options: PostgresOptions = {}): Driver {
  const problems = badOptions(options, {
    pool: 'object',
    timeoutMs: 'count',
    prepare: 'boolean',
    statementCacheSize: 'count',
    replicas: 'array',
    replicaRetryMs: 'count',
  });
  const sources = [source, ...(Array.isArray(options?.replicas) ? options.replicas : [])];
  // pg would fall back to the environment and to localhost, which may be another database altogether.
  if (sources.some((one) => !isMissing(one) && !isUrl(one) && typeof (one as PgPool).totalCount !== 'number')) {
    problems.push(
      "Pass a URL such as 'postgres://user@host/database', or a pg Pool. A single pg Client cannot serve several sessions.",
    );
  }
  for (const [i, one] of sources.entries()) {
    const subject = i > 0 ? `The URL of replicas[${i - 1}]` : 'The URL';
    if (isMissing(one))
      problems.push(
        `${subject} is missing. If it comes from a variable such as DATABASE_URL, is that set? Node reads .env only with --env-file=.env.`,
      );
    else if (isUrl(one) && isMalformed(one))
      problems.push(
        `${subject} is malformed. Check its host and port, and pass its password through encodeURIComponent.`,
      );
  }
  if (!sources.some((one) => isUrl(one) || isMissing(one)) && options?.pool)
    problems.push(
      '{ pool } configures the pool that Tenon makes from a URL. Configure your own pool where you make it.',
    );
  for (const part of URL_PARTS) {
    if (options?.pool?.[part] !== undefined)
      problems.push(`The URL would override "${part}" in { pool }. Put it in the URL, or pass a pg Pool of your own.`);
  }
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `postgres: ${problem}`));
  return {
    hasSchemas: true,
    ignoresCase: false,
    dialect: createDialect(undefined),
    review,
    open: (host) => PostgresDatabase.open(source as string | Pool, options, host),
  };
}
