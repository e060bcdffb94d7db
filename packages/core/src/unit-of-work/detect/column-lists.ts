import type { ColumnModel, TableModel } from '../../metadata/model.js';

interface Update {
  readonly edited: readonly ColumnModel[];
  /** The times that Tenon keeps, unless the program has set them. */
  readonly stamps: readonly ColumnModel[];
  /** Those and the version too, even where they equal the snapshot's, which the row need not have any more. */
  readonly columns: readonly ColumnModel[];
}

/**
 * Lets rows that are alike share their lists of columns. In a large commit, most time goes to what each row
 * keeps alive.
 */
export class ColumnLists {
  #last: readonly ColumnModel[] = [];
  #update: Update | undefined;
  readonly #matches: (readonly ColumnModel[])[] = [];

  /** The columns that pass the test. It makes no list where the row before had the same. */
  pick<Row>(
    columns: readonly ColumnModel[],
    row: Row,
    test: (column: ColumnModel, row: Row) => boolean,
  ): readonly ColumnModel[] {
    const last = this.#last;
    let own: ColumnModel[] | undefined;
    let count = 0;
    for (const column of columns) {
      if (!test(column, row)) continue;
      if (count >= last.length || last[count] !== column) own ??= last.slice(0, count);
      own?.push(column);
      count++;
    }
    this.#last = own ?? (count === last.length ? last : last.slice(0, count));
    return this.#last;
  }

  updateOf({ columns, version }: TableModel, edited: readonly ColumnModel[]): Update {
    // An empty list may be another table's.
    if (this.#update?.edited === edited && edited.length > 0) return this.#update;
    this.#update = {
      edited,
      stamps: columns.filter((column) => column.isUpdatedAt && !edited.includes(column)),
      columns: columns.filter((column) => column === version || column.isUpdatedAt || edited.includes(column)),
    };
    return this.#update;
  }

  /** The columns that pick a row: its key, and its version. */
  matchOf({ key, version, rank }: TableModel): readonly ColumnModel[] {
    this.#matches[rank] ??= version ? [...key, version] : key;
    return this.#matches[rank];
  }
}
