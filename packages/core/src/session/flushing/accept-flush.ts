import { type EntityState, stateOf } from '../../instances/entity-state.js';
import type { RelationModel } from '../../metadata/model.js';
import { acceptChanges } from '../../unit-of-work/accept/accept-changes.js';
import { RelationSync } from '../../unit-of-work/accept/relation-sync.js';
import type { ChangeSet, LinkChange } from '../../unit-of-work/detect/change-set.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Tracker } from '../../unit-of-work/tracker.js';
import type { Journal } from '../../unit-of-work/undo/journal.js';

/** Accepts what was written, and settles what needed no statement but matters where a transaction is lost. */
export function acceptFlush(changes: ChangeSet, tracker: Tracker, journal: Journal | undefined): void {
  if (journal) noteRemoved(changes, journal);
  const withdrawn = changes.requestCount > 0 ? withdrawnLinks(changes, tracker) : [];
  acceptChanges(changes, tracker, journal);
  if (withdrawn.length === 0) return;
  const sync = new RelationSync(tracker, journal);
  for (const link of withdrawn) sync.followLink(link);
  sync.apply();
}

function noteRemoved({ removed }: ChangeSet, journal: Journal): void {
  const parents = new Set(removed.flatMap((entry) => entry.parents ?? []));
  for (const entry of removed) {
    const { state, removal } = entry;
    // A new entity that merely went along with another is free to be added elsewhere.
    if (state.status !== 'new' || removal === 'asked' || parents.has(state)) journal.noteDoomed(entry);
  }
}

/**
 * Links of a lost transaction that the program has since undone. No row is left to delete, but a
 * collection may still show them.
 */
function withdrawnLinks({ links, requestCount }: ChangeSet, tracker: Tracker): LinkChange[] {
  const written = new Map<RelationModel, Map<EntityState, Set<EntityState>>>();
  const membersOf = (relation: RelationModel, owner: EntityState): Set<EntityState> =>
    ensure(
      ensure(written, relation, () => new Map()),
      owner,
      () => new Set(),
    );
  for (const { relation, owner, member } of links) membersOf(relation, owner).add(member);

  return tracker.links.slice(0, requestCount).flatMap((request) => {
    const { relation, linked } = request;
    const [owner, member] = [stateOf(request.owner), stateOf(request.member)];
    // Links are written, and so made pending again, from the side that defines them.
    const isDefiningSide = relation.keyHolder === 'link' && relation.foreignKey.index === 0;
    return linked && isDefiningSide && owner && member && !membersOf(relation, owner).has(member)
      ? [{ relation, owner, member, linked: false }]
      : [];
  });
}
