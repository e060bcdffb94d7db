import type { Dialect } from 'tenon-orm/driver';
import type { Engine } from '../engine.js';
import { columnOf, quoteName } from '../model/names.js';
import type { Column, MappedColumn, MappedTable, Table } from '../model/schema.js';
import { isWhole } from '../model/types.js';
import type { Meanings } from './meanings.js';

export interface Judging {
  readonly engine: Engine;
  readonly dialect: Dialect;
  readonly meanings: Meanings;
}

type Filling = Pick<Column, 'default' | 'generated' | 'counter'>;

/** Columns keep their places, and new ones come last. */
export function reconcileColumns(found: Table, wanted: MappedTable, judging: Judging): Column[] {
  const kept = found.columns.flatMap((column) => {
    const mapped = columnOf(wanted, column.name);
    if (mapped) return reconcileColumn(found, column, mapped, judging);
    return wanted.role !== 'entity' || wanted.unmapped.includes(column.name) ? column : [];
  });
  return [...kept, ...wanted.columns.filter(({ name }) => !columnOf(found, name))];
}

export function hasType(found: Column, wanted: MappedColumn, { engine, dialect, meanings }: Judging): boolean {
  if (wanted.isPinned) return meanings.asType(found.type, wanted.type);
  if (!found.namedType && !wanted.namedType)
    return found.type.toLowerCase() === wanted.type || engine.holds(found, wanted.mapped, dialect);
  if (!found.namedType || !wanted.namedType || quoteName(found.namedType) !== quoteName(wanted.namedType)) return false;
  return found.type.endsWith('[]') === wanted.type.endsWith('[]');
}

function reconcileColumn(table: Table, found: Column, wanted: MappedColumn, judging: Judging): Column {
  const isCounted = found.counter !== undefined || /\w\(/.test(found.default ?? '');
  // SQLite counts only in a column that is declared exactly so.
  const isTyped = hasType(found, wanted, judging) && !(wanted.counter === 'autoincrement' && !isCounted);
  const filling = wanted.counter
    ? fillingOf(isCounted && isWhole(found.reading) ? found : wanted)
    : reconcileFilling(table, found, wanted, isTyped, judging);
  const { nullable } = wanted;
  const isFilled = Object.entries(filling).every(([part, value]) => value === found[part as keyof Filling]);
  if (isTyped) return isFilled && nullable === found.nullable ? found : { ...found, ...filling, nullable };
  const collation = wanted.reading.kind === 'text' && !wanted.namedType ? found.collation : undefined;
  return { ...wanted, ...filling, collation, sequence: found.sequence, onNull: found.onNull };
}

function reconcileFilling(
  table: Table,
  found: Column,
  wanted: MappedColumn,
  isTyped: boolean,
  { meanings }: Judging,
): Filling {
  if (wanted.generated) {
    const isSame =
      found.generated && meanings.onRow(table, [found.generated.expression], [wanted.generated.expression]);
    return fillingOf(isSame && isTyped ? found : wanted);
  }
  if (wanted.isReadOnly && wanted.default === undefined) return fillingOf(found);
  const isSame =
    (wanted.isSupplied && wanted.default === undefined && !found.counter) ||
    (wanted.reading.kind === 'json' && meanings.asJson(found.default, wanted.default)) ||
    meanings.asValue(found, found.default, wanted.default);
  // A lone integer key is SQLite's rowid, asked for or not.
  const isKept = isSame && isTyped && (found.counter === 'rowid' || found.counter === 'serial');
  return {
    default: isSame && isTyped ? found.default : wanted.default,
    generated: undefined,
    counter: isKept ? found.counter : undefined,
  };
}

function fillingOf({ default: value, generated, counter }: Column): Filling {
  return { default: value, generated, counter };
}
