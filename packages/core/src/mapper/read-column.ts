import { DataError } from '../errors/errors.js';
import { messageOf } from '../errors/wording.js';
import { type ColumnModel, labelOf } from '../metadata/model.js';
import type { Dialect, Reader } from '../sql/dialect.js';
import { BadValue, type Stored } from '../types/column-type.js';

/** Reads one raw value that is not part of a whole row. `row` names its row, for an error. */
export function readColumn(dialect: Dialect, column: ColumnModel, raw: unknown, row?: () => string): Stored {
  return readWith(dialect.reader(column.type), column, raw, row);
}

/** Reads the columns that a raw row begins with. */
export function readColumns(dialect: Dialect, columns: readonly ColumnModel[], raw: readonly unknown[]): Stored[] {
  return columns.map((column, i) => readColumn(dialect, column, raw[i]));
}

/** As `readColumn`, for many values. */
export function columnReader(dialect: Dialect, column: ColumnModel): (raw: unknown) => Stored {
  const reader = dialect.reader(column.type);
  return (raw) => readWith(reader, column, raw);
}

function readWith(reader: Reader, column: ColumnModel, raw: unknown, row?: () => string): Stored {
  if (raw === null && column.fallback?.kind === 'sequence') {
    throw new DataError(
      `The database generated no key for ${labelOf(column)}. Make column "${column.name}" of table "${column.table.name}" generate its values, or assign the key and map it with { generated: false }.`,
    );
  }
  if (raw === null && !column.nullable) throw unreadable(column, undefined, row?.());
  try {
    const stored = raw === null ? null : reader(raw);
    return stored === column.none ? null : stored;
  } catch (cause) {
    throw unreadable(column, cause, row?.());
  }
}

export function unreadable(column: ColumnModel, cause: unknown, row?: string): DataError {
  const reason =
    cause === undefined ? 'It is null. Mend the row, or map the column with { nullable: true }.' : messageOf(cause);
  const place = `column "${column.name}" of table "${column.table.name}"${row ? `, in ${row}` : ''}`;
  const options = cause === undefined || cause instanceof BadValue ? undefined : { cause };
  return new DataError(`Cannot read ${labelOf(column)} from ${place}. ${reason}`, options);
}
