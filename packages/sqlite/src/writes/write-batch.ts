import type { Database, Statement } from 'better-sqlite3';
import { type Batch, type ColumnModel, type DriverHost, type RawRow, rowStatement } from 'tenon-orm/driver';
import { dialect } from '../dialect/dialect.js';
import { isBoundAsStored, toParameter } from '../values.js';
import { GROUP_SIZE, GroupedWrite } from './grouped-write.js';

/** Writes the rows of a batch. `sql` is the statement for one row. */
export interface PreparedWrite {
  readonly sql: string;
  run(rows: Batch['rows']): (RawRow | undefined)[];
}

type Row = Batch['rows'][number];

const WRITTEN: RawRow = [];

/** Equal for batches that one statement can serve. */
export function shapeOf({ kind, table, set, match, returning, onConflict }: Batch): string {
  let shape = `${kind} ${table.rank}`;
  for (const { index } of set) shape += `,${index}`;
  for (const { index } of match) shape += `=${index}`;
  for (const { index } of returning) shape += `>${index}`;
  return onConflict ? `${shape} ${onConflict.update.map(({ index }) => index)} ${onConflict.target}` : shape;
}

export function prepareWrite(
  database: Database,
  { kind, table, set, match, returning, skipExisting, onConflict }: Batch,
  host: DriverHost,
): PreparedWrite {
  // RETURNING costs about as much as the insert itself, and a rowid comes free.
  const takesRowid = !onConflict && returning.length === 1 && isRowid(database, returning[0]);
  const sql = rowStatement(
    { kind, table, set, match, returning: takesRowid ? [] : returning, skipExisting, onConflict },
    dialect,
  );
  const types = [...set, ...match].map(({ type }) => type);
  const needsConversion = types.map((type) => !isBoundAsStored(type));
  const convertsAny = needsConversion.includes(true);
  let statement: Statement | undefined;

  const bind = (row: Row, parameters: unknown[], offset: number): unknown[] => {
    for (let i = 0; i < row.length; i++)
      parameters[offset + i] = needsConversion[i] && row[i] !== null ? toParameter(row[i], types[i]) : row[i];
    return parameters;
  };
  const writeRow = (prepared: Statement, row: Row): RawRow | undefined => {
    const parameters = convertsAny ? bind(row, [], 0) : row;
    // better-sqlite3 reads arguments much faster than the members of an array.
    if (returning.length > 0 && !takesRowid) return prepared.get(...parameters) as RawRow | undefined;
    const { changes, lastInsertRowid } = prepared.run(...parameters);
    if (changes > 1 && table.entity) throw host.ambiguousKey(table);
    return changes === 0 ? undefined : takesRowid ? [lastInsertRowid] : WRITTEN;
  };

  const groups =
    !onConflict && (returning.length === 0 || takesRowid)
      ? new GroupedWrite(database, { kind, table, set: [...set, ...returning], match, skipExisting })
      : undefined;
  /** Adds the results of the rows that it writes. */
  const writeGroups = (rows: Batch['rows'], results: (RawRow | undefined)[]): void => {
    // Nothing promises the order in which a statement gives out keys, so the groups bring theirs.
    // The first row, written alone, has the greatest key so far, and this connection has the write lock.
    const first = takesRowid ? results[0]?.[0] : 0;
    if (!groups || typeof first !== 'number' || !Number.isSafeInteger(first + rows.length)) return;
    const end = groups.run(results.length, rows.length, (i, parameters, offset) => {
      bind(rows[i], parameters, offset);
      if (takesRowid) parameters[offset + types.length] = first + i;
    });
    for (let i = results.length; i < end; i++) results.push(takesRowid ? [first + i] : WRITTEN);
  };

  return {
    sql,
    run(rows): (RawRow | undefined)[] {
      statement ??= database.prepare(sql).safeIntegers(returning.some(({ type }) => type.kind === 'bigint'));
      const prepared = statement.reader ? statement.raw(true) : statement;
      const results: (RawRow | undefined)[] = [];
      if (rows.length >= GROUP_SIZE) {
        if (takesRowid) results.push(writeRow(prepared, rows[0]));
        writeGroups(rows, results);
      }
      while (results.length < rows.length) results.push(writeRow(prepared, rows[results.length]));
      return results;
    },
  };
}

/** Only an INTEGER PRIMARY KEY is the rowid. Any other key has an index of its own. */
function isRowid(database: Database, { name, table }: ColumnModel): boolean {
  const sql = `select 1 from pragma_table_info(:table) where pk = 1 and name = :name collate nocase
    and not exists (select 1 from pragma_index_list(:table) where origin = 'pk')`;
  try {
    return database.prepare(sql).get({ table: table.name, name }) !== undefined;
  } catch {
    // RETURNING is right in any case, and the insert will report whatever is wrong.
    return false;
  }
}
