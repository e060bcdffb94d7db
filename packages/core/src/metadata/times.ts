import type { ColumnModel, RelationModel } from './model.js';

let lastRemoval = 0;

/**
 * The time for a soft removal. Restoring finds the children that went with a row by this time, so two removals in
 * one millisecond get different ones.
 */
export function removalTime(now: number): number {
  lastRemoval = now <= lastRemoval && lastRemoval - now < 1000 ? lastRemoval + 1 : now;
  return lastRemoval;
}

/** A time as exactly as the column keeps it. */
export function timeFor({ type }: ColumnModel, time: number): number {
  return type.options.storedAs === 'epoch-seconds' ? time - (time % 1000) : time;
}

/** Whether a soft removal goes on through the relation. It leaves children that could not be restored. */
export function cascadesSoftly({ cascadeRemove, target }: RelationModel): boolean {
  return cascadeRemove && target.table.deletedAt !== undefined;
}
