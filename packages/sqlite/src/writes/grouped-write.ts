import type { Database, Statement } from 'better-sqlite3';
import { type Batch, type ColumnModel, quote, quoteTable } from 'tenon-orm/driver';
import { columnOf, insertHead, insertTail, quoteAll } from 'tenon-orm/internal';
import { dialect } from '../dialect/dialect.js';

/** A statement for many rows is much faster than one for each. */
export const GROUP_SIZE = 50;
const MOST_PARAMETERS = 32_766;

/**
 * Whether a group has the effect of its rows one by one, and its count of changes tells that each was written. That
 * takes a real table with the mapped key, no trigger and no conflict clause.
 */
const SUITS_GROUPS = `select 1 from sqlite_schema where name = :table collate nocase
  and sql like 'create table%' and sql not like '%conflict%'
  and not exists (select 1 from sqlite_schema where type = 'trigger' and tbl_name = :table collate nocase)
  and not exists (select 1 from sqlite_temp_schema)
  and (select min(name collate nocase in (select value from json_each(:key))) from pragma_table_info(:table) where pk > 0)`;

type Shape = Pick<Batch, 'kind' | 'table' | 'set' | 'match' | 'skipExisting'>;

/** Undoes a group, since only single rows can tell which one was not written. */
class Miscount extends Error {}

/** Writes the rows of a large batch in groups, where that has the same effect as writing them one by one. */
export class GroupedWrite {
  readonly #database: Database;
  readonly #shape: Shape;
  /** Null where single rows are faster. */
  #write: ((parameters: unknown[]) => void) | null | undefined;
  #suitability: Statement | undefined;

  constructor(database: Database, shape: Shape) {
    this.#database = database;
    this.#shape = shape;
  }

  /**
   * Writes whole groups from row `start` on, and returns the position of the first row that is left.
   * `bind` puts the parameters of one row into the list, from `offset` on.
   */
  run(start: number, total: number, bind: (position: number, parameters: unknown[], offset: number) => void): number {
    const { set, match } = this.#shape;
    const width = set.length + match.length;
    if (total - start < GROUP_SIZE || width === 0 || width * GROUP_SIZE > MOST_PARAMETERS || !this.#suitsTable())
      return start;
    if (this.#write === undefined) this.#write = this.#prepare(width);
    if (!this.#write) return start;

    const parameters = new Array<unknown>(width * GROUP_SIZE).fill(null);
    let first = start;
    try {
      for (; first + GROUP_SIZE <= total; first += GROUP_SIZE) {
        for (let i = 0; i < GROUP_SIZE; i++) bind(first + i, parameters, i * width);
        this.#write(parameters);
      }
    } catch (error) {
      // A group takes its rows in an order of its own, which a constraint may refuse.
      const isRefused = String((error as { code?: unknown }).code).startsWith('SQLITE_CONSTRAINT');
      if (!(error instanceof Miscount || (isRefused && this.#database.inTransaction))) throw error;
    }
    return first;
  }

  #prepare(width: number): ((parameters: unknown[]) => void) | null {
    const { table, match } = this.#shape;
    const statement = prepareGroup(this.#database, this.#shape);
    if (match.length > 0 && scans(statement, width)) return null;
    // Inside the open transaction, this is a savepoint. One around all the groups would spill its journal to a file.
    return this.#database.transaction((parameters: unknown[]) => {
      if (statement.run(...parameters).changes !== GROUP_SIZE && table.entity) throw new Miscount();
    });
  }

  /** The schema may change, so this is asked for each batch. */
  #suitsTable(): boolean {
    const { name, key } = this.#shape.table;
    this.#suitability ??= this.#database.prepare(SUITS_GROUPS);
    return this.#suitability.get({ table: name, key: JSON.stringify(key.map((column) => column.name)) }) !== undefined;
  }
}

function prepareGroup(database: Database, { kind, table, set, match, skipExisting }: Shape): Statement {
  const row = `(${[...set, ...match].map(() => '?').join(', ')})`;
  const values = `values ${new Array(GROUP_SIZE).fill(row).join(', ')}`;
  if (kind === 'insert') {
    const write = { kind, table, set, match, skipExisting, returning: [] };
    return database.prepare(`${insertHead(write)} (${quoteAll(set)}) ${values}${insertTail(write)}`);
  }
  const stored = (column: ColumnModel): string =>
    dialect.comparable(`t.${quote(column.name)}`, columnOf({ table }, column));
  const target = `${quoteTable(table)} as t`;
  if (kind === 'delete')
    return database.prepare(
      `delete from ${target} where (${match.map(stored).join(', ')}) in (select * from (${values}))`,
    );
  const assignments = set.map(({ name }, i) => `${quote(name)} = v.column${i + 1}`).join(', ');
  const conditions = match.map((column, i) => `${stored(column)} = v.column${set.length + i + 1}`).join(' and ');
  return database.prepare(`update ${target} set ${assignments} from (${values}) as v where ${conditions}`);
}

/** SQLite may read the whole table for each group, once ANALYZE has found it small or its key is a blob. */
function scans({ database, source }: Statement, width: number): boolean {
  const plan = database.prepare<unknown[], { detail: string }>(`explain query plan ${source}`);
  const steps = plan.all(new Array(width * GROUP_SIZE).fill(null));
  return steps.some(({ detail }) => /^(?:SCAN t\b|SEARCH t USING AUTOMATIC)/.test(detail));
}
