import type { EntityState } from '../mapper/entity-state.js';
import { readColumn } from '../mapper/mapper.js';
import type { TableModel } from '../metadata/model.js';
import type { BuiltChange } from '../query/build/build-change.js';
import { compileChange } from '../sql/compile.js';
import { identityOf } from '../types/identity.js';
import { Rereading, rereadRows } from './reread.js';
import type { RowLoader } from './row-loader.js';
import { withTimeLimit } from './time-limit.js';

/** Runs a bulk update or delete, brings the tracked entities that it hit into step, and counts its rows. */
export async function runChange(loader: RowLoader, built: BuiltChange): Promise<number> {
  const { tracker, transaction, runtime } = loader;
  const { dialect } = runtime.database;
  const { table } = built.entity;
  const tracked = tracker.rowsOf(table);
  // The keys of a million rows are not worth sending to a session that holds none of them.
  const returning = built.isTracked && tracked.size > 0 ? table.key : [];
  const statement = compileChange({ ...built.change, returning }, dialect);
  const { rows, count } = await withTimeLimit(built, async (limited) => transaction.run(limited(statement)));

  const hit = rows.flatMap(
    (row) => tracked.get(identityOf(table.key.map((column, i) => readColumn(dialect, column, row[i])))) ?? [],
  );
  if (built.change.set) {
    await rereadRows(loader, hit.filter(isStored), { versionStep: 1 });
  } else if (count > 0 && built.isTracked) {
    new Rereading(loader).finish(hit);
    const reached = [...reachedByDeletes(table)].flatMap((other) => [...tracker.rowsOf(other).values()]);
    await rereadRows(loader, reached.filter(isStored), { versionStep: 0 });
  }
  return count;
}

function isStored({ status }: EntityState): boolean {
  return status === 'stored';
}

/** The tables in which the database's ON DELETE rules may have deleted or changed rows. */
function reachedByDeletes(table: TableModel): Set<TableModel> {
  const reached = new Set<TableModel>();
  const deleted = new Set([table]);
  for (const { referencedBy } of deleted) {
    for (const { onDelete, table: child } of referencedBy) {
      if (onDelete === 'cascade') deleted.add(child);
      if (onDelete === 'cascade' || onDelete === 'set null') reached.add(child);
    }
  }
  return reached;
}
