import type { Database, Statement } from 'better-sqlite3';
import { type Batch, type ColumnModel, type DriverHost, type RawRow, rowStatement } from 'tenon-orm/driver';
import { dialect } from './dialect.js';
import { isBoundAsStored, toParameter } from './values.js';

/** One prepared statement, looped over the rows of a batch. */
export interface PreparedWrite {
  readonly sql: string;
  run(rows: Batch['rows']): (RawRow | undefined)[];
}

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
  const converted = [...types.keys()].filter((i) => !isBoundAsStored(types[i]));
  let statement: Statement | undefined;

  const writeRow = (prepared: Statement, row: Batch['rows'][number]): RawRow | undefined => {
    const parameters: unknown[] = converted.length > 0 ? row.slice() : (row as unknown[]);
    for (const i of converted) if (row[i] !== null) parameters[i] = toParameter(row[i], types[i]);
    // better-sqlite3 reads arguments much faster than the members of an array.
    if (returning.length > 0 && !takesRowid) return prepared.get(...parameters) as RawRow | undefined;
    const { changes, lastInsertRowid } = prepared.run(...parameters);
    if (changes > 1 && table.entity) throw host.ambiguousKey(table);
    return changes === 0 ? undefined : takesRowid ? [lastInsertRowid] : WRITTEN;
  };
  return {
    sql,
    run(rows): (RawRow | undefined)[] {
      statement ??= database.prepare(sql).safeIntegers(returning.some(({ type }) => type.kind === 'bigint'));
      const prepared = statement.reader ? statement.raw(true) : statement;
      return rows.map((row) => writeRow(prepared, row));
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
