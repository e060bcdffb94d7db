import type { Instance, Related } from '../../instances/entity-state.js';
import { type EntityState, stateOf } from '../../instances/entity-state.js';
import {
  readRelation,
  replaceMembers,
  snapshotRelation,
  unload,
  writeRelation,
} from '../../instances/relation-properties.js';
import type { RelationModel } from '../../metadata/model.js';
import type { ChangeSet, Entry } from '../detect/change-set.js';
import { RequestedPairs } from '../requested-pairs.js';
import type { LinkRequest, Tracker } from '../tracker.js';
import { type Picture, pictureOf, snapshotOf, type Undoing, valueUndoings } from './pictures.js';

export type Pending = Pick<Entry, 'state'> & Partial<Pick<Entry, 'removal' | 'soft'>>;

/**
 * What the hooks of one flush changed, found by comparing its pending work before and after them. If that work has
 * to be written again they run again, and must not hash a password twice or log one change twice.
 */
export class HookEffects {
  readonly #tracker: Tracker;
  readonly #before: Map<Instance, Picture>;
  readonly #removedBefore: ReadonlySet<EntityState>;
  readonly #restoredBefore: ReadonlySet<EntityState>;
  readonly #touchedBefore: ReadonlySet<EntityState>;
  readonly #linksBefore: ReadonlySet<LinkRequest>;
  readonly #spared = new Set<unknown>();
  readonly #undoings: Undoing[] = [];

  constructor(tracker: Tracker, { entries }: ChangeSet) {
    this.#tracker = tracker;
    this.#before = new Map(entries.map(({ state }) => [state.entity, pictureOf(state)]));
    this.#removedBefore = removedIn(tracker, entries);
    this.#restoredBefore = new Set(tracker.restored);
    this.#touchedBefore = new Set(tracker.touched?.keys());
    this.#linksBefore = new Set(tracker.links);
  }

  /** For an entity that the program itself marked while a hook was waiting. */
  spare(entity: unknown): void {
    this.#spared.add(entity);
  }

  /** Call once, when the hooks have ended. */
  record(entries: readonly Pending[]): void {
    const tracker = this.#tracker;
    const states = [...new Set([...entries, ...this.#before.values()].map(({ state }) => state))];
    const isHooks = ({ entity }: { readonly entity: unknown }): boolean => !this.#spared.has(entity);
    const isAdded = (state: EntityState): boolean => state.status === 'new' && !this.#before.has(state.entity);
    const added = new Set<unknown>(
      states.filter((state) => isAdded(state) && isHooks(state)).map(({ entity }) => entity),
    );
    const removed = [...removedIn(tracker, entries)].filter((one) => !this.#removedBefore.has(one) && isHooks(one));
    const restored = [...(tracker.restored ?? [])].filter((one) => !this.#restoredBefore.has(one) && isHooks(one));
    const touched = [...(tracker.touched?.keys() ?? [])].filter((one) => !this.#touchedBefore.has(one) && isHooks(one));
    for (const state of touched) tracker.touched?.set(state, 'hook');
    // A collection that a hook loads takes in the program's own requests.
    const requested = new RequestedPairs(this.#linksBefore);
    const links = tracker.links.filter((link) => !this.#linksBefore.has(link) && isHooks({ entity: link.member }));
    const hooksPairs = new RequestedPairs(links);
    for (const link of links) if (link.relation.keyHolder === 'target') this.#undoings.push(moveUndoing(link));

    for (const state of states) {
      if (isAdded(state) || state.status === 'reference') continue;
      const before = this.#before.get(state.entity) ?? snapshotOf(state);
      const after = pictureOf(state);
      this.#undoings.push(...valueUndoings(before, after), ...relationUndoings(before, after, requested));
      if (added.size > 0) this.#undoings.push(() => letGoOf(added, before));
    }
    this.#undoings.push(() => {
      for (const state of removed) tracker.removed.delete(state);
      for (const state of restored) tracker.restored?.delete(state);
      for (const state of touched) if (tracker.touched?.get(state) === 'hook') tracker.touched.delete(state);
      for (const state of [...tracker.saved]) if (added.has(state.entity)) tracker.drop(state);
      tracker.links = tracker.links.filter(
        ({ relation, owner, member }) =>
          !added.has(owner) &&
          !added.has(member) &&
          (!hooksPairs.has(relation, owner, member) || requested.has(relation, owner, member)),
      );
    });
    this.#before.clear();
  }

  /** An edit that the program has made since stays. */
  undo(): void {
    for (const undoing of this.#undoings.splice(0)) undoing();
  }
}

/** Orphans too, since a lost transaction marks them as removed. */
function removedIn(tracker: Tracker, entries: readonly Pending[]): Set<EntityState> {
  const asked = entries.filter(({ removal, soft }) => removal === 'asked' || soft === 'asked');
  return new Set([...tracker.removed, ...asked.map(({ state }) => state)]);
}

/** They edit as the program would, so they hold whether or not the hooks' changes were flushed. */
function relationUndoings(before: Picture, after: Picture, requested: RequestedPairs): Undoing[] {
  const { state } = after;
  const { entity, model } = state;
  return model.relations.flatMap((relation, i): Undoing[] => {
    const now = after.relations[i];
    // A relation that a hook loaded is compared with what it loaded.
    const was = before.relations[i] === undefined ? state.related?.[relation.index] : before.relations[i];
    if (!relation.many) return was === now ? [] : [() => undoOne(state, relation, was, now)];
    if (!Array.isArray(now)) return [];

    const [earlier, later] = [new Set<Instance>(Array.isArray(was) ? was : []), new Set<Instance>(now)];
    const isHooks = (member: Instance): boolean =>
      before.relations[i] !== undefined || !requested.has(relation, entity, member);
    const joined = new Set([...later].filter((member) => !earlier.has(member) && isHooks(member)));
    const left = [...earlier].filter((member) => !later.has(member) && isHooks(member));
    if (joined.size + left.length === 0) return [];
    return [
      () => {
        const members = readRelation(entity, relation);
        if (Array.isArray(members))
          replaceMembers(entity, relation, [...new Set([...members.filter((one) => !joined.has(one)), ...left])]);
      },
    ];
  });
}

/** Once flushed, a request that moved a child is gone, and a lost transaction leaves the move with the child. */
function moveUndoing({ relation: { foreignKey }, owner, member, linked }: LinkRequest): Undoing {
  const { relation } = foreignKey;
  const was = relation && readRelation(member, relation);
  const carried = stateOf(member)?.carried?.get(foreignKey);
  return () => {
    const state = stateOf(member);
    if (!state?.carried || state.carried.get(foreignKey) !== (linked ? stateOf(owner) : null)) return;
    if (relation) undoOne(state, relation, was, linked ? owner : null);
    if (carried === undefined) state.carried.delete(foreignKey);
    else state.carried.set(foreignKey, carried);
  };
}

function undoOne(
  state: EntityState,
  relation: RelationModel,
  was: Related | undefined,
  now: Related | undefined,
): void {
  if (readRelation(state.entity, relation) !== now) return;
  if (was !== undefined) {
    writeRelation(state.entity, relation, was, true);
    return;
  }
  unload(state, relation);
  if (relation.keyHolder === 'self') state.carried?.delete(relation.foreignKey);
}

function letGoOf(added: ReadonlySet<unknown>, { state: earlier, relations }: Picture): void {
  const { entity, model } = earlier;
  const state = stateOf(entity) ?? earlier;
  for (const [foreignKey, parent] of state.carried ?? [])
    if (added.has(parent?.entity)) state.carried?.delete(foreignKey);
  for (const [i, relation] of model.relations.entries()) {
    const content = readRelation(entity, relation);
    const snapshot = state.related?.[relation.index];
    const kept = (members: readonly Instance[]): Instance[] => members.filter((member) => !added.has(member));
    if (Array.isArray(snapshot)) snapshotRelation(state, relation, kept(snapshot));
    if (Array.isArray(content) && kept(content).length < content.length)
      replaceMembers(entity, relation, kept(content));
    if (!added.has(content)) continue;
    if (added.has(snapshot)) snapshotRelation(state, relation, relations[i]);
    if (relations[i] === undefined) unload(state, relation);
    else writeRelation(entity, relation, relations[i], true);
  }
}
