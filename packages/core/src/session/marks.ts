import { QueryError, SessionError } from '../errors/errors.js';
import { suggest } from '../errors/wording.js';
import { describeState, EntityState, type Instance, setState } from '../mapper/entity-state.js';
import { readRelation, replaceMembers } from '../mapper/relation-properties.js';
import { type EntityModel, relationNamed } from '../metadata/model.js';
import type { StoredRow } from '../metadata/row-keys.js';
import type { Stored } from '../types/column-type.js';
import { identityOf } from '../types/identity.js';
import { Journal } from '../unit-of-work/journal.js';
import type { SessionCore } from './session-core.js';

// The synchronous calls of a session. They leave marks for the next flush, and send nothing.

/** The states of one entity or an array. All are checked before any is marked. */
export function statesOf(core: SessionCore, entities: unknown, call: string): EntityState[] {
  core.admit();
  const list = Array.isArray(entities) ? [...new Set(entities)] : [entities];
  return list.map((entity) => core.tracker.admit(entity, `The argument of ${call}`));
}

export function save(core: SessionCore, entities: unknown): void {
  const { tracker, flusher } = core;
  const states = statesOf(core, entities, 'save');
  const isTooLate = (state: EntityState): boolean =>
    tracker.removed.has(state) && !!flusher.current?.entries.some((entry) => entry.state === state && entry.removal);
  const late = flusher.current && states.find(isTooLate);
  if (late)
    throw new SessionError(
      `A flush is deleting ${describeState(late)}, so it is too late to save it. Await the flush, and save a new entity.`,
    );
  for (const state of states) {
    tracker.removed.delete(state);
    if (state.status === 'new') tracker.save(state);
  }
}

export function remove(core: SessionCore, entities: unknown): void {
  for (const state of statesOf(core, entities, 'remove')) {
    setState(state.entity, state);
    core.tracker.removed.add(state);
  }
}

export function reference({ tracker, runtime }: SessionCore, entity: EntityModel, key: readonly Stored[]): Instance {
  const { table } = entity;
  const tracked = tracker.find(table, identityOf(key));
  if (tracked) return tracked.entity;
  const row: StoredRow = new Array(table.columns.length);
  for (const [i, { index }] of table.key.entries()) row[index] = key[i];
  const state = new EntityState(tracker, entity, runtime.mappers.for(entity).standIn(row), 'reference', row);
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
  const given = new Set(
    [members].flat().map((member) => tracker.admit(member, `The member given to ${call}`, relation.target).entity),
  );

  const array = readRelation(entity, relation);
  if (!Array.isArray(array)) {
    for (const member of given) tracker.links.push({ relation, owner: entity, member, linked });
    return;
  }
  replaceMembers(
    entity,
    relation,
    linked ? [...new Set([...array, ...given])] : array.filter((member) => !given.has(member)),
  );
  // An earlier request for the same pair, from either side, must not outlive this one.
  for (const request of tracker.links.slice()) {
    const member =
      request.relation === relation && request.owner === entity
        ? request.member
        : request.relation === relation.inverse && request.member === entity
          ? request.owner
          : undefined;
    if (member && given.has(member)) tracker.links.push({ relation, owner: entity, member, linked });
  }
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
  for (const i of journals.keys()) journals[i] = new Journal();
  core.tracker.clear();
}

function checkIdle({ queue }: SessionCore, call: string): void {
  if (!queue.isIdle)
    throw new SessionError(
      `${call}() was called while another call of the session is under way. Await that call first.`,
    );
}
