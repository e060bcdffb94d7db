import { type EntityState, type Instance, stateOf } from '../../instances/entity-state.js';
import { readRelation, replaceMembers, snapshotRelation } from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Tracker } from '../../unit-of-work/tracker.js';

/** Once a collection is loaded its array says everything, so earlier `link` and `unlink` calls move into it. */
export function foldInRequests(
  tracker: Tracker,
  relation: RelationModel,
  owners: Map<EntityState, EntityState[]>,
): void {
  if (tracker.links.length === 0) return;
  const edited = new Map<Instance, Set<Instance>>();
  const written = new Map<Instance, Set<Instance>>();
  const takesMirrors = relation.inverse?.inverse === relation && !relation.isReadOnly && !relation.where;
  tracker.links = tracker.links.filter((request) => {
    const isMirror = takesMirrors && request.relation === relation.inverse;
    const [owner, member] = isMirror ? [request.member, request.owner] : [request.owner, request.member];
    if (!(isMirror || request.relation === relation) || !owners.has(stateOf(owner) as EntityState)) return true;
    const members = ensure(edited, owner, () => new Set(readRelation(owner, relation) as Instance[]));
    if (request.linked) members.add(member);
    else members.delete(member);
    // These come first. The collection becomes like one that was loaded before the transaction was lost.
    if (request.wasWritten && !relation.where) {
      const snapshot = ensure(written, owner, () => new Set(members));
      if (request.linked) snapshot.add(member);
      else snapshot.delete(member);
      return true;
    }
    // The collection cannot say that a member which its filter hides is to leave.
    return (
      !request.linked &&
      !!relation.where &&
      !owners.get(stateOf(owner) as EntityState)?.some(({ entity }) => entity === member)
    );
  });
  for (const [owner, members] of written) snapshotRelation(stateOf(owner) as EntityState, relation, [...members]);
  for (const [owner, members] of edited) replaceMembers(owner, relation, [...members]);
}
