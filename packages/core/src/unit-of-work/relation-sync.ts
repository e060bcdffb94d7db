import { type EntityState, type Instance, type Related, stateOf } from '../mapper/entity-state.js';
import {
  readRelation,
  replaceMembers,
  snapshotRelation,
  unload,
  writeRelation,
} from '../mapper/relation-properties.js';
import type { EntityModel, RelationModel } from '../metadata/model.js';
import { identityAt, type StoredRow } from '../metadata/row-keys.js';
import type { Entry, LinkChange } from './detect/change-set.js';
import { membersOf } from './detect/compare-relations.js';
import { ensure } from './ensure.js';
import type { Journal } from './journal.js';
import type { Tracker } from './tracker.js';
import { unshareCollections } from './unshare-collections.js';

/** For one collection, who joins (true) and who leaves (false). */
type Moves = Map<Instance, boolean>;

/** Makes both sides of each loaded relation agree with the rows. It never marks a collection as loaded. */
export class RelationSync {
  readonly #tracker: Tracker;
  readonly #journal: Journal | undefined;
  /** Gathered first, so that each collection is rewritten once however many members move. */
  readonly #moves = new Map<RelationModel, Map<EntityState, Moves>>();
  #hasUnshared = false;

  constructor(tracker: Tracker, journal: Journal | undefined) {
    this.#tracker = tracker;
    this.#journal = journal;
  }

  /** `former` is the row before the change, and undefined after an insert. */
  followForeignKeys(state: EntityState, former: StoredRow | undefined, claimed?: Entry['parents']): void {
    for (const relation of state.model.relations) {
      const { foreignKey, inverse } = relation;
      if (relation.keyHolder !== 'self') {
        // A field that was declared and never set must now read as not loaded.
        if (!former && readRelation(state.entity, relation) === undefined) unload(state, relation);
        continue;
      }
      const key = identityAt(state.row, foreignKey.columns);
      if (former && claimed?.[foreignKey.index] === undefined && key === identityAt(former, foreignKey.columns))
        continue;
      const parent = key === null ? null : this.#tracker.parentOf(state.row, foreignKey);
      const snapshot = state.related?.[relation.index];
      this.#setOne(state, relation, key === null ? null : parent?.entity);
      if (!inverse) continue;
      for (const left of [former && this.#tracker.parentOf(former, foreignKey), snapshot && stateOf(snapshot)]) {
        if (left && left !== parent) this.#move(inverse, left, state.entity, false);
      }
      if (parent) this.#move(inverse, parent, state.entity, true);
    }
  }

  followLink({ relation, owner, member, linked }: LinkChange): void {
    this.#move(relation, owner, member.entity, linked);
    if (relation.inverse) this.#move(relation.inverse, member, owner.entity, linked);
  }

  apply(): void {
    for (const [relation, owners] of this.#moves)
      for (const [owner, moves] of owners) this.#applyMoves(owner, relation, moves);
  }

  /** Takes entities that no longer exist out of every loaded relation. */
  forget(gone: readonly EntityState[]): void {
    if (gone.length === 0) return;
    let moves: Moves | undefined;
    const models = new Set<EntityModel>();
    for (const { model } of gone) models.add(model);
    for (const rows of this.#tracker.tables()) {
      const relations =
        rows
          .values()
          .next()
          .value?.model.relations.filter(({ target }) => models.has(target)) ?? [];
      for (const relation of relations) {
        for (const state of rows.values()) {
          const snapshot = state.related?.[relation.index];
          if (!snapshot) continue;
          moves ??= new Map(gone.map(({ entity }) => [entity, false]));
          if (!membersOf(relation, snapshot).some(moves.has, moves)) continue;
          if (relation.many) this.#leave(state, relation, moves);
          else this.#setOne(state, relation, this.#afterRemoval(state, relation));
        }
      }
    }
  }

  /** What a to-one holds once its target is gone: nothing, or a new row that took over the key. */
  #afterRemoval({ row }: EntityState, { keyHolder, foreignKey }: RelationModel): Instance | null | undefined {
    if (keyHolder !== 'self' || identityAt(row, foreignKey.columns) === null) return null;
    return this.#tracker.parentOf(row, foreignKey)?.entity;
  }

  #move(relation: RelationModel, owner: EntityState, member: Instance, joins: boolean): void {
    if (owner.status !== 'stored' || owner.related?.[relation.index] === undefined) return;
    ensure(
      ensure(this.#moves, relation, () => new Map()),
      owner,
      () => new Map(),
    ).set(member, joins);
  }

  #applyMoves(owner: EntityState, relation: RelationModel, moves: Moves): void {
    const snapshot = owner.related?.[relation.index] as Related;
    if (!relation.many) {
      const joiner = [...moves].find(([, joins]) => joins)?.[0];
      if (joiner || moves.has(snapshot as Instance)) this.#setOne(owner, relation, joiner ?? null);
      return;
    }
    const members = snapshot as readonly Instance[];
    if (members.some((member) => moves.get(member) === false)) this.#leave(owner, relation, moves);
    for (const member of members) moves.delete(member);
    const joiners = [...moves.keys()].filter((member) => moves.get(member));
    if (joiners.length > 0) this.#rewrite(owner, relation, (list) => [...new Set([...list, ...joiners])]);
  }

  #leave(owner: EntityState, relation: RelationModel, moves: Moves): void {
    this.#rewrite(owner, relation, (list) => list.filter((member) => moves.get(member) !== false));
  }

  /** Edits the array and its snapshot alike, so that whatever else differs between them stays pending. */
  #rewrite(owner: EntityState, relation: RelationModel, edit: (list: readonly Instance[]) => Instance[]): void {
    if (!this.#hasUnshared) unshareCollections(this.#tracker);
    this.#hasUnshared = true;
    this.#journal?.note(owner);
    snapshotRelation(owner, relation, edit(owner.related?.[relation.index] as Instance[]));
    const array = readRelation(owner.entity, relation);
    if (Array.isArray(array)) replaceMembers(owner.entity, relation, edit(array));
  }

  /** Undefined stands for a target that is not tracked. */
  #setOne(state: EntityState, relation: RelationModel, target: Instance | null | undefined): void {
    const current = readRelation(state.entity, relation);
    const snapshot = state.related?.[relation.index];
    if (current === target && snapshot === target && target !== undefined) return;
    this.#journal?.note(state);
    const isEdited = current !== undefined && current !== snapshot;
    snapshotRelation(state, relation, target);
    if (isEdited) return;
    if (target === undefined) unload(state, relation);
    else if (current) state.entity[relation.property] = target;
    else writeRelation(state.entity, relation, target, target === null);
  }
}
