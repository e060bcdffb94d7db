import { NotFoundError } from '../errors/errors.js';
import { describeState, type EntityState } from '../mapper/entity-state.js';
import { readRelation, replaceMembers, unload, writeRelation } from '../mapper/relation-properties.js';
import type { RelationModel } from '../metadata/model.js';
import { ensure } from '../unit-of-work/ensure.js';
import type { Journal } from '../unit-of-work/journal.js';
import { undoWork } from '../unit-of-work/undo-work.js';
import { unshareCollections } from '../unit-of-work/unshare-collections.js';
import { fillReferences, loadRelation } from './load-relations.js';
import { rereadRows } from './reread.js';
import type { RowLoader } from './row-loader.js';

/** How each owner held a relation: in which array, and whether JSON showed it. */
type Holdings = Map<EntityState, PropertyDescriptor | undefined>;

/** Reads entities again, with the relations that they have loaded, and discards their edits. */
export async function refresh(loader: RowLoader, states: readonly EntityState[]): Promise<void> {
  const stored = states.filter(({ status }) => status === 'stored');
  await fillReferences(loader, states);
  const relations = new Map<RelationModel, EntityState[]>();
  for (const state of stored) {
    for (const relation of state.model.relations)
      if (Object.hasOwn(state.entity, relation.property)) ensure(relations, relation, () => []).push(state);
  }
  if ([...relations.keys()].some(({ many }) => many)) unshareCollections(loader.tracker);
  const [gone] = await rereadRows(loader, stored);
  const refreshed = new Set(stored.map(({ entity }) => entity));
  loader.tracker.links = loader.tracker.links.filter(({ owner }) => !refreshed.has(owner));
  for (const [relation, owners] of relations) await reloadRelation(loader, relation, holdingsOf(relation, owners));
  if (gone) throw new NotFoundError(`${describeState(gone)} no longer exists, and has left the session.`);
}

/**
 * Follows a rollback in memory. What was first read inside the transaction is read again, since it may
 * show undone writes.
 */
export async function undoAndReread(loader: RowLoader, journal: Journal | undefined): Promise<void> {
  const relations = [...(journal?.loadedRelations ?? [])].map(
    ([relation, owners]) => [relation, holdingsOf(relation, owners)] as const,
  );
  undoWork(journal, loader.tracker);
  const states = [...new Set(journal?.loadedRows)].filter(({ status }) => status === 'stored');
  try {
    await rereadRows(loader, states);
    for (const [relation, holdings] of relations) await reloadRelation(loader, relation, holdings);
  } catch {
    // The rollback itself worked, and its cause matters more. What could not be checked leaves the session.
    for (const state of states) loader.tracker.drop(state);
  }
}

function holdingsOf({ property }: RelationModel, owners: readonly EntityState[]): Holdings {
  return new Map(owners.map((owner) => [owner, Object.getOwnPropertyDescriptor(owner.entity, property)]));
}

/** A collection keeps its array, and a back-reference stays out of JSON. */
async function reloadRelation(loader: RowLoader, relation: RelationModel, holdings: Holdings): Promise<void> {
  const owners = [...holdings.keys()].filter(({ status }) => status === 'stored');
  for (const owner of owners) unload(owner, relation);
  await loadRelation(loader, relation, owners);
  for (const owner of owners) {
    const { entity } = owner;
    const content = readRelation(entity, relation) ?? null;
    const { value, enumerable = true } = holdings.get(owner) ?? {};
    writeRelation(entity, relation, Array.isArray(value) ? value : content, enumerable);
    if (Array.isArray(value) && Array.isArray(content)) replaceMembers(entity, relation, content);
  }
}
