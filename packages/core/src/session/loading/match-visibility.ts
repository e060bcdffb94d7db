import { SessionError } from '../../errors/errors.js';
import { describeState, type EntityState, isDeleted, stateOf } from '../../instances/entity-state.js';
import { readRelation } from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import { OUTDATED } from '../../unit-of-work/accept/outdate-loads.js';
import { isSameContent } from '../../unit-of-work/detect/compare-relations.js';
import { holdingsOf, reloadRelation } from './reload-relation.js';
import type { RowLoader } from './row-loader.js';

/**
 * Reads a loaded relation again if it was read with other filters, or before a write that may hide rows, so that an include never shows what its query
 * hides, nor lacks what its query sees.
 */
export async function matchVisibility(
  loader: RowLoader,
  relation: RelationModel,
  owners: readonly EntityState[],
): Promise<void> {
  const { tracker, visibility } = loader;
  const { deletedAt, filters } = relation.target.table;
  if (!deletedAt && filters.length === 0) return;

  const wanted = visibility.isLifted ? visibility.signatureFor(relation.target) : undefined;
  const hasDoubtfulBackReference = ({ entity }: EntityState): boolean => {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(entity, relation.property) ?? {};
    const target = value && !enumerable && stateOf(value);
    return !!target && (!!target.doubt || isDeleted(target)) && !visibility.isSureToSee(target);
  };
  const differing = owners.filter(
    (owner) => tracker.liftedLoads?.get(owner)?.get(relation) !== wanted || hasDoubtfulBackReference(owner),
  );
  const loaded = differing.filter(({ entity }) => Object.hasOwn(entity, relation.property));
  const isEdited = (owner: EntityState): boolean =>
    !isSameContent(readRelation(owner.entity, relation), owner.related?.[relation.index]);
  const isMerelyOutdated = (owner: EntityState): boolean =>
    tracker.liftedLoads?.get(owner)?.get(relation) === (wanted ?? '') + OUTDATED;
  const edited = loaded.find((owner) => isEdited(owner) && !isMerelyOutdated(owner));
  if (edited && relation.many) {
    throw new SessionError(
      `${relation.label} of ${describeState(edited)} has changes, and was loaded with other filters than this include has. Flush first.`,
    );
  }

  // Reading these would drop pending work from them, so they stay outdated.
  const postponed = new Set(
    loaded.filter((owner) => isMerelyOutdated(owner) && (tracker.isAheadOfDatabase || isEdited(owner))),
  );
  const due = owners.filter((owner) => !postponed.has(owner));
  if (loaded.length > postponed.size) {
    // One statement serves the owners that have not loaded it too.
    const unedited = due.filter((owner) => !Object.hasOwn(owner.entity, relation.property) || !isEdited(owner));
    await reloadRelation(loader, relation, holdingsOf(relation, unedited));
  }
  tracker.liftedLoads ??= new WeakMap();
  for (const owner of due) {
    const loads = tracker.liftedLoads.get(owner) ?? new Map<RelationModel, string>();
    if (wanted === undefined) loads.delete(relation);
    else tracker.liftedLoads.set(owner, loads.set(relation, wanted));
  }
}
