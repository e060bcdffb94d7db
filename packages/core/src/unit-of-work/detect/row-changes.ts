import { SessionError } from '../../errors/errors.js';
import { describeState, type EntityState } from '../../instances/entity-state.js';
import { isInAbsentValue } from '../../instances/fields.js';
import type { ColumnModel, ForeignKeyModel } from '../../metadata/model.js';
import { timeFor } from '../../metadata/times.js';
import { type Cell, Generated, type RowChange } from '../row-change.js';
import { addIssue, type Entry, give, type LinkChange } from './change-set.js';
import { ColumnLists } from './column-lists.js';
import type { Findings } from './findings.js';
import { isSameCell } from './settle-cells.js';

export const KEY_CHANGED =
  'The key of a stored entity cannot change. Put it back; to re-key a row, remove it and save a new one.';

const NONE: readonly never[] = [];

/** Turns settled entries into changes to rows, and gives each entry its own. */
export function rowChanges(findings: Findings, links: readonly LinkChange[]): RowChange[] {
  const rows: RowChange[] = [];
  const lists = new ColumnLists();
  for (const entry of findings.entries) {
    const { status } = entry.state;
    if (status === 'new' && !entry.removal) entry.change = insertOf(entry, lists);
    else if (status !== 'new') entry.change = entry.removal ? deleteOf(entry, lists) : updateOf(entry, lists, findings);
    if (entry.change) rows.push(entry.change);
  }
  for (const { change, cause, state } of findings.entries) {
    if (change?.kind !== 'delete') continue;
    change.cause = cause?.change;
    // An existing link table may have no ON DELETE rule, so its rows are not left to the database.
    for (const foreignKey of change.table.referencedBy) {
      if (!foreignKey.table.entity) rows.push(linkRow('delete', [[foreignKey, state.row]], foreignKey.columns));
    }
  }
  const cellsOf = (state: EntityState): readonly (Cell | undefined)[] => findings.find(state)?.cells ?? state.row;
  for (const { relation, owner, member, linked } of links) {
    const { foreignKey, onwardKey = foreignKey } = relation;
    const clash = foreignKey.columns.find((column, i) => {
      const j = onwardKey.columns.indexOf(column);
      if (j < 0) return false;
      const own = cellsOf(owner)[foreignKey.target.key[i].index] ?? null;
      return !isSameCell(column, own, cellsOf(member)[onwardKey.target.key[j].index]);
    });
    if (clash && !linked) continue;
    if (clash) {
      throw new SessionError(
        `${relation.label} cannot link ${describeState(owner)} with ${describeState(member)}: their keys share the column "${clash.name}" of the link table, and differ in it. Link entities that agree on it.`,
      );
    }
    rows.push(
      linkRow(
        linked ? 'insert' : 'delete',
        [
          [foreignKey, cellsOf(owner)],
          [onwardKey, cellsOf(member)],
        ],
        foreignKey.table.key,
      ),
    );
  }
  return rows;
}

function insertOf({ state, cells, parents }: Entry, lists: ColumnLists): RowChange {
  const { table, foreignKeys } = state.model;
  const isFromParent = (column: ColumnModel): boolean =>
    foreignKeys.some(({ index, columns }) => parents?.[index] && columns.includes(column));
  const columns = state.model.columns.filter(
    (column) => !column.isVirtual && (!(cells[column.index] instanceof Generated) || isFromParent(column)),
  );
  return { kind: 'insert', table, before: NONE, after: cells as Cell[], columns: lists.shared(columns), match: NONE };
}

function updateOf(entry: Entry, lists: ColumnLists, findings: Findings): RowChange | undefined {
  const { state, cells, parents } = entry;
  const { table } = state.model;
  const { version } = table;
  // A new parent may have the key of the removed one that it replaces. The row must still let go, and point again.
  // One that holds its parent in its key alone cannot, and the database would delete it with the old parent.
  const isKey = (column: ColumnModel): boolean => table.key.includes(column);
  const hasNewParent = (column: ColumnModel): boolean =>
    table.foreignKeys.some(
      ({ index, columns, onDelete }) =>
        parents?.[index]?.status === 'new' &&
        columns.includes(column) &&
        (!isKey(column) || (onDelete === 'cascade' && columns.every(isKey))),
    );
  const isForced = (column: ColumnModel): boolean =>
    !isKey(column) &&
    !!entry.forced?.some(({ index, columns, clearable }) => (parents?.[index] ? columns : clearable).includes(column));
  const columns = table.columns.filter(
    (column) =>
      cells[column.index] !== state.row[column.index] || (parents && (hasNewParent(column) || isForced(column))),
  );
  if (columns.length === 0) return undefined;
  for (const column of table.key) {
    if (columns.includes(column)) addIssue(entry, column.label, KEY_CHANGED);
  }

  for (const column of state.model.columns) {
    if (!column.isUpdatedAt || columns.includes(column) || isInAbsentValue(state.entity, column)) continue;
    cells[column.index] = timeFor(column, findings.now);
    give(entry, column);
    columns.push(column);
  }

  const before = expectedRow(entry);
  if (version) {
    cells[version.index] = (before[version.index] as number) + 1;
    give(entry, version);
    if (!columns.includes(version)) columns.push(version);
  }
  return {
    kind: 'update',
    table,
    before,
    after: cells as Cell[],
    columns: lists.shared(columns),
    match: lists.matchOf(table),
  };
}

function deleteOf(entry: Entry, lists: ColumnLists): RowChange {
  const { table } = entry.state.model;
  return {
    kind: 'delete',
    table,
    before: expectedRow(entry),
    after: NONE,
    columns: NONE,
    match: lists.matchOf(table),
    cause: undefined,
  };
}

/** The snapshot, with the version that the program assigned if it did. */
function expectedRow({ state, cells }: Entry): readonly Cell[] {
  const index = state.model.table.version?.index;
  return index === undefined || cells[index] === state.row[index]
    ? state.row
    : state.row.with(index, cells[index] as number);
}

function linkRow(
  kind: 'insert' | 'delete',
  ends: readonly [ForeignKeyModel, readonly (Cell | undefined)[]][],
  columns: readonly ColumnModel[],
): RowChange {
  const { table } = ends[0][0];
  const row: Cell[] = table.columns.map(() => null);
  for (const [{ columns: held, target }, cells] of ends) {
    for (const [i, column] of held.entries()) row[column.index] = cells[target.key[i].index] ?? null;
  }
  return kind === 'insert'
    ? { kind, table, before: NONE, after: row, columns, match: NONE }
    : { kind, table, before: row, after: NONE, columns: NONE, match: columns, cause: undefined };
}
