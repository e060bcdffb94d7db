import {
  type Batch,
  type ColumnModel,
  type Dialect,
  type DriverHost,
  quote,
  quoteTable,
  type RawRow,
  rowStatement,
  type Stored,
} from 'tenon-orm/driver';
import { identityOf, insertHead, insertTail, quoteAll } from 'tenon-orm/internal';
import type { Connection } from '../connections/connection.js';
import { arrayFor, arrayFromText } from '../dialect/lists.js';
import type { Answer, Request } from '../protocol/row-query.js';
import { readerOf, toArrayText, toText } from '../values.js';
import { advancing, DRAW_KEYS } from './sequences.js';

type Results = (RawRow | undefined)[];
type Rows = Batch['rows'];

const WRITTEN: RawRow = [];

/** Writes a batch as one statement, with one array parameter for each column. */
export class BatchWriter {
  readonly #connection: Connection;
  readonly #dialect: Dialect;
  readonly #host: DriverHost;

  constructor(connection: Connection, dialect: Dialect, host: DriverHost) {
    this.#connection = connection;
    this.#dialect = dialect;
    this.#host = host;
  }

  write(batch: Batch): Promise<Results> {
    if (batch.onConflict) return this.#insertLists(batch, batch.set, transpose(batch.rows)).then(({ rows }) => rows);
    const assignsKey = batch.kind === 'insert' && batch.set.some(({ fallback }) => fallback?.kind === 'sequence');
    if (batch.rows.length === 1 && batch.lock.length === 0 && !assignsKey) return this.#rowByRow(batch);
    return batch.kind === 'insert' ? this.#insert(batch) : this.#change(batch);
  }

  async #rowByRow(batch: Batch): Promise<Results> {
    const sql = rowStatement(batch, this.#dialect);
    const results: Results = [];
    for (const row of batch.rows) {
      const { rows, rowCount } = await this.#connection.query({
        sql,
        parameters: parametersOf(batch, row),
        longestList: 0,
      });
      if (Number(rowCount) > 1 && batch.table.entity) throw this.#host.ambiguousKey(batch.table);
      results.push(rowCount ? (rows[0] ?? WRITTEN) : undefined);
    }
    return results;
  }

  // insert into book (id, title) select v.c0, v.c1 from unnest($1, $2) as v (c0, c1) returning id, created
  async #insert(batch: Batch): Promise<Results> {
    const { table, returning } = batch;
    // Nothing promises the order of RETURNING. With the keys drawn first, its rows can be matched by key.
    const drawn = returning.filter((column) => table.key.includes(column));
    const keys: Stored[][] = [];
    for (const column of drawn) keys.push(await this.#drawKeys(column, batch.rows.length));
    if (keys.some((list) => list.length < batch.rows.length)) return this.#rowByRow(batch);

    const columns = [...batch.set, ...drawn];
    const lists = [...transpose(batch.rows), ...keys];
    const others = returning.filter((column) => !drawn.includes(column));
    const wanted = others.length > 0 ? [...table.key, ...others] : [];
    const { rows, rowCount } = await this.#insertLists({ ...batch, returning: wanted }, columns, lists);
    if (wanted.length === 0) {
      return batch.rows.map((_, i) => (rowCount === batch.rows.length ? keys.map((list) => list[i]) : undefined));
    }

    const readers = table.key.map(({ type }) => readerOf(type));
    const byKey = new Map(rows.map((row) => [identityOf(readers.map((read, i) => read(row[i]))), row]));
    const keyLists = table.key.map((column) => lists[columns.indexOf(column)]);
    const places = returning.map((column) => wanted.indexOf(column));
    return batch.rows.map((_, i) => {
      const row = byKey.get(identityOf(keyLists.map((list) => list[i])));
      return row && places.map((place) => row[place]);
    });
  }

  /** `columns` are those of the batch, and then those whose keys were drawn. */
  #insertLists(batch: Batch, columns: readonly ColumnModel[], lists: readonly Stored[][]): Promise<Answer> {
    const overriding = columns.length > batch.set.length ? ' overriding system value' : '';
    const conditions = batch.set.flatMap((column, i) =>
      column.fallback?.kind === 'sequence' ? advancing(column, arrayFor(column, `$${i + 1}`)) : [],
    );
    const where = conditions.length > 0 ? ` where ${conditions.join(' and ')}` : '';
    const select = `select ${columns.map(cellOf).join(', ')} from ${unnest(columns, 0)} as v (${aliases(columns)})${where}`;
    return this.#send(
      `${insertHead(batch)} (${quoteAll(columns)})${overriding} ${select}${insertTail(batch)}`,
      columns,
      lists,
    );
  }

  async #drawKeys({ table, name, type }: ColumnModel, count: number): Promise<Stored[]> {
    const { rows } = await this.#connection.query({
      sql: DRAW_KEYS,
      parameters: [quoteTable(table), name, count],
      longestList: 0,
    });
    const read = readerOf(type);
    const drawn = (rows[0][0] as string | null)?.split(',') ?? [];
    return drawn.map((key) => read(key) as number).sort((a, b) => (a < b ? -1 : 1));
  }

  // update book as t set title = v.c0 from unnest($1, $2) with ordinality as v (c0, c1, n) where t.id = v.c1 returning v.n
  async #change({ kind, table, set, match, rows, lock }: Batch): Promise<Results> {
    const columns = [...set, ...match];
    const source = `${unnest(columns, 0)} with ordinality as v (${aliases(columns)}, n)`;
    const conditions = match.map((column, i) => `t.${quote(column.name)} = ${cellOf(column, set.length + i)}`);
    if (lock.length > 0) {
      // Always true. The server evaluates it once, before it touches a row.
      const key = quoteAll(table.key);
      const among =
        table.key.length === 1
          ? `= any($${columns.length + 1})`
          : `in (select * from ${unnest(table.key, columns.length)})`;
      const locking = `select from ${quoteTable(table)} where (${key}) ${among} order by ${key} for no key update`;
      conditions.push(`(select count(*) from (${locking}) as locked) >= 0`);
    }
    const head =
      kind === 'update'
        ? `update ${quoteTable(table)} as t set ${set.map((column, i) => `${quote(column.name)} = ${cellOf(column, i)}`).join(', ')} from`
        : `delete from ${quoteTable(table)} as t using`;
    const sql = `${head} ${source} where ${conditions.join(' and ')}${table.entity ? ' returning v.n' : ''}`;
    const answer = await this.#send(sql, lock.length > 0 ? [...columns, ...table.key] : columns, [
      ...transpose(rows),
      ...transpose(lock),
    ]);

    const results: Results = rows.map(() => undefined);
    for (const [position] of answer.rows) {
      if (results[Number(position) - 1]) throw this.#host.ambiguousKey(table);
      results[Number(position) - 1] = WRITTEN;
    }
    return results;
  }

  #send(sql: string, columns: readonly ColumnModel[], lists: readonly Stored[][]): Promise<Answer> {
    const parameters = lists.map((list, i) => toArrayText(list, columns[i].type));
    return this.#connection.query({ sql, parameters, longestList: Math.max(...lists.map(({ length }) => length)) });
  }
}

/**
 * The statement for a batch of one row that no transaction surrounds. If the key is not unique, it
 * fails before it can commit.
 */
export function loneRowStatement(batch: Batch, dialect: Dialect): Request {
  const { table, set, rows } = batch;
  const key = table.key.map(({ name }, i) => `${quote(name)} = $${set.length + i + 1}`).join(' and ');
  const guard = table.entity ? ` and (select true from ${quoteTable(table)} where ${key})` : '';
  return { sql: rowStatement(batch, dialect) + guard, parameters: parametersOf(batch, rows[0]), longestList: 0 };
}

function parametersOf({ set, match }: Batch, row: Rows[number]): (string | null)[] {
  return row.map((value, i) => (value === null ? null : toText(value, (set[i] ?? match[i - set.length]).type)));
}

function transpose(rows: Rows): Stored[][] {
  return rows[0]?.map((_, i) => rows.map((row) => row[i])) ?? [];
}

function unnest(columns: readonly ColumnModel[], skipped: number): string {
  return `unnest(${columns.map((column, i) => arrayFor(column, `$${skipped + i + 1}`)).join(', ')})`;
}

function aliases(columns: readonly ColumnModel[]): string {
  return columns.map((_, i) => `c${i}`).join(', ');
}

function cellOf(column: ColumnModel, position: number): string {
  return column.type.kind === 'array' ? arrayFromText(column, `v.c${position}`) : `v.c${position}`;
}
