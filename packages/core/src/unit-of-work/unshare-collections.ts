import { readRelation, writeRelation } from '../mapper/relation-properties.js';
import type { Tracker } from './tracker.js';

/**
 * After `a.tags = b.tags`, one array is two collections. Tenon edits arrays in place, and must not
 * carry an edit from one to the other, so each gets its own first.
 */
export function unshareCollections(tracker: Tracker): void {
  const seen = new Set<unknown>();
  for (const rows of tracker.tables()) {
    for (const relation of rows.values().next().value?.model.relations ?? []) {
      if (!relation.many) continue;
      for (const { entity } of rows.values()) {
        const array = readRelation(entity, relation);
        if (!Array.isArray(array)) continue;
        if (seen.has(array)) writeRelation(entity, relation, [...array], true);
        seen.add(array);
      }
    }
  }
}
