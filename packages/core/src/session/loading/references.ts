import { NotFoundError, SessionError } from '../../errors/errors.js';
import type { Instance } from '../../instances/entity-state.js';
import { describeState, EntityState, keyOf, setState } from '../../instances/entity-state.js';
import { standIn, standInPrototype } from '../../mapper/stand-in.js';
import { isA } from '../../metadata/hierarchy.js';
import type { EntityModel } from '../../metadata/model.js';
import type { StoredRow } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { SessionCore } from '../session-core.js';
import type { RowLoader } from './row-loader.js';

/** Loads stand-ins in place. One whose row does not exist is a NotFoundError. */
export async function fillReferences(loader: RowLoader, states: Iterable<EntityState>): Promise<void> {
  const byEntity = new Map<EntityModel, Set<EntityState>>();
  for (const state of states)
    if (state.status === 'reference') ensure(byEntity, state.model, () => new Set()).add(state);
  for (const [entity, group] of byEntity) {
    await loader.loadByKeys(entity, [...group].map(keyOf));
    for (const state of group) if (state.status === 'reference') throw missingReference(state);
  }
}

export function missingReference(state: EntityState): NotFoundError {
  return new NotFoundError(
    `${describeState(state)} does not exist, though the session holds a reference to it. Check the key, or detach the reference.`,
  );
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
