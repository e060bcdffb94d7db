import type { Dialect } from 'tenon-orm/driver';
import type { Engine } from '../engine.js';
import type { MappedColumn, MappedTable } from '../model/mapped.js';
import { columnOf, mentions, quoteName } from '../model/names.js';
import type { DatabaseColumn, DatabaseTable } from '../model/schema.js';
import { isWhole } from '../model/types.js';
import type { Meanings } from './meanings.js';

export interface Judging {
  readonly engine: Engine;
  readonly dialect: Dialect;
  readonly meanings: Meanings;
}

type Filling = Pick<DatabaseColumn, 'default' | 'generated' | 'counter'>;

export interface Columns {
  readonly columns: readonly DatabaseColumn[];
  /** Those whose type changes. An expression that reads one may hold casts for the old type, and so is written anew. */
  readonly retyped: readonly string[];
}

/** Columns keep their places, and new ones come last. `rebased` names the domains that get another base. */
export function reconcileColumns(
  found: DatabaseTable,
  wanted: MappedTable,
  rebased: ReadonlySet<string>,
  judging: Judging,
): Columns {
  const retyped = found.columns
    .filter((column) => {
      const mapped = columnOf(wanted, column.name);
      if (!mapped) return false;
      // SQLite counts only in a column that is declared exactly so.
      if (mapped.counter === 'autoincrement' && !isCounted(column)) return true;
      return !hasType(column, mapped, judging) || (!!mapped.namedType && rebased.has(quoteName(mapped.namedType)));
    })
    .map(({ name }) => name);
  const kept = found.columns.flatMap((column) => {
    const mapped = columnOf(wanted, column.name);
    if (mapped) return reconcileColumn(found, column, mapped, retyped, judging);
    return wanted.role !== 'entity' || wanted.unmapped.includes(column.name) ? column : [];
  });
  return { columns: [...kept, ...wanted.columns.filter(({ name }) => !columnOf(found, name))], retyped };
}

export function hasType(found: DatabaseColumn, wanted: MappedColumn, { engine, dialect, meanings }: Judging): boolean {
  if (wanted.isPinned) return meanings.asType(found.type, wanted.type);
  if (!found.namedType && !wanted.namedType)
    return found.type.toLowerCase() === wanted.type || engine.holds(found, wanted.mapped, dialect);
  if (!found.namedType || !wanted.namedType || quoteName(found.namedType) !== quoteName(wanted.namedType)) return false;
  return found.type.endsWith('[]') === wanted.type.endsWith('[]');
}

function isCounted({ counter, default: value = '' }: DatabaseColumn): boolean {
  return counter !== undefined || /\w\(/.test(value);
}

function reconcileColumn(
  table: DatabaseTable,
  found: DatabaseColumn,
  wanted: MappedColumn,
  retyped: readonly string[],
  judging: Judging,
): DatabaseColumn {
  const isTyped = !retyped.includes(found.name);
  const filling = wanted.counter
    ? fillingOf(isCounted(found) && isWhole(found.reading) ? found : wanted)
    : reconcileFilling(table, found, wanted, retyped, judging);
  const { nullable } = wanted;
  const isFilled = Object.entries(filling).every(([part, value]) => value === found[part as keyof Filling]);
  if (isTyped) return isFilled && nullable === found.nullable ? found : { ...found, ...filling, nullable };
  const collation = wanted.reading.kind === 'text' && !wanted.namedType ? found.collation : undefined;
  return { ...wanted, ...filling, collation, sequence: found.sequence, onNull: found.onNull };
}

function reconcileFilling(
  table: DatabaseTable,
  found: DatabaseColumn,
  wanted: MappedColumn,
  retyped: readonly string[],
  { engine, meanings }: Judging,
): Filling {
  const isTyped = !retyped.includes(found.name);
  if (wanted.generated) {
    const isSame =
      found.generated &&
      !mentions(found.generated.expression, retyped, engine.name) &&
      meanings.onRow(table, [found.generated.expression], [wanted.generated.expression]);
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

function fillingOf({ default: value, generated, counter }: DatabaseColumn): Filling {
  return { default: value, generated, counter };
}
