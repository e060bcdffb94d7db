import type { EntityState, Instance, Related } from '../../instances/entity-state.js';
import { fillField, readField } from '../../instances/fields.js';
import { readRelation } from '../../instances/relation-properties.js';
import { type FieldModel, propertiesOf } from '../../metadata/model.js';
import { decodeOrNull, type Stored } from '../../types/column-type.js';

/** A property's value, and its stored form, which shows an edit inside the same object. */
interface Held {
  readonly value: unknown;
  readonly stored: Stored | undefined;
}

/** What an entity held at one moment. */
export interface Picture {
  readonly state: EntityState;
  readonly fields: readonly Held[];
  readonly relations: readonly (Related | undefined)[];
  /** Its own properties that are not mapped, where they are known. */
  readonly unmapped: ReadonlyMap<string, unknown> | undefined;
}

export type Undoing = () => void;

export function pictureOf(state: EntityState): Picture {
  const { entity, model, status } = state;
  if (status === 'reference') return snapshotOf(state);
  const mapped = propertiesOf(model);
  const others = Object.keys(entity).filter((name) => !mapped.includes(name));
  return {
    state,
    fields: [...model.fields.values()].map((field) => heldBy(entity, field)),
    relations: model.relations.map((relation) => {
      const content = readRelation(entity, relation);
      return Array.isArray(content) ? [...content] : content;
    }),
    unmapped: new Map(others.map((name) => [name, entity[name]])),
  };
}

/** The picture of an entity that has no edits. */
export function snapshotOf(state: EntityState): Picture {
  const { model, row, related } = state;
  return {
    state,
    fields: [...model.fields.values()].map(({ type, index }) => ({
      value: decodeOrNull(type, row[index]),
      stored: row[index],
    })),
    relations: model.relations.map(({ index }) => related?.[index]),
    unmapped: undefined,
  };
}

/** What takes the values of `after` back to those of `before`. Each leaves a property that has changed again. */
export function valueUndoings(before: Picture, after: Picture): Undoing[] {
  const { entity, model } = after.state;
  const undoings: Undoing[] = [];
  for (const [i, field] of [...model.fields.values()].entries()) {
    const [was, now] = [before.fields[i], after.fields[i]];
    if (!was || isSameHeld(field, was, now)) continue;
    undoings.push(() => {
      if (!isSameHeld(field, now, heldBy(entity, field))) return;
      fillField(entity, field, was.value === now.value ? decodeOrNull(field.type, was.stored) : was.value);
    });
  }
  // A hook may use one up, as in hashing `newPassword` and then clearing it.
  const [earlier, later] = [before.unmapped, after.unmapped];
  if (!earlier || !later) return undoings;
  for (const name of new Set([...earlier.keys(), ...later.keys()])) {
    if (Object.is(earlier.get(name), later.get(name))) continue;
    undoings.push(() => {
      if (!Object.is(entity[name], later.get(name))) return;
      if (earlier.has(name)) Reflect.set(entity, name, earlier.get(name));
      else Reflect.deleteProperty(entity, name);
    });
  }
  return undoings;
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
