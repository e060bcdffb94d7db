import { quote } from 'tenon-orm/driver';
import { columnClause, createIndex, createIndexes, createTable, createView, isConstraint } from '../ddl.js';
import { changedViews, compare, lossOfColumn, lossOfTables, type Pair, without } from '../diff/changes.js';
import { type Step, steps } from '../diff/step.js';
import { isSameList, quoteName } from '../model/names.js';
import type { DatabaseColumn, DatabaseIndex, DatabaseSchema, DatabaseTable } from '../model/schema.js';
import { inOrderOfUse } from '../model/view-order.js';
import { rebuild, withoutForeignKeys } from './rebuild.js';

export function alter(from: DatabaseSchema, to: DatabaseSchema): Step[] {
  const { dropped, added, kept } = compare(from.tables, to.tables);
  const changed = kept.filter((pair) => pair.from !== pair.to);
  const rebuilt = changed.filter(needsRebuild);
  const views = changedViews(from, to);
  const indexesOnlyIn = (a: DatabaseTable, b: DatabaseTable): DatabaseIndex[] =>
    without(a.indexes, b.indexes).filter((index) => !isConstraint(index));
  const inPlace = without(changed, rebuilt);
  const list = [
    ...steps(
      inOrderOfUse(views.from, 'sqlite')
        .reverse()
        .map((view) => `drop view ${quoteName(view)}`),
    ),
    ...steps(
      changed.flatMap((pair) => indexesOnlyIn(pair.from, pair.to).map(({ name }) => `drop index ${quote(name)}`)),
    ),
    ...steps(inPlace.flatMap(addColumns)),
    ...dropped.map((table) => ({ sql: `drop table ${quoteName(table)}`, loss: lossOfTables([table]) })),
    ...steps(added.flatMap((table) => [createTable(table), ...createIndexes(table), ...(table.triggers ?? [])])),
    ...rebuilt.flatMap(rebuild),
    ...steps(inPlace.flatMap((pair) => indexesOnlyIn(pair.to, pair.from).map((index) => createIndex(pair.to, index)))),
    ...steps(inOrderOfUse(views.to, 'sqlite').flatMap(createView)),
    // Last, since DROP COLUMN fails while any view is broken.
    ...inPlace.flatMap(dropColumns),
  ];
  return rebuilt.length + dropped.length > 0 ? withoutForeignKeys(list) : list;
}

/** ALTER TABLE can drop a column, and add one at the end whose value is a constant. */
function needsRebuild({ from, to }: Pair<DatabaseTable>): boolean {
  const constraintsOf = (table: DatabaseTable): unknown[] => [
    ...table.indexes.filter(isConstraint),
    ...table.checks,
    ...table.foreignKeys,
  ];
  const { added, dropped, kept } = compare(from.columns, to.columns);
  const canAdd = ({ generated, counter, default: value, nullable }: DatabaseColumn): boolean =>
    !generated && !counter && (value === undefined ? nullable : !/^\(|^current_/i.test(value));
  return (
    !isSameList(constraintsOf(from), constraintsOf(to)) ||
    kept.length === 0 ||
    kept.some((pair) => pair.from !== pair.to) ||
    dropped.some(({ generated }) => generated) ||
    !added.every(canAdd) ||
    !isSameList(added, to.columns.slice(kept.length))
  );
}

function addColumns({ from, to }: Pair<DatabaseTable>): string[] {
  const { added } = compare(from.columns, to.columns);
  return added.map((column) => `alter table ${quoteName(to)} add column ${columnClause(column)}`);
}

function dropColumns({ from, to }: Pair<DatabaseTable>): Step[] {
  return compare(from.columns, to.columns).dropped.map((column) => ({
    sql: `alter table ${quoteName(to)} drop column ${quote(column.name)}`,
    loss: lossOfColumn(to, column, undefined),
  }));
}
