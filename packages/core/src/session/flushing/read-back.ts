import { DataError } from '../../errors/errors.js';
import { readField } from '../../instances/fields.js';
import type { ColumnModel, FieldModel, TableModel } from '../../metadata/model.js';
import type { Stored } from '../../types/column-type.js';
import { isUnchanged } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import { identityOf } from '../../types/identity.js';
import type { Entry } from '../../unit-of-work/detect/change-set.js';
import { give } from '../../unit-of-work/detect/change-set.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Cell } from '../../unit-of-work/row-change.js';
import { isSameCell, resolved } from '../../unit-of-work/row-change.js';
import type { RowLoader } from '../loading/row-loader.js';

/**
 * Reads the columns that the database decides, with one statement for each table. RETURNING would not do: it comes
 * before AFTER triggers, and before the other rows that a formula may count.
 */
export async function readBack(loader: RowLoader, entries: readonly Entry[]): Promise<void> {
  const written = new Map<TableModel, Map<Identity, Entry>>();
  for (const entry of entries) {
    const { table } = entry.state.model;
    if (table.readBack.length === 0 || !entry.change || entry.removal) continue;
    ensure(written, table, () => new Map()).set(identityOf(keyIn(entry)), entry);
  }

  for (const [table, byKey] of written) {
    const all = [...byKey.values()];
    const columns = table.readBack.filter((column) => all.some((entry) => isWanted(entry, column)));
    if (columns.length === 0) continue;
    for (const [key, values] of await loader.selectColumns(
      table,
      columns,
      all.map(keyIn),
      (key) => byKey.get(key)?.state.model,
    )) {
      const entry = byKey.get(key) as Entry;
      for (const [i, column] of columns.entries())
        if (isWanted(entry, column)) take(entry, column as FieldModel, values[i]);
      byKey.delete(key);
    }
    if (byKey.size > 0)
      throw new DataError(
        `A ${table.label} that was just written is not in "${table.name}": a trigger removed it, or changed its key.`,
      );
  }
}

function keyIn({ state, cells }: Entry): Stored[] {
  return state.model.table.key.map(({ index }) => resolved(cells[index] as Cell) as Stored);
}

function isWanted({ state, cells }: Entry, column: ColumnModel): boolean {
  return (
    state.model.columns.includes(column) && (!column.isLazy || resolved(cells[column.index] as Cell) !== undefined)
  );
}

function take(entry: Entry, field: FieldModel, stored: Stored): void {
  const { cells, gifts, state } = entry;
  const sent = resolved(cells[field.index] as Cell);
  if (isSameCell(field, stored, sent)) return;
  // An edit made during the flush stays, as a pending change.
  const isUnedited = isUnchanged(field.type, readField(state.entity, field), sent as Stored);
  if (isUnedited && !gifts.some(({ column }) => column === field)) give(entry, field);
  cells[field.index] = stored;
}
