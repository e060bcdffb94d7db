import type { ForeignKeyModel, TableModel } from '../../metadata/model.js';
import { identityAt } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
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

export function actsOnDelete({ onDelete }: ForeignKeyModel): boolean {
  return onDelete === 'cascade' || onDelete === 'set null';
}
