import type { Instance } from '../../instances/entity-state.js';
import { readField, valueObject } from '../../instances/fields.js';
import { entitiesIn, readRelation, replaceMembers, writeRelation } from '../../instances/relation-properties.js';
import type { EmbeddedModel, FieldModel, RelationModel } from '../../metadata/model.js';
import { decodeOrNull, isUnchanged } from '../../types/column-type.js';
import { markTouched } from '../../unit-of-work/tracker.js';
import { areAllHeld, type Draft, type Merging } from './draft.js';
import { newInstance } from './new-instance.js';

/** Makes the edits that the program could have made by hand. The next flush finds them as it finds any. */
export function applyDrafts({ drafts, loader: { tracker } }: Merging, root: Draft): void {
  const undo: (() => void)[] = [];
  try {
    for (const draft of drafts) applyValues(draft, undo);
  } catch (error) {
    // A setter of the program's refused a value.
    for (const step of undo.reverse()) step();
    throw error;
  }
  for (const { entity, state, parents } of drafts)
    for (const [{ relation }, parent] of state ? [] : parents)
      if (relation) writeRelation(entity, relation, parent.entity, false);
  // Otherwise the next sender of the old version would pass, and undo this change to the members.
  for (const draft of drafts)
    if (draft.state?.status === 'stored' && hasVersionToRaise(draft) && changesMembers(draft))
      markTouched(tracker, draft.state);
  // A Map can be keyed by a relation of its members, so those come first.
  for (const many of [false, true])
    for (const draft of drafts)
      for (const [relation, members] of draft.relations)
        if (relation.many === many) applyRelation(draft.entity, relation, members);

  // A child is inserted only while its parent holds it. Another entity with a key is saved, so that it can be found.
  for (const draft of drafts) {
    const { entity, state, parents, cells, model } = draft;
    const hasKey = model.table.key.every((column) => cells.has(column));
    if (!state && (draft === root || (parents.size === 0 && hasKey))) tracker.save(tracker.admit(entity, 'merge'));
  }
}

function hasVersionToRaise({ model: { table } }: Draft): boolean {
  return !!table.version && !table.isReadOnly;
}

/** Of a relation that other rows store. */
function changesMembers({ entity, relations }: Draft): boolean {
  return [...relations].some(([relation, members]) => {
    if (relation.keyHolder === 'self') return false;
    return !areAllHeld(new Set(members), new Set(entitiesIn(relation, readRelation(entity, relation))));
  });
}

function applyValues({ entity, model, values, state }: Draft, undo: (() => void)[]): void {
  const assign = (member: FieldModel | EmbeddedModel, value: unknown): void => {
    const { property } = member;
    const before = readField(entity, member);
    entity[property] = value;
    if (!state) return;
    undo.push(() => {
      if (before === undefined) delete entity[property];
      else entity[property] = before;
    });
  };
  const isChanged = (field: FieldModel): boolean =>
    values.has(field) && !isUnchanged(field.type, readField(entity, field), values.get(field) ?? null);
  const decoded = (field: FieldModel): unknown => decodeOrNull(field.type, values.get(field));

  for (const field of values.keys()) if (!field.holder && isChanged(field)) assign(field, decoded(field));
  // A value object is replaced, since other entities may hold the same one.
  for (const embedded of model.embedded.values()) {
    if (!embedded.columns.some(isChanged)) continue;
    const start = new Map(startingValues(embedded, readField(entity, embedded), values));
    const next = (field: FieldModel): unknown => {
      if (values.has(field)) return isChanged(field) ? decoded(field) : readField(entity, field);
      // Only an insert fills in a default.
      return state?.status === 'stored' ? (start.get(field) ?? null) : start.get(field);
    };
    assign(embedded, valueObject(embedded, next));
  }
}

/** The columns of a value object as it is, or as its constructor gives them where the data makes a new one. */
function startingValues(embedded: EmbeddedModel, held: unknown, given: Draft['values']): [FieldModel, unknown][] {
  const isMade = !held && embedded.columns.some((field) => (given.get(field) ?? null) !== null);
  const object = isMade ? newInstance(embedded) : (held as Instance | null | undefined);
  return [...embedded.members].flatMap(([name, member]): [FieldModel, unknown][] => {
    const value = object?.[name];
    return 'members' in member ? startingValues(member, value, given) : [[member, value]];
  });
}

function applyRelation(entity: Instance, relation: RelationModel, drafts: readonly Draft[]): void {
  const members = drafts.map((draft) => draft.entity);
  if (relation.many) replaceMembers(entity, relation, members);
  else if (readRelation(entity, relation) !== (members[0] ?? null))
    writeRelation(entity, relation, members[0] ?? null, true);
}
