import type { EntityState } from '../../instances/entity-state.js';
import { isContainer, readRelation, replaceMembers, unload } from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import { loadRelation } from './load-relations.js';
import type { RowLoader } from './row-loader.js';

/** How each owner held a relation: in which collection, and whether JSON showed it. */
export type Holdings = Map<EntityState, PropertyDescriptor | undefined>;

export function holdingsOf({ property }: RelationModel, owners: readonly EntityState[]): Holdings {
  return new Map(owners.map((owner) => [owner, Object.getOwnPropertyDescriptor(owner.entity, property)]));
}

/** A collection stays the same object, and a back-reference stays out of JSON. */
export async function reloadRelation(loader: RowLoader, relation: RelationModel, holdings: Holdings): Promise<void> {
  const owners = [...holdings.keys()].filter(({ status }) => status === 'stored');
  for (const owner of owners) {
    unload(owner, relation);
    loader.tracker.liftedLoads?.get(owner)?.delete(relation);
  }
  await loadRelation(loader, relation, owners);

  for (const owner of owners) {
    const { entity } = owner;
    const content = readRelation(entity, relation);
    const { value, enumerable = true } = holdings.get(owner) ?? {};
    const isKept = Array.isArray(content) && isContainer(relation, value);
    Object.defineProperty(entity, relation.property, isKept ? { value, enumerable } : { enumerable });
    if (isKept) replaceMembers(entity, relation, content);
  }
}
