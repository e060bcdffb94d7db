import type { Instance, Related } from '../instances/entity-state.js';
import { type EntityState, stateOf } from '../instances/entity-state.js';
import { fillField, readField } from '../instances/fields.js';
import {
  readRelation,
  replaceMembers,
  snapshotRelation,
  unload,
  writeRelation,
} from '../instances/relation-properties.js';
import type { FieldModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { decodeOrNull } from '../types/column-type.js';
import type { ChangeSet } from './detect/change-set.js';
import type { Tracker } from './tracker.js';

/** A property's value, and its stored form, which shows an edit inside the same object. */
interface Held {
  readonly value: unknown;
  readonly stored: Stored | undefined;
}

interface Picture {
  readonly state: EntityState;
  readonly fields: readonly Held[];
  readonly relations: readonly (Related | undefined)[];
}

/**
 * What the hooks of one flush changed, found by comparing its pending work before and after them. If that work has
 * to be written again they run again, and must not hash a password twice or log one change twice.
 */
export class HookEffects {
  readonly #tracker: Tracker;
  readonly #before: Map<Instance, Picture>;
  readonly #removedBefore: ReadonlySet<EntityState>;
  readonly #spared = new Set<unknown>();
  readonly #undoings: (() => void)[] = [];

  constructor(tracker: Tracker, { entries }: ChangeSet) {
    this.#tracker = tracker;
    this.#before = new Map(entries.map(({ state }) => [state.entity, pictureOf(state)]));
    this.#removedBefore = new Set(tracker.removed);
  }

  /** For an entity that the program itself marked while a hook was waiting. */
  spare(entity: unknown): void {
    this.#spared.add(entity);
  }

  /** Call once, when the hooks have ended. */
  record(states: readonly EntityState[]): void {
    const tracker = this.#tracker;
    const isHooks = ({ entity }: EntityState): boolean => !this.#spared.has(entity);
    const isAdded = (state: EntityState): boolean => state.status === 'new' && !this.#before.has(state.entity);
    const added = new Set<unknown>(
      states.filter((state) => isAdded(state) && isHooks(state)).map(({ entity }) => entity),
    );
    const removed = [...tracker.removed].filter((state) => !this.#removedBefore.has(state) && isHooks(state));

    for (const state of states) {
      if (isAdded(state) || state.status === 'reference') continue;
      const before = this.#before.get(state.entity) ?? snapshotOf(state);
      this.#recordFields(before, pictureOf(state));
      if (added.size > 0) this.#undoings.push(() => letGoOf(added, before));
    }
    this.#undoings.push(() => {
      for (const state of removed) tracker.removed.delete(state);
      for (const state of [...tracker.saved]) if (added.has(state.entity)) tracker.drop(state);
      tracker.links = tracker.links.filter(({ owner, member }) => !added.has(owner) && !added.has(member));
    });
    this.#before.clear();
  }

  /** An edit that the program has made since stays. */
  undo(): void {
    for (const undoing of this.#undoings.splice(0)) undoing();
  }

  #recordFields(before: Picture, after: Picture): void {
    const { entity, model } = after.state;
    for (const [i, field] of [...model.fields.values()].entries()) {
      const [was, now] = [before.fields[i], after.fields[i]];
      if (isSameHeld(field, was, now)) continue;
      this.#undoings.push(() => {
        if (!isSameHeld(field, now, heldBy(entity, field))) return;
        fillField(entity, field, was.value === now.value ? decodeOrNull(field.type, was.stored) : was.value);
      });
    }
  }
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

function pictureOf(state: EntityState): Picture {
  const { entity, model, status } = state;
  if (status === 'reference') return snapshotOf(state);
  return {
    state,
    fields: [...model.fields.values()].map((field) => heldBy(entity, field)),
    relations: model.relations.map((relation) => readRelation(entity, relation)),
  };
}

function snapshotOf(state: EntityState): Picture {
  const { model, row, related } = state;
  return {
    state,
    fields: [...model.fields.values()].map(({ type, index }) => ({
      value: decodeOrNull(type, row[index]),
      stored: row[index],
    })),
    relations: model.relations.map(({ index }) => related?.[index]),
  };
}

function heldBy(entity: Instance, field: FieldModel): Held {
  const value = readField(entity, field);
  try {
    return { value, stored: value === null || value === undefined ? value : field.type.encode(value) };
  } catch {
    // The flush reports the value.
    return { value, stored: undefined };
  }
}

function isSameHeld({ type }: FieldModel, a: Held, b: Held): boolean {
  if (a.stored === undefined || b.stored === undefined) return Object.is(a.value, b.value);
  return a.stored === null || b.stored === null ? a.stored === b.stored : type.same(b.stored, a.stored);
}
