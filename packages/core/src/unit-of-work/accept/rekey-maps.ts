import type { Instance } from '../../instances/entity-state.js';
import { peek } from '../../instances/guards.js';
import type { Tracker } from '../tracker.js';

/** Moves each member of a loaded Map to the key that its property has now. Call after such values may have changed. */
export function rekeyMaps(tracker: Tracker): void {
  for (const rows of tracker.tables()) {
    for (const { keyBy, container, property } of rows.values().next().value?.model.table.relations ?? []) {
      if (keyBy === undefined) continue;
      for (const { entity } of rows.values()) {
        const map = Object.hasOwn(entity, property) && entity[property];
        if (map instanceof Map && hasStaleKey(map, keyBy)) container?.replace(map, [...map.values()]);
      }
    }
  }
}

function hasStaleKey(map: ReadonlyMap<unknown, Instance>, keyBy: string): boolean {
  for (const [key, member] of map) if (peek(() => member?.[keyBy]) !== key) return true;
  return false;
}
