import type { Instance } from '../../instances/entity-state.js';
import { EntityState, isDeleted, setState, stateOf } from '../../instances/entity-state.js';
import { holdsValueOf, writeField } from '../../instances/fields.js';
import { identityInProperties } from '../../instances/keys.js';
import { readRelation } from '../../instances/relation-properties.js';
import type { ColumnModel, EntityModel, ForeignKeyModel, Lookup } from '../../metadata/model.js';
import { isField } from '../../metadata/model.js';
import { identityAt } from '../../metadata/row-keys.js';
import { decodeOrNull } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import { ensure } from '../ensure.js';
import type { Tracker } from '../tracker.js';
import { markRemoved, markRestored, markTouched, optionsOfRemoval } from '../tracker.js';
import { type Before, carry, type Journal, takeBackGifts, wasDetached } from './journal.js';

/** The entity that had a key when `child` pointed to it, though the transaction may have deleted both. */
type FindParent = (child: Instance, foreignKey: ForeignKeyModel, key: Identity) => EntityState | undefined;

/**
 * After a transaction is lost, makes all that it had written pending again, and takes back the keys
 * and versions that it gave out. Relations stay as the program sees them, so later edits mean what
 * they would have meant. The journal stays valid for a rollback.
 */
export function reopenWork(journal: Journal, tracker: Tracker): void {
  const written = [...journal.before].filter(([state, before]) => !wasDetached(state, before));
  const deleted = written.map(([state]) => state).filter(({ status }) => status === 'detached');
  const findParent = parentFinder(tracker, deleted);
  // Deleted rows too, since a cascade is worked out anew from where they point.
  for (const [state, before] of written)
    if (state.status === 'stored' || state.status === 'detached') carryParents(state, before, journal, findParent);
  carryCopiedKeys(reachable(tracker, deleted), journal, tracker, findParent);
  for (const [state, before] of journal.before) takeBackGifts(state, before);

  removeUnwrittenAgain(written, tracker);

  // Inserted rows leave first, since one may hold the key of a row that was deleted.
  for (const [state, before] of written) {
    if (before.status !== 'new' || state.status === 'new') continue;
    const isRemoved = tracker.removed.has(state);
    tracker.drop(state);
    state.status = 'new';
    state.row = before.row;
    tracker.save(state);
    if (isRemoved || before.removal || before.soft === 'asked') tracker.removed.add(state);
    before.soft = undefined;
    before.removal = undefined;
  }
  for (const [state, before] of written) {
    if (before.status === 'new') continue;
    // It has left or joined loaded relations, which the next flush must mend if the program takes that back.
    if (before.removal || before.soft) state.carried ??= new Map();
    state.row = before.row;
    tracker.index(state);
    if (before.soft === 'asked') markRemoved(tracker, state, optionsOfRemoval(tracker, state) ?? before.options);
    if (before.soft && isDeleted(state) && before.wasRestored) markRestored(tracker, state);
    before.wasRestored = false;
    before.soft = undefined;
    if (!before.removal) continue;
    state.status = before.status;
    tracker.add(state);
    if (before.removal === 'asked') markRemoved(tracker, state, before.options);
    before.removal = undefined;
  }

  for (const state of journal.touched) if (state.status === 'stored') markTouched(tracker, state);
  journal.touched.clear();

  const links = journal.links.map(({ relation, owner, member, linked }) => ({
    relation,
    owner: owner.entity,
    member: member.entity,
    linked,
    wasWritten: true,
  }));
  tracker.links = [...links, ...tracker.links];
  journal.links = [];
  tracker.isAheadOfDatabase ||= written.length + links.length > 0;
  journal.undoHooks();
}

/** A new entity that was removed before it had a row must not come back through a deleted one that leads to it. */
function removeUnwrittenAgain(written: readonly [EntityState, Before][], tracker: Tracker): void {
  const unwritten = written.filter(
    ([{ status, entity }, { removal }]) => status === 'new' && removal && !stateOf(entity),
  );
  if (unwritten.length === 0) return;
  // The program may since have added it anew.
  const wanted = reachable(tracker, []);
  for (const [state, before] of unwritten) {
    before.removal = undefined;
    if (wanted.has(state.entity)) continue;
    tracker.save(state);
    tracker.removed.add(state);
  }
}

function parentFinder(tracker: Tracker, deleted: readonly EntityState[]): FindParent {
  const byKey = new Map<Lookup, Map<Identity, EntityState>>();
  for (const state of deleted) {
    for (const lookup of state.model.table.lookups)
      ensure(byKey, lookup, () => new Map()).set(identityAt(state.row, lookup.columns), state);
  }
  return (child, { targetKey }, key) => {
    const [living, gone] = [tracker.lookUp(targetKey, key), key === null ? undefined : byKey.get(targetKey)?.get(key)];
    return stateOf(child)?.status === 'detached' ? (gone ?? living) : (living ?? gone);
  };
}

/** Remembers where the flushed foreign keys point, as entities, because the keys may not last. */
function carryParents(state: EntityState, before: Before, journal: Journal, findParent: FindParent): void {
  const { entity, row } = state;
  // A value that the program put into a property is still there, and speaks for itself.
  const isTenons = (column: ColumnModel): boolean =>
    !isField(column) || (before.gifts.has(column) && holdsValueOf(entity, column, row));
  for (const foreignKey of state.model.foreignKeys) {
    if (state.carried?.has(foreignKey)) continue;
    const key = identityAt(row, foreignKey.columns);
    const formerKey = before.status === 'new' ? null : identityAt(before.row, foreignKey.columns);
    const parent = key === null ? null : findParent(entity, foreignKey, key);
    const isReplaced = !!parent && key === formerKey && journal.before.get(parent)?.status === 'new';
    if (parent !== undefined && (isReplaced || (key !== formerKey && foreignKey.columns.some(isTenons))))
      carry(state, foreignKey, parent);
  }
}

/**
 * The program may have copied a generated key into a foreign key's property. That key is void now, and may go to
 * another row.
 */
function carryCopiedKeys(
  entities: Map<Instance, EntityState['model']>,
  journal: Journal,
  tracker: Tracker,
  findParent: FindParent,
): void {
  for (const [entity, model] of entities) {
    for (const foreignKey of model.foreignKeys) {
      const parent = findParent(entity, foreignKey, identityInProperties(entity, foreignKey.columns));
      const before = parent && journal.before.get(parent);
      if (!parent || before?.status !== 'new') continue;
      const state = stateOf(entity) ?? new EntityState(tracker, model, entity, 'new');
      setState(entity, state);
      carry(state, foreignKey, parent);
      const { row } = journal.note(state);
      for (const [i, column] of foreignKey.columns.entries()) {
        if (isField(column) && before.gifts.has(foreignKey.targetKey.columns[i]))
          writeField(entity, column, decodeOrNull(column.type, row[column.index]));
      }
    }
  }
}

/** Every loaded, saved or deleted entity, and the new ones that they lead to. */
function reachable(tracker: Tracker, deleted: readonly EntityState[]): Map<Instance, EntityState['model']> {
  const states = [...tracker.tables().flatMap((rows) => [...rows.values()]), ...tracker.saved, ...deleted];
  const modelOf = (entity: object, fallback: EntityModel): EntityModel =>
    tracker.model.entities.get(entity.constructor) ?? fallback;
  const found = new Map(
    states.filter(({ status }) => status !== 'reference').map(({ entity, model }) => [entity, model]),
  );
  for (const { relation, member } of tracker.links)
    if (!stateOf(member)) found.set(member, modelOf(member, relation.target));
  for (const [entity, model] of found) {
    for (const relation of model.relations) {
      for (const other of [readRelation(entity, relation)].flat()) {
        if (other instanceof relation.target.class && !stateOf(other))
          found.set(other as Instance, modelOf(other, relation.target));
      }
    }
  }
  return found;
}
