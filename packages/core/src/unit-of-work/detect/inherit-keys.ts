import { type ColumnModel, type EntityModel, isLookedUp } from '../../metadata/model.js';
import { ensure } from '../ensure.js';
import { type Entry, give } from './change-set.js';
import type { Findings } from './findings.js';

/**
 * Gives new entries the parts of their keys that come from their parents, to any depth. It goes column by column,
 * since a parent may point back at the child that takes its key.
 */
export function inheritKeys(entries: readonly Entry[], findings: Findings): void {
  if (!findings.models.some(mayInheritKey)) return;
  const queue = entries.filter(
    (entry) =>
      entry.parents &&
      entry.state.status === 'new' &&
      entry.state.model.table.lookups.some(({ columns }) => columns.some((column) => isOpen(entry, column))),
  );
  if (queue.length === 0) return;

  const waiting = new Map<Entry, Entry[]>();
  for (const entry of queue) {
    const { foreignKeys, table } = entry.state.model;
    for (const { index, columns, targetKey } of foreignKeys) {
      const parent = entry.parents?.[index];
      if (!parent) continue;
      const source = findings.find(parent);
      for (const [i, column] of columns.entries()) {
        if (!isOpen(entry, column) || !isLookedUp(table, column)) continue;
        const cell = (source?.cells ?? parent.row)[targetKey.columns[i].index];
        if (cell === undefined || cell === null) {
          if (source) ensure(waiting, source, () => []).push(entry);
          continue;
        }
        entry.cells[column.index] = cell;
        give(entry, column);
        for (const child of waiting.get(entry) ?? []) queue.push(child);
        waiting.delete(entry);
      }
    }
  }
}

function mayInheritKey({ foreignKeys, table }: EntityModel): boolean {
  return foreignKeys.some(({ columns }) => columns.some((column) => isLookedUp(table, column)));
}

function isOpen({ cells }: Entry, { index }: ColumnModel): boolean {
  return cells[index] === undefined || cells[index] === null;
}
