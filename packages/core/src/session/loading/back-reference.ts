import type { EntityState } from '../../instances/entity-state.js';
import { snapshotRelation, writeRelation } from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import type { RowLoader } from './row-loader.js';

/**
 * `snapshot` is the outcome for another entity that had the same before. Returns false if the relation
 * is there already.
 */
export function fillBackReference(
  loader: RowLoader,
  state: EntityState,
  relation: RelationModel,
  other: EntityState,
  snapshot?: EntityState['related'],
): boolean {
  if (Object.hasOwn(state.entity, relation.property)) return false;
  writeRelation(state.entity, relation, other.entity, false);
  if (snapshot) state.related = snapshot;
  else snapshotRelation(state, relation, other.entity);
  loader.transaction.journal?.noteLoadedRelation(state, relation);
  return true;
}
