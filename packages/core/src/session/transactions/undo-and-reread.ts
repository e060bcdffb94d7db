import type { Journal } from '../../unit-of-work/undo/journal.js';
import { undoWork } from '../../unit-of-work/undo/undo-work.js';
import { holdingsOf, reloadRelation } from '../loading/reload-relation.js';
import { rereadRows } from '../loading/reread.js';
import type { RowLoader } from '../loading/row-loader.js';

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
