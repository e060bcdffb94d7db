import type { ColumnModel, TableModel } from '../../metadata/model.js';
import { isSameList } from '../../metadata/model.js';

/**
 * Lets rows that are alike share their lists of columns. In a large commit, most time goes to what each row
 * keeps alive.
 */
export class ColumnLists {
  #last: readonly ColumnModel[] = [];
  readonly #matches: (readonly ColumnModel[])[] = [];

  shared(columns: readonly ColumnModel[]): readonly ColumnModel[] {
    if (!isSameList(columns, this.#last)) this.#last = columns;
    return this.#last;
  }

  /** The columns that pick a row: its key, and its version. */
  matchOf({ key, version, rank }: TableModel): readonly ColumnModel[] {
    this.#matches[rank] ??= version ? [...key, version] : key;
    return this.#matches[rank];
  }
}
