import type { ColumnModel, TableModel } from '../../metadata/model.js';

/**
 * Lets rows that are alike share their lists of columns. In a large commit, most time goes to what each row
 * keeps alive.
 */
export class ColumnLists {
  #last: readonly ColumnModel[] = [];
  readonly #matches: (readonly ColumnModel[])[] = [];

  /** The columns that pass the test. It makes no list where the row before had the same. */
  pick<Row>(
    columns: readonly ColumnModel[],
    row: Row,
    test: (column: ColumnModel, row: Row) => boolean,
  ): readonly ColumnModel[] {
    let count = 0;
    let isSame = true;
    for (const column of columns) if (test(column, row)) isSame &&= this.#last[count++] === column;
    if (!isSame || count !== this.#last.length) this.#last = columns.filter((column) => test(column, row));
    return this.#last;
  }

  /** The columns that pick a row: its key, and its version. */
  matchOf({ key, version, rank }: TableModel): readonly ColumnModel[] {
    this.#matches[rank] ??= version ? [...key, version] : key;
    return this.#matches[rank];
  }
}
