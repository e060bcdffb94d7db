import { type ColumnModel, isSameList, type TableModel } from '../../metadata/model.js';
import { ensure } from '../ensure.js';
import type { RowChange } from '../row-change.js';

/** What one statement does to each of its rows. */
export interface Shape {
  readonly kind: RowChange['kind'];
  readonly table: TableModel;
  readonly columns: readonly ColumnModel[];
  readonly match: readonly ColumnModel[];
}

/** One row's part in a step. */
export type StepRow = Pick<RowChange, 'before' | 'after'>;

/** Writes of one shape that do not depend on each other: one statement. */
export interface Step extends Shape {
  readonly writes: readonly StepRow[];
}

/** A row that a cascade deletes has no statement, and so shares none. */
type Shaped = Shape & { readonly cause?: unknown };

const KIND_ORDER = { insert: 0, update: 1, delete: 2 };

/** The rows that one statement could serve, each group in the order given, and the groups in the default order. */
export function groupByShape<Row extends Shaped>(rows: readonly Row[]): Row[][] {
  if (rows.length === 1) return [[...rows]];
  const groups = new Map<string, Row[]>();
  let group: Row[] | undefined;
  rows.forEach((row) => {
    if (!group || !isAlike(group[0], row)) group = ensure(groups, nameOf(row), () => []);
    group.push(row);
  });
  return [...groups.values()].sort(([a], [b]) => byDefaultOrder(a, b));
}

export function stepOf({ kind, table, columns, match }: Shape, writes: readonly StepRow[]): Step {
  return { kind, table, columns, match, writes };
}

export function touches({ kind, columns: written }: Shape, columns: readonly ColumnModel[]): boolean {
  if (kind !== 'update') return true;
  for (const column of columns) if (written.includes(column)) return true;
  return false;
}

/** Such inserts follow those with assigned keys, which a generated one could otherwise take. */
export function drawsKey({ kind, table, columns }: Shape): boolean {
  return kind === 'insert' && !columns.includes(table.key[0]);
}

/** Inserts, updates, deletes; parents before children, and the reverse for deletes. */
function byDefaultOrder(a: Shape, b: Shape): number {
  return (
    KIND_ORDER[a.kind] - KIND_ORDER[b.kind] ||
    (a.table.rank - b.table.rank) * (a.kind === 'delete' ? -1 : 1) ||
    Number(drawsKey(a)) - Number(drawsKey(b))
  );
}

function isAlike(a: Shaped, b: Shaped): boolean {
  return (
    a.table === b.table &&
    a.kind === b.kind &&
    !a.cause === !b.cause &&
    isSameList(a.columns, b.columns) &&
    isSameList(a.match, b.match)
  );
}

function nameOf({ table, kind, cause, columns, match }: Shaped): string {
  const positions = (list: readonly ColumnModel[]): string => list.map(({ index }) => index).join();
  return `${table.rank} ${kind} ${!cause} ${positions(columns)} ${positions(match)}`;
}
