import { badOptions } from '../errors/bad-options.js';
import { SessionError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import { describeState, type EntityState, keyOf, setState, stateOf } from '../instances/entity-state.js';
import { readField } from '../instances/fields.js';
import type { EntityModel } from '../metadata/model.js';
import type { RemoveOptions } from '../unit-of-work/tracker.js';
import { markRemoved, markRestored, markTouched, optionsOfRemoval } from '../unit-of-work/tracker.js';
import { reference } from './loading/references.js';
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
  core.runtime.commits.noteMark(core);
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
  core.runtime.commits.noteMark(core);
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
  core.runtime.commits.noteMark(core);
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

export function touch(core: SessionCore, entities: unknown): void {
  const states = statesOf(core, entities, 'touch');
  core.runtime.commits.noteMark(core);
  for (const state of states) {
    checkWritable(state, 'touch');
    if (!state.model.table.version)
      throw new SessionError(`${state.model.name} has no @Version for touch to raise. Add one, or assign a column.`);
  }
  for (const state of states) if (state.status !== 'new') markTouched(core.tracker, state);
}
