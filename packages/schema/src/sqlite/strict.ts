import type { MappedColumn, MappedTable } from '../model/mapped.js';
import type { DatabaseTable } from '../model/schema.js';
import { isWhole } from '../model/types.js';

/** A STRICT table refuses every type but SQLite's own, so its columns are declared by how their values are stored. */
export function fitToStrict(found: DatabaseTable, wanted: MappedTable): MappedTable {
  if (!/\bstrict\b/i.test(found.options ?? '')) return wanted;
  const fit = (column: MappedColumn): MappedColumn =>
    column.isPinned ? column : { ...column, type: storageOf(column) };
  return { ...wanted, columns: wanted.columns.map(fit) };
}

function storageOf({ type, reading }: MappedColumn): string {
  if (['text', 'integer', 'real', 'blob'].includes(type)) return type;
  if (isWhole(reading) || reading.kind === 'boolean') return 'integer';
  return reading.kind === 'decimal' ? 'real' : 'text';
}
