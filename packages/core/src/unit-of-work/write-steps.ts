import type { Batch, Writer } from '../driver/driver.js';
import { DataError, OptimisticLockError, SessionError } from '../errors/errors.js';
import { publicKey } from '../instances/keys.js';
import { columnReader } from '../mapper/read-column.js';
import { entityOfRow, homesOf } from '../metadata/hierarchy.js';
import type { EntityModel } from '../metadata/model.js';
import { type ColumnModel, isLookedUp, labelOf, type TableModel } from '../metadata/model.js';
import { describeRow } from '../metadata/row-keys.js';
import type { Dialect } from '../sql/dialect.js';
import type { Stored } from '../types/column-type.js';
import { compareKeys } from './plan/plan-flush.js';
import type { Step, StepRow } from './plan/shapes.js';
import type { RowChange } from './row-change.js';
import { type Cell, Generated, resolved } from './row-change.js';

/** Sends each step as a batch, and notes what the database generates. It touches no entity. */
export async function writeSteps(
  steps: readonly Step[],
  rows: readonly RowChange[],
  writer: Writer,
  dialect: Dialect,
): Promise<void> {
  const locked = new Set<TableModel>();
  for (const whole of steps) {
    for (const step of whole.table.parts.length > 0 ? splitByPart(whole) : [whole]) {
      const { kind, table, columns, match, writes } = step;
      const batch: Batch = {
        kind,
        table,
        set: columns,
        match,
        rows: writes.map((write) => parametersOf(write, columns, match)),
        returning:
          kind === 'insert'
            ? table.columns.filter((column) => !columns.includes(column) && isReturned(column, table, writes))
            : [],
        skipExisting: !table.entity,
        lock: kind === 'update' && dialect.hasRowLocks && !locked.has(table) ? keysToLock(table, rows) : [],
      };
      if (kind === 'update') locked.add(table);

      const results = await writer.write(batch);
      // A link that someone else has already made or undone is no conflict.
      if (!table.entity) continue;
      const missed = writes.find((_, i) => !results[i]);
      if (missed) throw unwritten(whole, missed);
      for (const [i, column] of batch.returning.entries()) takeResults(writes, column, results, i, dialect);
    }
  }
}

/** Under joined inheritance, one step is a statement for each table that has some of its rows and columns. */
function splitByPart({ kind, table, columns, match, writes }: Step): Step[] {
  const homes = writes.map(({ before, after }) =>
    homesOf(entityOfRow(table, kind === 'insert' ? after : before) as EntityModel),
  );
  const steps = [table, ...table.parts].map(
    (home): Step => ({
      kind,
      table: home,
      columns: [
        ...(home !== table && kind === 'insert' ? home.key : []),
        ...columns.filter((column) => column.table === home),
      ],
      match: home === table || kind === 'insert' ? match : home.key,
      writes: writes.filter((_, i) => homes[i].includes(home)),
    }),
  );
  const needed = steps.filter((step) => step.writes.length > 0 && (kind !== 'update' || step.columns.length > 0));
  return kind === 'delete' ? needed.reverse() : needed;
}

/** A read-only column is read when all is written, since a trigger may yet set it. Only a foreign key needs it sooner. */
function isReturned(column: ColumnModel, home: TableModel, writes: readonly StepRow[]): boolean {
  if (column.table !== home || column.isVirtual) return false;
  if (column.isReadOnly && !isLookedUp(home.partOf ?? home, column)) return false;
  return writes.some(({ after }) => after[column.index] instanceof Generated);
}

function parametersOf(
  { before, after }: StepRow,
  set: readonly ColumnModel[],
  match: readonly ColumnModel[],
): Stored[] {
  const values = new Array<Stored>(set.length + match.length);
  for (let i = 0; i < set.length; i++) values[i] = known(after, set[i]) ?? set[i].none ?? null;
  for (let i = 0; i < match.length; i++) values[set.length + i] = known(before, match[i]);
  return values;
}

function keyOf(row: readonly Cell[], { key }: TableModel): Stored[] {
  return key.map((column) => known(row, column));
}

function known(row: readonly Cell[], column: ColumnModel): Stored {
  const value = resolved(row[column.index]);
  if (value !== undefined) return value;
  throw new SessionError(
    `${labelOf(column)} needs a key that depends on its own row. Assign the key, or flush in two steps.`,
  );
}

/** Batches go by sets of columns, and an engine may visit rows in any order. Locking first restores key order. */
function keysToLock(table: TableModel, rows: readonly RowChange[]): Stored[][] {
  const updates = rows.filter((change) => change.kind === 'update' && change.table === table);
  if (updates.length < 2) return [];
  return updates.sort((a, b) => compareKeys(table, a.before, b.before)).map(({ before }) => keyOf(before, table));
}

function takeResults(
  writes: readonly StepRow[],
  column: ColumnModel,
  results: readonly (unknown[] | undefined)[],
  position: number,
  dialect: Dialect,
): void {
  const read = columnReader(dialect, column);
  writes.forEach(({ after }, i) => {
    const cell = after[column.index];
    if (cell instanceof Generated) cell.value = read(results[i]?.[position]);
  });
}

function unwritten({ table, kind }: Step, { before }: StepRow): Error {
  if (kind === 'insert')
    return new DataError(
      `The database did not store a new ${table.label}: a trigger or rule on "${table.name}" dropped it, or changed its key.`,
    );
  return staleRow(table, before.map(resolved) as Stored[]);
}

export function staleRow(table: TableModel, row: readonly Stored[]): OptimisticLockError {
  return new OptimisticLockError(
    `${describeRow(table, row)} was ${table.version ? 'changed or ' : ''}removed by someone else after it was read. Refresh or detach it, and apply the change again.`,
    table.label,
    publicKey(table, row),
  );
}
