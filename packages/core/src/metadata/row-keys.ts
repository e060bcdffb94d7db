import { decodeOrNull, type Stored } from '../types/column-type.js';
import { type Identity, identityOf } from '../types/identity.js';
import type { ColumnModel, TableModel } from './model.js';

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
  const values = valuesAt(row, columns);
  return values.includes(null) ? null : identityOf(values);
}

/** The identity of some columns as an entity's properties have them now. Null unless all are set and valid. */
export function identityInProperties(entity: Record<string, unknown>, columns: readonly ColumnModel[]): Identity {
  if (columns.some(({ property }) => property === undefined || (entity[property] ?? null) === null)) return null;
  try {
    return identityOf(columns.map(({ type, label }) => type.encode(entity[label])));
  } catch {
    // The next flush reports the value.
    return null;
  }
}

/** A key as a program writes it: one value, or an object for a composite key. */
export function publicKey(table: TableModel, key: readonly Stored[]): unknown {
  const parts = table.key.map((column, i) => [column.label, decodeOrNull(column.type, key[i])] as const);
  return parts.length === 1 ? parts[0][1] : Object.fromEntries(parts);
}

/** Names a row in a message, as in `Book(id: 7)`. */
export function describeKey(table: TableModel, key: readonly unknown[]): string {
  const parts = table.key.map(({ label, type }, i) => {
    const value = key[i];
    if (type.kind === 'timestamp' && typeof value === 'number') return `${label}: ${new Date(value).toJSON()}`;
    return `${label}: ${typeof value === 'string' ? JSON.stringify(value) : String(value)}`;
  });
  return `${table.label}(${parts.join(', ')})`;
}

export function describeRow(table: TableModel, row: readonly unknown[]): string {
  return describeKey(table, valuesAt(row, table.key));
}
