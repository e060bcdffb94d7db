import type { Database, Statement } from 'better-sqlite3';
import {
  type Batch,
  type ColumnModel,
  columnOf,
  insertHead,
  insertTail,
  quote,
  quoteAll,
  quoteTable,
  type TableModel,
} from 'tenon-orm/driver';
import { dialect } from './dialect.js';

/** A statement for many rows is much faster than one for each. */
export const GROUP_SIZE = 50;
const MOST_PARAMETERS = 32_766;

type Shape = Pick<Batch, 'kind' | 'table' | 'set' | 'match' | 'skipExisting'>;

/** Undoes the groups, since only single rows can tell which one was not written. */
class Miscount extends Error {}

/** Writes the rows of a large batch in groups, where that has the same effect as writing them one by one. */
export class GroupedWrite {
  readonly #database: Database;
  readonly #shape: Shape;
  /** Null where single rows are faster. */
  #statement: Statement | null | undefined;

  constructor(database: Database, shape: Shape) {
    this.#database = database;
    this.#shape = shape;
  }

  /**
   * Writes whole groups from row `start` on, and returns the position of the first row that is left.
   * `bind` adds the parameters of one row.
   */
  run(start: number, total: number, bind: (parameters: unknown[], position: number) => void): number {
    const database = this.#database;
    const { table, set, match } = this.#shape;
    const end = total - ((total - start) % GROUP_SIZE);
    if (end === start || !suitsGroups(database, table, set.length + match.length)) return start;
    if (this.#statement === undefined) {
      const prepared = prepareGroup(database, this.#shape);
      this.#statement = match.length > 0 && scans(prepared, set.length + match.length) ? null : prepared;
    }
    const statement = this.#statement;
    if (!statement) return start;

    // Inside the open transaction, this is a savepoint.
    const writeAll = database.transaction(() => {
      for (let first = start; first < end; first += GROUP_SIZE) {
        const parameters: unknown[] = [];
        for (let position = first; position < first + GROUP_SIZE; position++) bind(parameters, position);
        if (statement.run(...parameters).changes !== GROUP_SIZE && table.entity) throw new Miscount();
      }
    });
    try {
      writeAll();
      return end;
    } catch (error) {
      // A group takes its rows in an order of its own, which a constraint may refuse.
      const isRefused = String((error as { code?: unknown }).code).startsWith('SQLITE_CONSTRAINT');
      if (error instanceof Miscount || (isRefused && database.inTransaction)) return start;
      throw error;
    }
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

/**
 * Whether a group has the effect of its rows one by one, and its count of changes tells that each was written. That
 * takes a real table with the mapped key, no trigger and no conflict clause. The schema may change, so ask each time.
 */
function suitsGroups(database: Database, table: TableModel, width: number): boolean {
  if (width === 0 || width * GROUP_SIZE > MOST_PARAMETERS) return false;
  const names = JSON.stringify(table.key.map(({ name }) => name));
  const sql = `select 1 from sqlite_schema where name = :table collate nocase
    and sql like 'create table%' and sql not like '%conflict%'
    and not exists (select 1 from sqlite_schema where type = 'trigger' and tbl_name = :table collate nocase)
    and not exists (select 1 from sqlite_temp_schema)
    and (select min(name collate nocase in (select value from json_each(:names))) from pragma_table_info(:table) where pk > 0)`;
  return database.prepare(sql).get({ table: table.name, names }) !== undefined;
}
