import { badOptions } from '../errors/bad-options.js';
import { NotFoundError, QueryError, SessionError } from '../errors/errors.js';
import { sortOf, suggest } from '../errors/wording.js';
import type { Instance } from '../instances/entity-state.js';
import { describeState, EntityState, setState, stateOf } from '../instances/entity-state.js';
import { readField } from '../instances/fields.js';
import { entitiesIn, readRelation, replaceMembers } from '../instances/relation-properties.js';
import { standIn, standInPrototype } from '../mapper/stand-in.js';
import { isA } from '../metadata/hierarchy.js';
import { type EntityModel, type RelationModel, relationNamed } from '../metadata/model.js';
import type { StoredRow } from '../metadata/row-keys.js';
import type { Stored } from '../types/column-type.js';
import { identityOf } from '../types/identity.js';
import { pendingPairs } from '../unit-of-work/requested-pairs.js';
import type { RemoveOptions } from '../unit-of-work/tracker.js';
import { markRemoved, markRestored, optionsOfRemoval } from '../unit-of-work/tracker.js';
import { Journal } from '../unit-of-work/undo/journal.js';
import { keyOf } from './loading/load-relations.js';
import type { SessionCore } from './session-core.js';

// The synchronous calls of a session. They leave marks for the next flush, and send nothing.

/** The states of one entity or an array. All are checked before any is marked. */
export function statesOf(core: SessionCore, entities: unknown, call: string): EntityState[] {
  core.admit();
  const list = Array.isArray(entities) ? entities : [entities];
  if (core.flusher.hooks && !core.isInHook) for (const entity of list) core.flusher.hooks.effects.spare(entity);
  const where = `The argument of ${call}`;
  const states = list.map((entity) => core.tracker.admit(entity, where));
  // A new entity that is listed twice has got two states.
  const hasNew = states.some(({ status }) => status === 'new');
  return hasNew && states.length > 1 ? [...new Map(states.map((state) => [state.entity, state])).values()] : states;
}

function checkWritable({ model }: EntityState, call: string): void {
  if (model.table.isReadOnly)
    throw new SessionError(`${model.name} is read-only, so ${call} cannot write it. Write to the table behind it.`);
}

/** A mark that a flush is writing at this moment cannot be taken back. */
function checkInTime({ tracker, flusher }: SessionCore, states: readonly EntityState[], call: string): void {
  const isTooLate = (state: EntityState): boolean =>
    tracker.removed.has(state) &&
    !!flusher.current?.entries.some((entry) => entry.state === state && (entry.removal || entry.soft));
  const late = flusher.current && states.find(isTooLate);
  if (late)
    throw new SessionError(
      `A flush is deleting ${describeState(late)}, so it is too late to ${call} it. Await the flush, and ${call === 'save' ? 'save a new entity' : 'call restore then'}.`,
    );
}

export function save(core: SessionCore, entities: unknown): void {
  const { tracker } = core;
  const states = statesOf(core, entities, 'save');
  checkInTime(core, states, 'save');
  for (const state of states) if (state.status === 'new') checkWritable(state, 'save');
  for (const state of states) {
    tracker.removed.delete(state);
    if (state.status === 'new') tracker.save(state);
  }
}

export function remove(core: SessionCore, entities: unknown, options: RemoveOptions | undefined): void {
  core.admit();
  const { tracker } = core;
  const [problem] = options === undefined ? [] : badOptions(options, { hard: 'boolean', version: 'any' });
  if (problem) throw new SessionError(problem);

  const versions = new Map<unknown, number | undefined>();
  const list = (Array.isArray(entities) ? entities : [entities]).map((given) => {
    const detached = detachedState(core, given);
    if (!detached) return given;
    const { version } = detached.model.table;
    const standing = reference(core, core.model.entities.get(detached.model.class) as EntityModel, keyOf(detached));
    if (version && detached.row[version.index] !== undefined)
      versions.set(standing, readField(detached.entity, version) as number);
    return standing;
  });
  const states = statesOf(core, list, 'remove');
  for (const state of states) {
    checkWritable(state, 'remove');
    if (options && 'version' in options && !(Number.isSafeInteger(options.version) && state.model.table.version))
      throw new SessionError(
        `{ version } is a whole number, for an entity that has @Version, but ${state.model.name} got ${sortOf(options.version)}. Check it before the call.`,
      );
  }

  for (const state of states) {
    const earlier = optionsOfRemoval(tracker, state);
    const version = (versions.size > 0 ? versions.get(state.entity) : undefined) ?? earlier?.version;
    if (state.status === 'new') setState(state.entity, state);
    markRemoved(tracker, state, options || version !== undefined ? { ...earlier, version, ...options } : earlier);
  }
}

/** The state of an entity whose row another session read, or this one before it let the entity go. */
function detachedState({ tracker, model }: SessionCore, given: unknown): EntityState | undefined {
  const state = typeof given === 'object' && given !== null ? stateOf(given) : undefined;
  if (
    !state ||
    state.status === 'new' ||
    state.doubt === 'absent' ||
    (state.owner === tracker && state.status !== 'detached')
  )
    return undefined;
  return model.entities.has(state.model.class) && !state.model.table.isReadOnly ? state : undefined;
}

export function restore(core: SessionCore, entities: unknown): void {
  const states = statesOf(core, entities, 'restore');
  checkInTime(core, states, 'restore');
  for (const state of states) {
    checkWritable(state, 'restore');
    if (!state.model.table.deletedAt)
      throw new SessionError(
        `${state.model.name} has no @DeletedAt, so there is nothing to restore. To take back a remove, call save.`,
      );
  }
  // One flush restores and then removes, so it could not repeat the two in the other order.
  const { transaction } = core;
  if (transaction.open && transaction.journals.some(({ hasSoftRemovals }) => hasSoftRemovals))
    transaction.isRepeatable = false;
  for (const state of states) {
    core.tracker.removed.delete(state);
    if (state.status !== 'new') markRestored(core.tracker, state);
  }
}

export function reference({ tracker }: SessionCore, entity: EntityModel, key: readonly Stored[]): Instance {
  const { table } = entity;
  const tracked = tracker.find(table, identityOf(key));
  if (tracked && isA(tracked.model, entity)) return tracked.entity;
  if (tracked?.status === 'reference' && isA(entity, tracked.model)) {
    tracked.model = entity;
    return Object.setPrototypeOf(tracked.entity, standInPrototype(entity));
  }
  if (tracked)
    throw new NotFoundError(
      `${describeState(tracked)} is a ${tracked.model.name}, and no ${entity.name}. Check the key.`,
    );
  const unmakeable = entity.family.find((member) => member !== entity && member.create);
  if (unmakeable)
    throw new SessionError(
      `The row may be a ${unmakeable.name}, which only its { create } can make. Name the subclass, or use get.`,
    );

  const row: StoredRow = new Array(table.columns.length);
  for (const [i, { index }] of table.key.entries()) row[index] = key[i];
  const state = new EntityState(tracker, entity, standIn(entity, row), 'reference', row);
  setState(state.entity, state);
  tracker.add(state);
  return state.entity;
}

export function setLinked(
  core: SessionCore,
  owner: object,
  collection: string,
  members: unknown,
  linked: boolean,
): void {
  const { tracker } = core;
  const call = linked ? 'link' : 'unlink';
  const [{ entity, model }] = statesOf(core, [owner], call);
  const property = String(collection);
  const relation = relationNamed(model, property);
  if (!relation?.many) {
    const names = model.relations.filter(({ many }) => many).map((known) => known.property);
    throw new QueryError(
      `${call} takes a collection of ${model.name}, and ${JSON.stringify(property)} is none. ${suggest(property, names)}`,
    );
  }
  if (relation.isReadOnly)
    throw new SessionError(`${relation.label} is read-only. Change the relation from its other side.`);
  const given = new Set(
    [members].flat().map((member) => tracker.admit(member, `The member given to ${call}`, relation.target).entity),
  );

  if (relation.onwardKey && relation.inverse)
    for (const member of given) undoOppositeEdit(member, relation.inverse, entity, linked);

  const array = readRelation(entity, relation);
  if (!Array.isArray(array)) {
    for (const member of given) tracker.links.push({ relation, owner: entity, member, linked });
    return;
  }
  // A loop of calls goes through the array each time, so one member is found without a set.
  const [first] = given;
  const isGiven = (member: Instance): boolean => (given.size === 1 ? member === first : given.has(member));
  const held = new Set(array.filter(isGiven));
  const requested = pendingPairs(tracker);
  // The collection cannot say that a member which is hidden from it is to leave.
  const mayBeHidden = !linked && (!!relation.where || !relation.target.table.isPlain);
  for (const member of given) {
    // An earlier request for the same pair, from either side, must not outlive this one.
    if (requested.has(relation, entity, member) || (mayBeHidden && !held.has(member)))
      tracker.links.push({ relation, owner: entity, member, linked });
  }
  const content = linked
    ? array.concat([...given].filter((member) => !held.has(member)))
    : array.filter((member) => !isGiven(member));
  replaceMembers(entity, relation, content);
}

/** The other side of a many-to-many may have a pending edit of the same link, which would outlive this call. */
function undoOppositeEdit(owner: Instance, relation: RelationModel, member: Instance, linked: boolean): void {
  const array = readRelation(owner, relation);
  if (!Array.isArray(array) || array.includes(member) === linked) return;
  if (entitiesIn(relation, stateOf(owner)?.related?.[relation.index]).includes(member) !== linked) return;
  replaceMembers(owner, relation, linked ? [...array, member] : array.filter((other) => other !== member));
}

export function detach(core: SessionCore, entities: unknown): void {
  const states = statesOf(core, entities, 'detach');
  checkIdle(core, 'detach');
  const { tracker, transaction } = core;
  const detached = new Set(states.map(({ entity }) => entity));
  tracker.links = tracker.links.filter(({ owner, member }) => !detached.has(owner) && !detached.has(member));
  // The flushed work may lead to these entities, by a link or a foreign key, and could not be written again.
  if (transaction.open && states.some(({ status }) => status !== 'new')) transaction.isRepeatable = false;
  for (const state of states) tracker.drop(state);
}

export function clear(core: SessionCore): void {
  core.admit();
  checkIdle(core, 'clear');
  const { journals } = core.transaction;
  // Without its entities the session cannot write the flushed work again, but an import can run in flat memory.
  if (core.transaction.open) core.transaction.isRepeatable = false;
  for (const i of journals.keys()) journals[i] = Object.assign(new Journal(), { changes: journals[i].changes });
  core.tracker.clear();
}

function checkIdle(core: SessionCore, call: string): void {
  core.checkOutsideHook(call);
  if (!core.queue.isIdle)
    throw new SessionError(
      `${call}() was called while another call of the session is under way. Await that call first.`,
    );
}
