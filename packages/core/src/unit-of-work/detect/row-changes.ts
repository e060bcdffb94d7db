import { SessionError } from '../../errors/errors.js';
import { describeState, type EntityState } from '../../instances/entity-state.js';
import { isInAbsentValue } from '../../instances/fields.js';
import type { ColumnModel, ForeignKeyModel } from '../../metadata/model.js';
import { timeFor } from '../../metadata/times.js';
import { type Cell, Generated, isSameCell, type RowChange } from '../row-change.js';
import { addIssue, type Entry, give, type LinkChange } from './change-set.js';
import { ColumnLists } from './column-lists.js';
import type { Findings } from './findings.js';

export const KEY_CHANGED =
  'The key of a stored entity cannot change. Put it back; to re-key a row, remove it and save a new one.';

const NONE: readonly never[] = [];

/** Turns settled entries into changes to rows, and gives each entry its own. */
export function rowChanges(findings: Findings, links: readonly LinkChange[]): RowChange[] {
  const rows: RowChange[] = [];
  const lists = new ColumnLists();
  const removed: Entry[] = [];
  findings.entries.forEach((entry) => {
    const { status } = entry.state;
    if (status === 'new' && !entry.removal) entry.change = insertOf(entry, lists);
    else if (status !== 'new') entry.change = entry.removal ? deleteOf(entry, lists) : updateOf(entry, lists, findings);
    if (entry.change) rows.push(entry.change);
    if (entry.change && entry.removal) removed.push(entry);
  });
  for (const entry of removed) completeDelete(entry, rows);
  if (links.length > 0) addLinkRows(links, findings, rows);
  return rows;
}

function completeDelete({ change, cause, state }: Entry, rows: RowChange[]): void {
  (change as RowChange).cause = cause?.change;
  // An existing link table may have no ON DELETE rule, so its rows are not left to the database.
  for (const foreignKey of state.model.table.referencedBy) {
    if (!foreignKey.table.entity) rows.push(linkRow('delete', [[foreignKey, state.row]], foreignKey.columns));
  }
}

function addLinkRows(links: readonly LinkChange[], findings: Findings, rows: RowChange[]): void {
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
}

function insertOf(entry: Entry, lists: ColumnLists): RowChange {
  const { table, columns } = entry.state.model;
  return {
    kind: 'insert',
    table,
    before: NONE,
    after: entry.cells as Cell[],
    columns: lists.pick(columns, entry, isInserted),
    match: NONE,
    cause: undefined,
  };
}

function isInserted(column: ColumnModel, { state, cells, parents }: Entry): boolean {
  if (column.isVirtual) return false;
  if (!(cells[column.index] instanceof Generated)) return true;
  for (const { index, columns } of state.model.foreignKeys)
    if (parents?.[index] && columns.includes(column)) return true;
  return false;
}

function updateOf(entry: Entry, lists: ColumnLists, findings: Findings): RowChange | undefined {
  const { state, cells } = entry;
  const { table } = state.model;
  const { version } = table;
  const edited = lists.pick(table.columns, entry, isUpdated);
  if (edited.length === 0 && !(state.status === 'stored' && findings.tracker.touched?.has(state))) return undefined;
  for (const column of table.key) if (edited.includes(column)) addIssue(entry, column.label, KEY_CHANGED);

  const { stamps, columns } = lists.updateOf(table, edited);
  let written = columns;
  for (const column of stamps) {
    if (state.model.columns.includes(column) && !isInAbsentValue(state.entity, column)) {
      cells[column.index] = timeFor(column, findings.now);
      give(entry, column);
    } else if (cells[column.index] === null) written = written.filter((other) => other !== column);
  }
  const before = expectedRow(entry);
  if (version) {
    cells[version.index] = (before[version.index] as number) + 1;
    give(entry, version);
  }
  return {
    kind: 'update',
    table,
    before,
    after: cells as Cell[],
    columns: written,
    match: lists.matchOf(table),
    cause: undefined,
  };
}

function isUpdated(column: ColumnModel, entry: Entry): boolean {
  return entry.cells[column.index] !== entry.state.row[column.index] || (!!entry.parents && isRepointed(column, entry));
}

/**
 * A new parent may have the key of the removed one that it replaces. The row must still let go, and point again.
 * One that holds its parent in its key alone cannot, and the database would delete it with the old parent.
 */
function isRepointed(column: ColumnModel, { state, parents, forced }: Entry): boolean {
  const { key, foreignKeys } = state.model.table;
  const isKey = (one: ColumnModel): boolean => key.includes(one);
  const hasNewParent = foreignKeys.some(
    ({ index, columns, onDelete }) =>
      parents?.[index]?.status === 'new' &&
      columns.includes(column) &&
      (!isKey(column) || (onDelete === 'cascade' && columns.every(isKey))),
  );
  const isForced = forced?.some(({ index, columns, clearable }) =>
    (parents?.[index] ? columns : clearable).includes(column),
  );
  return hasNewParent || (!!isForced && !isKey(column));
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
    ? { kind, table, before: NONE, after: row, columns, match: NONE, cause: undefined }
    : { kind, table, before: row, after: NONE, columns: NONE, match: columns, cause: undefined };
}
