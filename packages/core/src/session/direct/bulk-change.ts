import type { RawRow, Transaction } from '../../driver/driver.js';
import { ValidationError } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import { readColumn, readColumns } from '../../mapper/read-column.js';
import type { TableModel } from '../../metadata/model.js';
import type { StoredRow } from '../../metadata/row-keys.js';
import { identityAt } from '../../metadata/row-keys.js';
import type { BuiltChange, PickedRows } from '../../query/build/build-change.js';
import { compileChange } from '../../sql/compile.js';
import type { Dialect } from '../../sql/dialect.js';
import type { BulkWrite } from '../../sql/tree.js';
import type { Stored } from '../../types/column-type.js';
import type { Identity } from '../../types/identity.js';
import { identityOf } from '../../types/identity.js';
import { outdateAfterWrite } from '../../unit-of-work/accept/outdate-loads.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { planFlush } from '../../unit-of-work/plan/plan-flush.js';
import type { RowChange } from '../../unit-of-work/row-change.js';
import { writeApart, writeChanges } from '../flushing/write-changes.js';
import { Rereading, rereadRows } from '../loading/reread.js';
import type { RowLoader, Send } from '../loading/row-loader.js';
import type { Limited } from '../loading/time-limit.js';
import { withTimeLimit } from '../loading/time-limit.js';

/** Runs a bulk update or delete, brings the tracked entities that it hit into step, and counts its rows. */
export async function runChange(loader: RowLoader, built: BuiltChange): Promise<number> {
  const { tracker } = loader;
  const { entity, kind, work } = built;
  const { count, keys } = await withTimeLimit(built, (limited, signal) =>
    'target' in work ? runStatement(loader, built, work, limited) : runRowByRow(loader, built, work, limited, signal),
  );

  if (count > 0) tracker.currentViews = undefined;
  const hit = [...keys].flatMap(([table, identities]) =>
    identities.flatMap((key) => tracker.rowsOf(table).get(key) ?? []),
  );
  if (kind !== 'delete') {
    await rereadRows(loader, hit.filter(isStored), { versionStep: 1 });
    if (count > 0) outdateAfterWrite(tracker, [...keys.keys()]);
  } else if (count > 0 && built.isTracked) {
    new Rereading(loader).finish(hit);
    const reached = [...reachedByDeletes(entity.table)].flatMap((other) => [...tracker.rowsOf(other).values()]);
    await rereadRows(loader, reached.filter(isStored), { versionStep: 0 });
  }
  return count;
}

interface Hits {
  readonly count: number;
  /** At least those of the rows that are tracked. */
  readonly keys: ReadonlyMap<TableModel, readonly Identity[]>;
}

async function runStatement(
  { tracker, transaction, runtime }: RowLoader,
  built: BuiltChange,
  change: BulkWrite,
  limited: Limited,
): Promise<Hits> {
  const { dialect } = runtime.database;
  const { table } = built.entity;
  // The keys of a million rows are not worth sending to a session that holds none of them.
  const returning = built.isTracked && tracker.rowsOf(table).size > 0 ? table.key : [];
  const { rows, count } = await transaction.run(limited(compileChange({ ...change, returning }, dialect)));
  const keys = rows.map((row) => identityOf(readColumns(dialect, table.key, row)));
  return { count, keys: new Map([[table, keys]]) };
}

/** Locks and reads the rows, and writes them as a flush would: to each table of a hierarchy, under guards, with cascades. */
function runRowByRow(
  session: RowLoader,
  built: BuiltChange,
  { select, set }: PickedRows,
  limited: Limited,
  signal?: AbortSignal,
): Promise<Hits> {
  const { entity, kind, visibility } = built;
  const { mappers, database } = session.runtime;
  const write = async (open: Transaction): Promise<Hits> => {
    const send: Send = (statement) => open.query(limited(statement));
    const loader = session.seeing(visibility, send);
    const raws = await loader.select(select);
    const values = raws.map((raw) => raw.splice(entity.table.columns.length));

    let rows: readonly RowChange[];
    if (kind === 'soft delete') {
      const markAll = (apart: RowLoader): void => {
        for (const state of apart.track(entity, raws)) apart.tracker.removed.add(state);
      };
      ({ rows } = await writeApart(loader, open, send, markAll));
    } else {
      const changes = raws.map((raw, i) =>
        rowChange(entity.table, mappers.for(entity).read(raw), kind, set, values[i], database.dialect),
      );
      // A join can repeat a row.
      rows = [
        ...new Map(changes.map((change) => [identityAt(change.before as Stored[], entity.table.key), change])).values(),
      ];
      await writeChanges(loader, { entries: [], rows }, planFlush(rows, database.dialect), open);
    }

    const keys = new Map<TableModel, Identity[]>();
    for (const { table, before } of rows) ensure(keys, table, () => []).push(identityAt(before as Stored[], table.key));
    const picked = new Set(raws.map((row) => identityAt(row as Stored[], entity.table.key)));
    return { count: picked.size, keys };
  };

  const { transaction } = session;
  const { isRepeatable } = transaction;
  return transaction.atomically(
    (open) =>
      write(open).catch((error: unknown) => {
        // A refusal rolls the transaction back, but leaves nothing in it that the session could not write again.
        if (error instanceof ValidationError) transaction.isRepeatable = isRepeatable;
        throw error;
      }),
    signal,
  );
}

function rowChange(
  table: TableModel,
  before: StoredRow,
  kind: 'update' | 'delete',
  set: PickedRows['set'],
  computed: RawRow,
  dialect: Dialect,
): RowChange {
  if (kind === 'delete') return { kind, table, before, after: [], columns: [], match: table.key };
  const { version } = table;
  const after = [...before];
  for (const [column, node] of set)
    after[column.index] = node.kind === 'value' ? node.value : readColumn(dialect, column, computed.shift());
  if (version) after[version.index] = (before[version.index] as number) + 1;
  return { kind, table, before, after, columns: [...set.keys(), ...(version ? [version] : [])], match: table.key };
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
