import type { ColumnModel, TableModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';

/** A value that the database will give to an inserted row. Rows that refer to it hold the same object. */
export class Generated {
  value: Stored | undefined = undefined;
}

export type Cell = Stored | Generated;

/** What must happen to one row. It knows nothing of entities. */
export interface RowChange {
  readonly kind: 'insert' | 'update' | 'delete';
  readonly table: TableModel;
  /** The row that the database is expected to hold. Empty for an insert. */
  readonly before: readonly Cell[];
  /** The row that it should hold. Empty for a delete. */
  readonly after: readonly Cell[];
  /** The columns to write. An insert leaves the others to the database. */
  readonly columns: readonly ColumnModel[];
  /** The columns of `before` that pick the row. */
  readonly match: readonly ColumnModel[];
  /** For a delete that needs no statement: the delete that makes the database cascade to this row. */
  cause?: RowChange;
}

export function resolved(cell: Cell): Stored | undefined {
  return cell instanceof Generated ? cell.value : cell;
}

/** The cell of a nullable column that an insert leaves out: null, unless the table has a default that is not mapped. */
export class LikelyNull extends Generated {}

export function isSameCell({ type }: ColumnModel, cell: Cell, other: Cell | undefined): boolean {
  return cell === other || (isValue(cell) && isValue(other) && type.same(cell, other));
}

function isValue(cell: Cell | undefined): cell is Stored {
  return cell !== undefined && cell !== null && !(cell instanceof Generated);
}
