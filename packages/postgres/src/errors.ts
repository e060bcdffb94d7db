import type { DatabaseError as ServerError } from 'pg';
import {
  CancelledError,
  CommitUnknownError,
  ConnectionError,
  DatabaseError,
  LockError,
  SerializationError,
  type TenonError,
} from 'tenon-orm';
import { type DriverHost, StaleStatementError, type ViolationReport } from 'tenon-orm/driver';
import { messageOf, NO_SUCH_NAME } from 'tenon-orm/internal';

const VIOLATIONS: Record<string, ViolationReport['kind'] | undefined> = {
  '23505': 'unique',
  '23503': 'foreign key',
  '23001': 'foreign key',
  '23502': 'not null',
  '23514': 'check',
};

/** What a prepared statement answers when a type has changed under it, or when it was deallocated. */
const STALE = new Set(['0A000', '26000', '42804', '42846', '42883', '22003', '22P02']);

const BEHIND_POOLER = ' Behind a pooler such as PgBouncer, pass { prepare: false } to postgres().';
const HINTS: Record<string, string | undefined> = {
  '42P01': NO_SUCH_NAME,
  '42703': NO_SUCH_NAME,
  '26000': BEHIND_POOLER,
  '42P05': BEHIND_POOLER,
};

export class SeveralRowsError extends DatabaseError {}

export function translate(error: unknown, host: DriverHost, wasPrepared: boolean): TenonError {
  if (!isFromServer(error) || isFatal(error)) {
    return new ConnectionError(
      `The connection to PostgreSQL failed: ${messageOf(error) || (error as { code?: string }).code}.`,
      { cause: error },
    );
  }
  const { code = '', table, schema, constraint } = error;
  const columns = error.column ? [error.column] : keyColumns(error);
  // An error from a trigger or a function says where it arose.
  const isOwn = !error.where;
  const cause = host.showsValues ? error : withoutValues(error);
  const kind = VIOLATIONS[code];
  if (kind) return host.violation({ kind, table, schema, constraint, columns, cause });
  if (code === '40001' || code === '40P01') {
    return new SerializationError(
      `The transaction lost to a concurrent one: ${cause.message}. Roll back, and run it again.`,
      { cause },
    );
  }
  if (code === '21000' && isOwn && !/conflict|merge/i.test(cause.message)) {
    return new SeveralRowsError(
      'A subquery that stands for one value gave several rows. Add limit(1), or use an aggregate.',
      { cause },
    );
  }
  if (code === '55P03')
    return new LockError(
      `Another transaction holds the lock: ${cause.message}. Try again, wait for it, or use skipLocked.`,
      { cause },
    );
  if (code === '57014') return new CancelledError(`PostgreSQL stopped the statement: ${cause.message}.`, { cause });
  const hint = HINTS[code] ?? '';
  const Failure = wasPrepared && STALE.has(code) ? StaleStatementError : DatabaseError;
  return new Failure(`PostgreSQL refused the statement: ${cause.message}.${hint}`, { cause });
}

export function commitUnknown(cause: ConnectionError): CommitUnknownError {
  return new CommitUnknownError(
    'The connection was lost during COMMIT, so the work may or may not be stored. The session is closed. Look in the database, from a new session, before doing it again.',
    { cause },
  );
}

export function tooManyValues(count: number): DatabaseError {
  return new DatabaseError(
    `The statement binds ${count} values, which is more than PostgreSQL takes. Split it, or use in(list), which binds one.`,
  );
}

export function copiesThroughClient(): DatabaseError {
  return new DatabaseError(
    'COPY cannot read STDIN or write STDOUT here. Write rows with save() or INSERT, read them with stream(), or run COPY on a pg client of your own, with pg-copy-streams.',
  );
}

export function isFromServer(error: unknown): error is ServerError {
  return error instanceof Error && 'severity' in error;
}

/** PgBouncer gives its own errors this code. They say nothing of what became of the statement on the server. */
export function isFromPooler(error: unknown): boolean {
  return isFromServer(error) && error.code === '08P01';
}

export function ormClosed(): ConnectionError {
  return new ConnectionError('The ORM is closed. Finish the work before orm.close().');
}

/** pg's `query_timeout`, and PgBouncer's time limits. They end a connection that was alive, and have no code. */
export function isTimeLimit(error: unknown): boolean {
  return /^query[ _](?:read |wait_)?timeout$/i.test(messageOf(error));
}

/** Severities are translated, so the codes count too. 08P01 is a wrong number of parameters. */
function isFatal({ severity, code = '', where }: ServerError): boolean {
  // A trigger or a function may raise any code.
  if (severity === 'ERROR' && where) return false;
  return severity === 'FATAL' || severity === 'PANIC' || /^(?:08(?!P01)|28|3D|57P|25P0[34]|53300)/.test(code);
}

/** Reads `Key (a, "B")=(…)`. When a deleted row is still referred to, those are the other table's columns. */
function keyColumns({ detail = '', code }: ServerError): string[] {
  if (code !== '23505' && !detail.includes('is not present')) return [];
  // A quoted name may hold commas and brackets.
  const list = /\(((?:"[^"]*"|[^"])+?)\)=\(/.exec(detail)?.[1] ?? '';
  return (list.match(/(?:"[^"]*")+|(?! )[^,]+/g) ?? []).map((name) => name.replace(/^"|"$/g, '').replaceAll('""', '"'));
}

/** The server repeats values in the detail and the context, and in the messages of class 22 (data exceptions). */
function withoutValues(error: ServerError): ServerError {
  const message = error.code?.startsWith('22')
    ? error.message.replace(/["»«„“].*["»«“”]/s, '(value hidden)')
    : error.message;
  const stack = error.stack?.replace(error.message, () => message);
  return Object.assign(error, { message, stack, detail: undefined, where: undefined });
}
