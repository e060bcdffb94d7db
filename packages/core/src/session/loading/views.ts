import type { EntityState } from '../../instances/entity-state.js';
import { entitiesIn, readRelation, replaceMembers, snapshotRelation } from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import { unshareCollections } from '../../unit-of-work/accept/unshare-collections.js';
import { isSameContent } from '../../unit-of-work/detect/compare-relations.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Tracker } from '../../unit-of-work/tracker.js';

/** Only the database can tell the members of a view and their order, so a flush cannot keep it up to date. */
export function isView({ where, orderBy }: RelationModel): boolean {
  return where !== undefined || orderBy !== undefined;
}

/** Those owners whose loaded view is older than the session's last write, and has no edits to lose. */
export function outdatedViews(
  tracker: Tracker,
  relation: RelationModel,
  owners: readonly EntityState[],
): EntityState[] {
  if (tracker.isAheadOfDatabase) return [];
  const current = tracker.currentViews?.get(relation);
  return owners.filter((owner) => !current?.has(owner) && isUnedited(owner, relation));
}

/** Takes note of a read, and puts its members into the views that are loaded already. Returns their owners. */
export function renewViews(
  tracker: Tracker,
  relation: RelationModel,
  members: ReadonlyMap<EntityState, readonly EntityState[]>,
): Set<EntityState> {
  const loaded = new Set([...members.keys()].filter(({ entity }) => Object.hasOwn(entity, relation.property)));
  if (loaded.size > 0) unshareCollections(tracker);
  tracker.currentViews ??= new Map();
  const current = ensure(tracker.currentViews, relation, () => new WeakSet());
  for (const [owner, list] of members) {
    if (loaded.has(owner)) {
      // The program may have edited it while the statement ran.
      if (!isUnedited(owner, relation)) continue;
      replaceMembers(
        owner.entity,
        relation,
        list.map(({ entity }) => entity),
      );
      snapshotRelation(owner, relation, [...entitiesIn(relation, readRelation(owner.entity, relation))]);
    }
    current.add(owner);
  }
  return loaded;
}

function isUnedited({ entity, related }: EntityState, relation: RelationModel): boolean {
  return isSameContent(readRelation(entity, relation), related?.[relation.index]);
}
