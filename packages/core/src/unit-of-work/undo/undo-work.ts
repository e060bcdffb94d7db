import type { EntityState, Instance } from '../../instances/entity-state.js';
import { holdsValueOf, misshapen, resetField, valueObject } from '../../instances/fields.js';
import { readRelation, replaceMembers, unload, writeRelation } from '../../instances/relation-properties.js';
import { decodeOrNull } from '../../types/column-type.js';
import { rekeyMaps } from '../accept/rekey-maps.js';
import { unshareCollections } from '../accept/unshare-collections.js';
import type { Tracker } from '../tracker.js';
import { type Journal, takeBackGifts, wasDetached } from './journal.js';

/** Puts every tracked entity back to where it was when the journal began, and forgets the new ones. */
export function undoWork(journal: Journal | undefined, tracker: Tracker): void {
  tracker.dropPending();
  const written = [...(journal?.before ?? [])];
  for (const [state, before] of written) {
    takeBackGifts(state, before);
    if (before.status === 'new') forget(state, tracker);
  }
  journal?.undoHooks();
  for (const [state, before] of written) {
    if (before.status === 'new' || wasDetached(state, before)) continue;
    Object.assign(state, { status: before.status, row: before.row, related: before.related });
    if (state.model.table.filters.length > 0) state.doubt = 'unchecked';
    tracker.add(state);
  }
  for (const [relation, states] of journal?.loadedRelations ?? []) {
    for (const state of states) if (state.status === 'stored') unload(state, relation);
  }
  unshareCollections(tracker);
  for (const rows of tracker.tables())
    for (const state of rows.values()) if (state.status === 'stored') discardEdits(state);
  rekeyMaps(tracker);
}

/** Sets an entity's properties to its snapshots. Those that agree already keep their objects. */
export function discardEdits(state: EntityState): void {
  const { entity, model, row } = state;
  state.carried = undefined;
  for (const field of model.fields.values()) if (!field.holder) resetField(entity, field, row);
  for (const embedded of model.embedded.values()) {
    const isIntact =
      embedded.columns.every((field) => holdsValueOf(entity, field, row)) &&
      misshapen(entity, embedded, row).length === 0;
    if (!isIntact)
      entity[embedded.property] = valueObject(embedded, ({ type, index }) => decodeOrNull(type, row[index]));
  }
  for (const relation of model.relations) {
    const snapshot = state.related?.[relation.index];
    if (snapshot === undefined) unload(state, relation);
    else if (relation.many) replaceMembers(entity, relation, snapshot as Instance[]);
    else if (readRelation(entity, relation) === undefined) writeRelation(entity, relation, snapshot, true);
    else entity[relation.property] = snapshot;
  }
}

/** Leaves an inserted entity as it was before it was saved, so that it can be saved again. */
function forget(state: EntityState, tracker: Tracker): void {
  tracker.drop(state);
  state.status = 'new';
  tracker.drop(state);
  for (const { property } of state.model.relations) {
    const isBackReference = Object.getOwnPropertyDescriptor(state.entity, property)?.enumerable === false;
    if (isBackReference) delete state.entity[property];
  }
}
