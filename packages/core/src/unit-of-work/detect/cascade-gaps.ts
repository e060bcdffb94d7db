import type { ForeignKeyModel, TableModel } from '../../metadata/model.js';
import { identityAt, valuesAt } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { tracksMembers } from './children.js';
import type { Findings } from './findings.js';

/** The database may cascade to an entity through rows that are not loaded. Those must be read to know. */
export function needCascadeGaps(findings: Findings, deleted: Set<TableModel>): void {
  const { tracker } = findings;
  const reached = new Set<TableModel>();
  for (const table of deleted) {
    for (const { onDelete, table: child } of table.referencedBy) {
      if (onDelete !== 'cascade' || !child.entity) continue;
      deleted.add(child);
      reached.add(child);
    }
  }
  if (reached.size === 0) return;
  needCascadedRows(findings, deleted, reached);

  const gaps = [...reached].flatMap((table) => table.referencedBy.filter(actsOnDelete));
  const onward = gaps.filter(({ onDelete }) => onDelete === 'cascade');
  for (const foreignKey of gaps) {
    for (const { status, row } of tracker.rowsOf(foreignKey.table).values()) {
      if (status !== 'stored' || identityAt(row, foreignKey.columns) === null) continue;
      if (tracker.parentOf(row, foreignKey)?.status !== 'stored') findings.needParent(row, foreignKey, onward);
    }
    // The parent that an entity is about to get may be deleted too.
    for (const { state, cells } of findings.entries) {
      if (!state.model.foreignKeys.includes(foreignKey) || state.status === 'reference') continue;
      const parent = findings.parentOf(state, foreignKey);
      if (parent === undefined) findings.needParent(cells as Stored[], foreignKey, onward);
      else if (parent?.status === 'reference') findings.enter(parent);
    }
  }
}

/** Asks for the rows that the database will delete, where they own others or bear on the order of statements. */
function needCascadedRows(findings: Findings, deleted: Set<TableModel>, reached: Set<TableModel>): void {
  const written = new Set<TableModel>();
  for (const { state, removal } of findings.entries) if (!removal) written.add(state.model.table);
  const holdsBack = (key: ForeignKeyModel): boolean => key.table.entity !== undefined && !actsOnDelete(key);
  const matters = (table: TableModel): boolean =>
    // Nothing else tells whether a stand-in is among them.
    [...findings.tracker.rowsOf(table).values()].some(({ status }) => status === 'reference') ||
    table.relations.some(
      ({ cascadeRemove, keyHolder, foreignKey }) =>
        cascadeRemove && (keyHolder === 'self' || foreignKey.onDelete !== 'cascade'),
    ) ||
    (written.has(table) && (table.uniques.length > 1 || !table.key[0]?.fallback)) ||
    table.foreignKeys.some((key) => holdsBack(key) && deleted.has(key.target)) ||
    table.referencedBy.some((key) => holdsBack(key) && (written.has(key.table) || deleted.has(key.table)));

  const wanted = new Set([...reached].filter(matters));
  const downward = new Set<ForeignKeyModel>();
  for (const table of wanted) {
    for (const foreignKey of table.foreignKeys) {
      if (foreignKey.onDelete !== 'cascade' || !deleted.has(foreignKey.target)) continue;
      downward.add(foreignKey);
      if (reached.has(foreignKey.target)) wanted.add(foreignKey.target);
    }
  }
  if (downward.size === 0) return;
  for (const { state, removal } of findings.entries) {
    if (!removal || state.status !== 'stored') continue;
    for (const foreignKey of state.model.table.referencedBy) {
      if (!downward.has(foreignKey) || foreignKey.followers.some((one) => tracksMembers(state, one))) continue;
      const key = valuesAt(state.row, foreignKey.targetKey.columns);
      if (!key.includes(null)) findings.needRow(foreignKey, key);
    }
  }
  for (const foreignKey of downward) findings.missing?.downward.add(foreignKey);
}

export function actsOnDelete({ onDelete }: ForeignKeyModel): boolean {
  return onDelete === 'cascade' || onDelete === 'set null';
}
