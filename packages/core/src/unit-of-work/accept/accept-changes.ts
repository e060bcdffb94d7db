import type { EntityState } from '../../instances/entity-state.js';
import { fillField, holdsValueOf, readField } from '../../instances/fields.js';
import { readRelation, replaceMembers, snapshotRelation } from '../../instances/relation-properties.js';
import type { FieldModel, RelationModel } from '../../metadata/model.js';
import { isField } from '../../metadata/model.js';
import type { StoredRow } from '../../metadata/row-keys.js';
import type { ChangeSet, Entry, Nulled } from '../detect/change-set.js';
import { type Cell, resolved } from '../row-change.js';
import { optionsOfRemoval, type Tracker } from '../tracker.js';
import type { Journal } from '../undo/journal.js';
import { mayHideByWrite, outdateLoads } from './outdate-loads.js';
import { RelationSync } from './relation-sync.js';
import { unshareValues } from './unshare-values.js';

const NONE: readonly never[] = [];

/**
 * Makes the session agree with what was written. Snapshots get the values that were sent, not the
 * current ones, so an edit made meanwhile stays pending. `journal` is given if the transaction stays open.
 */
export function acceptChanges(changes: ChangeSet, tracker: Tracker, journal: Journal | undefined): void {
  const sync = new RelationSync(tracker, journal);
  const { removed, kept, models } = changes;

  for (const entry of removed) acceptRemoval(entry, tracker, journal);
  if (models.some(({ embedded }) => embedded.size > 0)) unshareValues(kept);
  const formerRows = kept.map((entry) => acceptEntry(entry, tracker, journal));
  for (const nulled of changes.nulled) acceptNull(nulled, journal);

  kept.forEach((entry, i) => {
    sync.followRow(entry.state, formerRows[i], entry);
    entry.state.carried = undefined;
  });
  for (const link of changes.links) sync.followLink(link);
  sync.apply();
  sync.forget(removed.map(({ state }) => state));

  const shifting = models.every(({ table }) => table.isPlain) ? NONE : kept.filter(mayShowOrHide);
  if (shifting.length > 0) outdateLoads(tracker, new Set(shifting.map(({ state }) => state.model.table)));
  if (models.some(({ relations }) => relations.some(({ keyBy }) => keyBy !== undefined))) kept.forEach(rekeyEditedMaps);

  tracker.isAheadOfDatabase = false;
  if (changes.requestCount > 0) tracker.links = tracker.links.slice(changes.requestCount);
  journal?.noteLinks(changes.links);
  for (const state of changes.touched) {
    // If the work has to be written again, a hook decides anew.
    if (tracker.touched?.get(state) !== 'hook') journal?.touched.add(state);
    tracker.touched?.delete(state);
  }
}

function acceptRemoval({ state, removal }: Entry, tracker: Tracker, journal: Journal | undefined): void {
  if (state.status !== 'new' || journal?.knows(state))
    journal?.noteRemoval(state, removal === 'asked', optionsOfRemoval(tracker, state));
  tracker.drop(state);
  if (state.status === 'detached') state.doubt = 'absent';
}

function mayShowOrHide({ state, change }: Entry): boolean {
  const { table } = state.model;
  if (table.isPlain || !change) return false;
  const flips = change.kind === 'update' && !!table.deletedAt && change.columns.includes(table.deletedAt);
  return flips || mayHideByWrite(table);
}

/** The members of a Map may only now have the values that it is keyed by. */
function rekeyEditedMaps({ state, seen }: Entry): void {
  for (const relation of state.model.relations) {
    const members = relation.keyBy !== undefined && seen?.[relation.index] && readRelation(state.entity, relation);
    if (Array.isArray(members)) replaceMembers(state.entity, relation, members);
  }
}

/** Returns the row that the entity had, if it was stored. */
function acceptEntry(
  { state, cells, change, gifts, seen, soft }: Entry,
  tracker: Tracker,
  journal: Journal | undefined,
): StoredRow | undefined {
  const { entity, model } = state;
  const former = state.status === 'new' ? undefined : state.row;
  journal?.note(state);
  if (change) {
    for (let i = 0; i < cells.length; i++) if (typeof cells[i] === 'object') cells[i] = resolved(cells[i] as Cell);
    state.row = cells as StoredRow;
    if (former) tracker.index(state);
    if (mayHideByWrite(model.table)) state.doubt = 'unchecked';
  }
  if (soft) {
    const { index } = model.table.deletedAt as FieldModel;
    // A cascade that meets a deleted row must not hide the removal that deleted it.
    if (journal && (soft !== 'cascade' || former?.[index] !== state.row[index])) {
      const before = journal.note(state);
      before.soft = soft;
      before.wasRestored ||= soft === 'restore' || !!tracker.restored?.has(state);
      journal.hasSoftRemovals ||= soft !== 'restore';
      before.options = { ...optionsOfRemoval(tracker, state), time: (state.row[index] as number | null) ?? undefined };
    }
    tracker.restored?.delete(state);
    if (soft !== 'restore') tracker.removed.delete(state);
  }
  if (!former) {
    state.status = 'stored';
    tracker.saved.delete(state);
    tracker.add(state);
  }
  for (const { column, was, value } of gifts)
    if (readField(entity, column) === was || (was === undefined && column.holder && readField(entity, column) === null))
      giveValue(state, column, value, journal);
  for (const relation of seen ? model.relations : NONE) {
    const content = seen?.[relation.index];
    if (content !== undefined) snapshotRelation(state, relation, content);
    if (Array.isArray(content)) dropRepeats(state, relation, content);
  }
  return former;
}

/** A member that is listed twice is stored once. */
function dropRepeats({ entity }: EntityState, relation: RelationModel, written: readonly unknown[]): void {
  const members = readRelation(entity, relation);
  if (!Array.isArray(members) || members.length <= written.length) return;
  const distinct = new Set(members);
  if (distinct.size < members.length) replaceMembers(entity, relation, [...distinct]);
}

function acceptNull({ state, foreignKey }: Nulled, journal: Journal | undefined): void {
  journal?.note(state);
  const row = [...state.row];
  for (const column of foreignKey.columns) {
    if (isField(column) && holdsValueOf(state.entity, column, row)) giveValue(state, column, null, journal);
    row[column.index] = null;
  }
  state.row = row;
}

function giveValue(state: EntityState, field: FieldModel, value: unknown, journal: Journal | undefined): void {
  journal?.noteGift(state, field, value);
  fillField(state.entity, field, value);
}
