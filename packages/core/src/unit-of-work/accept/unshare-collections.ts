import { readRelation, writeRelation } from '../../instances/relation-properties.js';
import { isA } from '../../metadata/hierarchy.js';
import type { Tracker } from '../tracker.js';

/**
 * After `a.tags = b.tags`, one array is two collections. Tenon edits arrays in place, and must not
 * carry an edit from one to the other, so each gets its own first.
 */
export function unshareCollections(tracker: Tracker): void {
  const seen = new Set<unknown>();
  for (const rows of tracker.tables()) {
    for (const relation of rows.values().next().value?.model.table.relations ?? []) {
      if (!relation.many) continue;
      for (const { entity, model } of rows.values()) {
        if (!isA(model, relation.entity)) continue;
        const members = readRelation(entity, relation);
        if (!Array.isArray(members)) continue;
        if (seen.has(entity[relation.property])) writeRelation(entity, relation, [...members], true);
        seen.add(entity[relation.property]);
      }
    }
  }
}
