import { CommitUnknownError, ConnectionError, DatabaseError, DataError, TenonError } from 'tenon-orm';
import { BadValue, type DriverHost, type TableModel, type ViolationReport } from 'tenon-orm/driver';
import { messageOf, NO_SUCH_NAME } from 'tenon-orm/internal';

const VIOLATIONS: Record<string, ViolationReport['kind'] | undefined> = {
  SQLITE_CONSTRAINT_UNIQUE: 'unique',
  SQLITE_CONSTRAINT_PRIMARYKEY: 'unique',
  SQLITE_CONSTRAINT_ROWID: 'unique',
  SQLITE_CONSTRAINT_FOREIGNKEY: 'foreign key',
  SQLITE_CONSTRAINT_NOTNULL: 'not null',
  SQLITE_CONSTRAINT_CHECK: 'check',
};

/** Another connection holds a lock. Unless the time is up, the statement is worth trying again. */
export class BusyError extends ConnectionError {}

export function isBusy(error: unknown): boolean {
  return codeOf(error).startsWith('SQLITE_BUSY');
}

/** `table` is the one being written, since SQLite names none for a foreign key or a check. */
export function translate(error: unknown, host: DriverHost, table?: TableModel): TenonError {
  if (error instanceof TenonError) return error;
  if (error instanceof BadValue) return new DataError(`A stored value cannot be compared. ${error.message}`);
  if (!host.showsValues) hideValues(error);
  const code = codeOf(error);
  const message = messageOf(error);
  const cause = error as Error;
  if (isBusy(error)) {
    return new BusyError(
      'The SQLite database stayed locked by another connection. End that transaction sooner, or raise { timeoutMs }.',
      { cause },
    );
  }
  // ON DELETE RESTRICT is run as a trigger, and reported as one.
  const kind = message === 'FOREIGN KEY constraint failed' ? 'foreign key' : VIOLATIONS[code];
  if (kind)
    return host.violation({
      kind,
      cause,
      table: table?.name,
      ...whereabouts(kind, message.slice(message.indexOf('failed: ') + 8), table),
    });
  if (code.startsWith('SQLITE_CANTOPEN') || code === 'SQLITE_NOTADB')
    return new ConnectionError(`Cannot open the SQLite database: ${message}.`, { cause });
  const hint = /^no such (table|column)|has no column/.test(message)
    ? NO_SUCH_NAME
    : message === 'too many SQL variables'
      ? ' Split it, or use in(list), which binds one.'
      : '';
  return new DatabaseError(`SQLite refused the statement: ${message}.${hint}`, { cause });
}

/**
 * For an error of a statement that commits. The disk can fail once the commit is written, as when it is synced, and
 * then the work is there, or comes back when the file is next recovered.
 */
export function doubted(error: unknown): unknown {
  if (!(error instanceof DatabaseError) || !codeOf(error.cause).startsWith('SQLITE_IOERR')) return error;
  return new CommitUnknownError(
    'The disk failed during COMMIT, so the work may or may not be stored. The session is closed. Mend the disk, connect again, and look in the database before doing the work again.',
    { cause: error },
  );
}

/** Reads what follows "constraint failed: ": `book.author_id, book.title`, `index 'name'`, or a check's name. */
function whereabouts(
  kind: ViolationReport['kind'],
  detail: string,
  written: TableModel | undefined,
): Partial<ViolationReport> {
  if (kind === 'foreign key') return {};
  if (kind === 'check') return { constraint: detail };
  if (detail.startsWith("index '")) return { constraint: detail.slice(7, -1).replaceAll("''", "'") };
  const table = written && detail.startsWith(`${written.name}.`) ? written.name : detail.slice(0, detail.indexOf('.'));
  return { table, columns: detail.slice(table.length + 1).split(`, ${table}.`) };
}

/** SQLite repeats a bound value only where it is a JSON path or a full-text query. */
function hideValues(error: unknown): void {
  if (!(error instanceof Error)) return;
  const message = error.message.replace(
    /^(bad JSON path:|JSON path error near|fts5: syntax error near) .*/s,
    '$1 (value hidden)',
  );
  if (message !== error.message)
    Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | undefined)?.code);
}

export function closed(): ConnectionError {
  return new ConnectionError('The SQLite database is closed. Finish the work before orm.close(), or connect again.');
}
