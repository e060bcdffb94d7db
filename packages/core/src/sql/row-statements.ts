import type { ColumnModel, TableModel } from '../metadata/model.js';
import type { Dialect } from './dialect.js';
import { quote, quoteAll, quoteTable } from './identifiers.js';
import { columnOf } from './nodes.js';

/** The shape of a write, apart from its values. */
export interface RowWrite {
  /** A soft removal is an update. */
  readonly kind: 'insert' | 'update' | 'delete';
  /** The one table that is written. Under joined inheritance each has a write of its own. */
  readonly table: TableModel;
  /** The columns that get values. */
  readonly set: readonly ColumnModel[];
  /** The columns that pick the row to update or delete: the key, and then any version. */
  readonly match: readonly ColumnModel[];
  /** For an insert: the columns that the database fills in. */
  readonly returning: readonly ColumnModel[];
  /** For an insert: a row that exists already is no error. */
  readonly skipExisting: boolean;
  /** Present for an upsert alone. */
  readonly onConflict?: OnConflict;
}

/** What an insert does to a row that exists. */
export interface OnConflict {
  /** The SQL that names a unique index. */
  readonly target: string;
  /** The columns that take the new row's values. With none, the row is left alone. */
  readonly update: readonly ColumnModel[];
  /** The row is left alone, and not returned, unless it has the given values in these columns already. */
  readonly agreeing: readonly ColumnModel[];
}

/** The statement that writes one row. Its parameters are the values of `set`, and then those of `match`. */
export function rowStatement(write: RowWrite, dialect: Dialect): string {
  const { kind, table, set, match } = write;
  if (kind === 'insert') {
    const values =
      set.length === 0
        ? 'default values'
        : `(${quoteAll(set)}) values (${set.map((_, i) => dialect.placeholder(i + 1)).join(', ')})`;
    return `${insertHead(write)} ${values}${insertTail(write)}`;
  }
  const equals = (column: ColumnModel, i: number): string =>
    `${dialect.comparable(quote(column.name), columnOf({ table }, column))} = ${dialect.placeholder(set.length + i + 1)}`;
  const where = match.map(equals).join(' and ');
  if (kind === 'delete') return `delete from ${quoteTable(table)} where ${where}`;
  return `update ${quoteTable(table)} set ${set.map(({ name }, i) => `${quote(name)} = ${dialect.placeholder(i + 1)}`).join(', ')} where ${where}`;
}

export function insertHead({ table, onConflict }: RowWrite): string {
  return `insert into ${quoteTable(table)}${onConflict ? ' as stored' : ''}`;
}

/** What follows the rows of an INSERT. */
export function insertTail({ table, skipExisting, onConflict, returning }: RowWrite): string {
  const tail = returning.length > 0 ? ` returning ${quoteAll(returning)}` : '';
  if (!onConflict) return skipExisting ? ` on conflict do nothing${tail}` : tail;

  const set = onConflict.update.map(({ name }) => `${quote(name)} = excluded.${quote(name)}`);
  if (set.length === 0) return ` on conflict ${onConflict.target} do nothing${tail}`;
  if (table.version) set.push(`${quote(table.version.name)} = stored.${quote(table.version.name)} + 1`);
  const same = onConflict.agreeing.map(
    ({ name }) => `stored.${quote(name)} is not distinct from excluded.${quote(name)}`,
  );
  const where = same.length > 0 ? ` where ${same.join(' and ')}` : '';
  return ` on conflict ${onConflict.target} do update set ${set.join(', ')}${where}${tail}`;
}
