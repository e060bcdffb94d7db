import { NotFoundError } from '../errors/errors.js';
import { describeState, type EntityState } from '../instances/entity-state.js';
import type { RelationModel } from '../metadata/model.js';
import { ensure } from '../unit-of-work/ensure.js';
import type { Journal } from '../unit-of-work/journal.js';
import { undoWork } from '../unit-of-work/undo-work.js';
import { unshareCollections } from '../unit-of-work/unshare-collections.js';
import { fillReferences } from './load-relations.js';
import { holdingsOf, reloadRelation } from './reload-relation.js';
import { rereadRows } from './reread.js';
import type { RowLoader } from './row-loader.js';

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
  for (const state of stored) loader.tracker.restored?.delete(state);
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
