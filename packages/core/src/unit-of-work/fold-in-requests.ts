import { type EntityState, type Instance, stateOf } from '../instances/entity-state.js';
import { readRelation, replaceMembers } from '../instances/relation-properties.js';
import type { RelationModel } from '../metadata/model.js';
import { ensure } from './ensure.js';
import type { Tracker } from './tracker.js';

/** Once a collection is loaded its array says everything, so earlier `link` and `unlink` calls move into it. */
export function foldInRequests(
  tracker: Tracker,
  relation: RelationModel,
  owners: Map<EntityState, EntityState[]>,
): void {
  const edited = new Map<Instance, Set<Instance>>();
  const takesMirrors = relation.inverse?.inverse === relation && !relation.isReadOnly && !relation.where;
  tracker.links = tracker.links.filter((request) => {
    const isMirror = takesMirrors && request.relation === relation.inverse;
    const [owner, member] = isMirror ? [request.member, request.owner] : [request.owner, request.member];
    if (!(isMirror || request.relation === relation) || !owners.has(stateOf(owner) as EntityState)) return true;
    const members = ensure(edited, owner, () => new Set(readRelation(owner, relation) as Instance[]));
    if (request.linked) members.add(member);
    else members.delete(member);
    // The collection cannot say that a member which its filter hides is to leave.
    return (
      !request.linked &&
      !!relation.where &&
      !owners.get(stateOf(owner) as EntityState)?.some(({ entity }) => entity === member)
    );
  });
  for (const [owner, members] of edited) replaceMembers(owner, relation, [...members]);
}
