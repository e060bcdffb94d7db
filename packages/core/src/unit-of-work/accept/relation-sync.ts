import type { Instance, Related } from '../../instances/entity-state.js';
import { type EntityState, isDeleted, stateOf } from '../../instances/entity-state.js';
import {
  entitiesIn,
  readRelation,
  replaceMembers,
  snapshotRelation,
  unload,
  writeRelation,
} from '../../instances/relation-properties.js';
import { isA } from '../../metadata/hierarchy.js';
import type { ForeignKeyModel, RelationModel, TableModel } from '../../metadata/model.js';
import { identityAt, type StoredRow } from '../../metadata/row-keys.js';
import type { Entry, LinkChange } from '../detect/change-set.js';
import { ensure } from '../ensure.js';
import type { Tracker } from '../tracker.js';
import type { Journal } from '../undo/journal.js';
import { rekeyMaps } from './rekey-maps.js';
import { unshareCollections } from './unshare-collections.js';

/** For one collection, who joins (true) and who leaves (false). */
type Moves = Map<Instance, boolean>;

/** Makes both sides of each loaded relation agree with the rows. It never marks a collection as loaded. */
export class RelationSync {
  readonly #tracker: Tracker;
  readonly #journal: Journal | undefined;
  /** Gathered first, so that each collection is rewritten once however many members move. */
  readonly #moves = new Map<RelationModel, Map<EntityState, Moves>>();
  /** Entities that were softly removed. */
  readonly #hidden: EntityState[] = [];
  readonly #restored: EntityState[] = [];
  #hasUnshared = false;
  #hasWrites = false;

  constructor(tracker: Tracker, journal: Journal | undefined) {
    this.#tracker = tracker;
    this.#journal = journal;
  }

  /** `former` is the row before the change, and undefined after an insert. A flush gives the `entry` that it wrote. */
  followRow(state: EntityState, former: StoredRow | undefined, entry?: Entry): void {
    const claimed = entry?.parents;
    // Loaded relations still show what a lost transaction had made of such a row.
    const carried = entry && state.carried;
    const { relations, foreignKeys, table } = state.model;
    this.#hasWrites = true;
    // A field that was declared and never set must now read as not loaded.
    if (!former)
      for (const relation of relations)
        if (relation.keyHolder !== 'self' && readRelation(state.entity, relation) === undefined)
          unload(state, relation);

    const isLive = !isDeleted(state);
    const wasLive = !former || !table.deletedAt || former[table.deletedAt.index] === null;
    if ((wasLive || carried) && !isLive) this.#hidden.push(state);
    if (isLive && !wasLive) this.#restored.push(state);
    for (const foreignKey of foreignKeys) {
      const { relation, followers, columns, index } = foreignKey;
      const key = identityAt(state.row, columns);
      const isUnclaimed = claimed?.[index] === undefined && !carried;
      if (former && (wasLive || !isLive) && isUnclaimed && key === identityAt(former, columns)) continue;

      const parent = key === null ? null : this.#tracker.parentOf(state.row, foreignKey);
      const snapshot = relation && state.related?.[relation.index];
      if (relation)
        this.#setOne(state, relation, key === null ? null : shownParent(parent, relation, claimed?.[index]));
      if (followers.length === 0) continue;
      const stored = former && this.#tracker.parentOf(former, foreignKey);
      if (stored || snapshot || carried)
        for (const left of [stored, snapshot && stateOf(snapshot), carried?.get(foreignKey)])
          if (left && left !== parent) this.#move(foreignKey, left, state, false);
      const holder = parent === claimed?.[index] ? entry?.joined : undefined;
      if (parent && isLive) this.#move(foreignKey, parent, state, true, holder);
    }
  }

  followLink({ relation, owner, member, linked }: LinkChange): void {
    this.#hasWrites = true;
    this.#move(relation.foreignKey, owner, member, linked);
    if (relation.onwardKey) this.#move(relation.onwardKey, member, owner, linked);
  }

  apply(): void {
    for (const [relation, owners] of this.#moves)
      for (const [owner, moves] of owners) this.#applyMoves(owner, relation, moves);
    this.forget(this.#hidden);
    if (this.#restored.length > 0) this.#showRestored();
    if (!this.#hasWrites) return;
    // A filter or an order can read any table, so any write may change what it gives.
    this.#tracker.currentViews = undefined;
    rekeyMaps(this.#tracker);
  }

  /** Takes entities that no longer exist out of every loaded relation. */
  forget(gone: readonly EntityState[]): void {
    if (gone.length === 0) return;
    let moves: Moves | undefined;
    const tables = new Set<TableModel>();
    for (const { model } of gone) tables.add(model.table);
    for (const rows of this.#tracker.tables()) {
      const relations =
        rows
          .values()
          .next()
          .value?.model.table.relations.filter(({ target }) => tables.has(target.table)) ?? [];
      for (const relation of relations) {
        for (const state of rows.values()) {
          const snapshot = state.related?.[relation.index];
          if (!snapshot) continue;
          moves ??= new Map(gone.map(({ entity }) => [entity, false]));
          if (!entitiesIn(relation, snapshot).some(moves.has, moves)) continue;
          if (relation.many) this.#leave(state, relation, moves);
          else this.#setOne(state, relation, this.#afterRemoval(state, relation));
        }
      }
    }
  }

  /** A to-one that read as null while its target was deleted could not be cleared: assigning null would be no change. */
  #showRestored(): void {
    const restored = new Set(this.#restored);
    for (const foreignKey of new Set(this.#restored.flatMap(({ model }) => model.table.referencedBy))) {
      const { relation, table } = foreignKey;
      if (!relation) continue;
      for (const child of this.#tracker.rowsOf(table.partOf ?? table).values()) {
        const parent = child.related?.[relation.index] === null && this.#tracker.parentOf(child.row, foreignKey);
        if (parent && restored.has(parent)) this.#setOne(child, relation, shownParent(parent, relation, undefined));
      }
    }
  }

  /** What a to-one holds once its target is gone: nothing, or a new row that took over the key. */
  #afterRemoval({ row }: EntityState, { keyHolder, foreignKey }: RelationModel): Instance | null | undefined {
    if (keyHolder !== 'self' || identityAt(row, foreignKey.columns) === null) return null;
    return this.#tracker.parentOf(row, foreignKey)?.entity ?? (foreignKey.mayDangle ? null : undefined);
  }

  #move(
    { followers }: ForeignKeyModel,
    owner: EntityState,
    member: EntityState,
    joins: boolean,
    except?: RelationModel,
  ): void {
    for (const relation of followers) {
      if (relation === except && relation.many) continue;
      if (owner.status !== 'stored' || owner.related?.[relation.index] === undefined) continue;
      // Only the database can tell whether a row passes a collection's filter.
      if (joins && (relation.where || !isA(member.model, relation.target))) continue;
      const owners = ensure(this.#moves, relation, () => new Map());
      ensure(owners, owner, () => new Map()).set(member.entity, joins);
    }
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

/** A parent that a foreign key alone leads to may be hidden, or of another class. An include then has to tell. */
function shownParent(
  parent: EntityState | null | undefined,
  { target }: RelationModel,
  claimed: unknown,
): Instance | undefined {
  const isDoubtful = parent && !claimed && (parent.doubt || isDeleted(parent) || !isA(parent.model, target));
  return isDoubtful ? undefined : parent?.entity;
}
