import { QueryError } from '../errors/errors.js';
import type { Stored } from '../types/column-type.js';
import { type Identity, identityOf } from '../types/identity.js';
import type { ColumnModel, EntityModel, Lookup, TableModel } from './model.js';

/** A row's stored values, in the order of its table's columns. */
export type StoredRow = Stored[];

export function valuesAt<V>(row: readonly V[], columns: readonly ColumnModel[]): V[] {
  return columns.map((column) => row[column.index]);
}

/** The identity of some columns of a row. Null where one of them is, since such a key points nowhere. */
export function identityAt(row: readonly Stored[], columns: readonly ColumnModel[]): Identity {
  if (columns.length === 1) {
    const value = row[columns[0].index];
    if (typeof value !== 'object') return value;
  }
  // A row with no key is the same as no other.
  if (columns.length === 0) return row as unknown as Identity;
  const values = valuesAt(row, columns);
  return values.includes(null) ? null : identityOf(values);
}

/** Names a row in a message, as in `Book(id: 7)`. */
export function describeKey({ table, columns }: Lookup, key: readonly unknown[]): string {
  const parts = columns.map(({ label, name, type }, i) => {
    const value = key[i];
    const shown = columns.some((other, j) => j !== i && other.label === label) ? name : label;
    if (type.kind === 'timestamp' && typeof value === 'number') return `${shown}: ${new Date(value).toJSON()}`;
    return `${shown}: ${typeof value === 'string' ? JSON.stringify(value) : String(value)}`;
  });
  return parts.length > 0 ? `${table.label}(${parts.join(', ')})` : `a row of ${table.label}`;
}

export function describeRow(table: TableModel, row: readonly unknown[]): string {
  return describeKey(table.lookups[0], valuesAt(row, table.key));
}

/** A column that is null only where there is no row. */
export function witnessOf({ name, table, columns }: EntityModel): ColumnModel {
  const witness = table.key[0] ?? columns.find(({ nullable, isLazy, isVirtual }) => !(nullable || isLazy || isVirtual));
  if (witness) return witness;
  throw new QueryError(
    `${name} has no key and no required column, so a missing row cannot be told from a present one. Select its values one by one.`,
  );
}
