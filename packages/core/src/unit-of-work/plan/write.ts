import type { ColumnModel, ForeignKeyModel, TableModel, UniqueModel } from '../../metadata/model.js';
import type { Cell, RowChange } from '../row-change.js';

/** One row's part in one statement. A change is one write, unless breaking a cycle splits it. */
export interface Write {
  readonly change: RowChange;
  /** The place of the change among all of them. */
  readonly position: number;
  readonly table: TableModel;
  kind: RowChange['kind'];
  before: readonly Cell[];
  after: readonly Cell[];
  columns: readonly ColumnModel[];
  match: readonly ColumnModel[];
  /** The earlier write to the same row. */
  previous: Write | undefined;
  /** The delete that cascades to this row, which then needs no statement. */
  cause: Write | undefined;
  /** The foreign keys that need not order this write. */
  waived: ForeignKeyModel[] | undefined;
}

/** `from` must be written before `to`. */
export type Dependency = { readonly from: Write; readonly to: Write } & (
  | { readonly reason: 'to needs the parent' | 'from lets go of the parent'; readonly constraint: ForeignKeyModel }
  | { readonly reason: 'from frees the value'; readonly constraint: UniqueModel }
  | { readonly reason: 'same row'; readonly constraint: undefined }
);

export function writesOf(changes: readonly RowChange[]): Write[] {
  const writes = changes.map((change, position): Write => {
    const { kind, table, before, after, columns, match } = change;
    return {
      change,
      position,
      table,
      kind,
      before,
      after,
      columns,
      match,
      previous: undefined,
      cause: undefined,
      waived: undefined,
    };
  });
  if (changes.some(({ cause }) => cause)) {
    const byChange = new Map(writes.map((write) => [write.change, write]));
    for (const write of writes) write.cause = write.change.cause && byChange.get(write.change.cause);
  }
  return writes;
}

export function touches(write: Write, columns: readonly ColumnModel[]): boolean {
  return write.kind !== 'update' || columns.some((column) => write.columns.includes(column));
}
