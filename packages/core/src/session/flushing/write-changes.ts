import type { Writer } from '../../driver/driver.js';
import { ValidationError } from '../../errors/errors.js';
import type { TableModel } from '../../metadata/model.js';
import type { ChangeSet } from '../../unit-of-work/detect/change-set.js';
import { planFlush } from '../../unit-of-work/plan/plan-flush.js';
import type { Step } from '../../unit-of-work/plan/shapes.js';
import { writeSteps } from '../../unit-of-work/write-steps.js';
import type { RowLoader, Send } from '../loading/row-loader.js';
import { guardStoredRows, guardWrittenRows } from './guard-rows.js';
import { findChanges } from './load-missing.js';
import { readBack } from './read-back.js';

/** Writes planned changes in an open transaction, between the checks of guards, and reads what the database decided. */
export async function writeChanges(
  loader: RowLoader,
  changes: Pick<ChangeSet, 'entries' | 'rows'>,
  steps: readonly Step[],
  writer: Writer,
): Promise<void> {
  const { checksWrites, database } = loader.runtime;
  if (checksWrites) await guardStoredRows(loader, changes.entries);
  await writeSteps(steps, changes.rows, writer, database.dialect);
  if (!checksWrites) return;
  await guardWrittenRows(loader, changes.rows);
  await readBack(loader, changes.entries);
}

/** Writes the work that `mark` puts into a unit of work of its own. Nothing is accepted, and its entities are let go. */
export async function writeApart(
  session: RowLoader,
  writer: Writer,
  send: Send,
  mark: (loader: RowLoader) => void,
): Promise<ChangeSet> {
  const loader = session.apart(send);
  try {
    mark(loader);
    const changes = await findChanges(loader, {});
    if (changes.issues.length > 0) throw new ValidationError(changes.issues);
    await writeChanges(loader, changes, planFlush(changes.rows, loader.runtime.database.dialect), writer);
    return changes;
  } finally {
    loader.tracker.clear();
  }
}

/** Whether writing a row of the table can take more than its one statement. */
export function isWrittenInSteps({ parts, readBack: columns, filters, foreignKeys }: TableModel): boolean {
  return (
    parts.length + columns.length + filters.length > 0 || foreignKeys.some(({ target }) => target.filters.length > 0)
  );
}
