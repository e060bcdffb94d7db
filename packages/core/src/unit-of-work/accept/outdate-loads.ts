import type { TableModel } from '../../metadata/model.js';
import type { Tracker } from '../tracker.js';

/** Ends an entry of `liftedLoads` whose relation the next include must read again. */
export const OUTDATED = '!';

/** Whether writing a row of the table can hide it or show it. */
export function mayHideByWrite({ filters }: TableModel): boolean {
  return filters.some(({ guardsWrites }) => !guardsWrites);
}

/** Call after a direct statement has inserted or updated rows of these tables. */
export function outdateAfterWrite(tracker: Tracker, tables: readonly TableModel[]): void {
  tracker.currentViews = undefined;
  const shifted = tables.filter((table) => table.deletedAt || mayHideByWrite(table));
  if (shifted.length > 0) outdateLoads(tracker, new Set(shifted));
}

/** Call after rows of these tables were hidden or shown. Only the database knows which relations then have them. */
export function outdateLoads(tracker: Tracker, tables: ReadonlySet<TableModel>): void {
  for (const owners of tracker.model.tables) {
    const relations = owners.relations.filter(({ target }) => tables.has(target.table));
    for (const state of relations.length > 0 ? tracker.rowsOf(owners).values() : []) {
      for (const relation of relations) {
        if (state.related?.[relation.index] === undefined) continue;
        tracker.liftedLoads ??= new WeakMap();
        const loads = tracker.liftedLoads.get(state) ?? new Map();
        const seen: string = loads.get(relation) ?? '';
        if (!seen.endsWith(OUTDATED)) tracker.liftedLoads.set(state, loads.set(relation, seen + OUTDATED));
      }
    }
  }
}
