import type { Database, Statement } from 'better-sqlite3';
import { DataError } from 'tenon-orm';
import { type ColumnModel, type ColumnType, quote, quoteTable } from 'tenon-orm/driver';
import { labelOf } from 'tenon-orm/internal';

/** After another program's write, the new rows are checked, and this many before them. */
const RECHECKED_ROWS = 1000;

interface Progress {
  readonly generation: string;
  /** The count of this connection's own writes, for a column that a default may fill. */
  readonly changes: unknown;
  /** Null for a view or a WITHOUT ROWID table. */
  readonly lastRowid: bigint | null;
}

/**
 * SQLite compares times, booleans, UUIDs and decimals as whatever text or number was stored. If another
 * program spelt them differently, a filter would miss rows without a word. So a column is scanned before
 * it is first compared, which lets the comparison itself stay plain and use indexes.
 */
export class SpellingCheck {
  readonly #database: Database;
  readonly #progress = new WeakMap<ColumnModel, Progress>();
  #dataVersion: Statement | undefined;
  #totalChanges: Statement | undefined;
  #directWrites = 0;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Raw SQL on this connection is another program's write too, and data_version does not count it. */
  noteDirectWrite(): void {
    this.#directWrites++;
  }

  check(columns: readonly ColumnModel[]): void {
    let generation: string | undefined;
    for (const column of columns) {
      const rule = ruleFor(column.type);
      if (!rule) continue;
      this.#dataVersion ??= this.#database.prepare('pragma data_version').pluck();
      generation ??= `${this.#dataVersion.get()} ${this.#directWrites}`;
      const progress = this.#progress.get(column);
      const changes = mayTakeDefault(column) ? this.#countChanges() : undefined;
      if (progress?.generation === generation && progress.changes === changes) continue;
      const rechecked = progress?.generation === generation ? 0 : RECHECKED_ROWS;
      this.#progress.set(column, { generation, changes, lastRowid: this.#scan(column, rule, progress, rechecked) });
    }
  }

  #countChanges(): unknown {
    this.#totalChanges ??= this.#database.prepare('select total_changes()').pluck();
    return this.#totalChanges.get();
  }

  #scan(column: ColumnModel, rule: string, progress: Progress | undefined, rechecked: number): bigint | null {
    const table = quoteTable(column.table);
    const lastRowid = this.#lastRowid(table);
    const recent =
      typeof progress?.lastRowid === 'bigint' && lastRowid !== null
        ? `where _rowid_ > min(${progress.lastRowid}, ${lastRowid}) - ${rechecked}`
        : `limit ${RECHECKED_ROWS}`;
    const sql = `select typeof(v) from (select ${quote(column.name)} as v from ${table} ${progress ? recent : ''}) where v is not null and not (${rule}) limit 1`;
    const found = this.#database.prepare(sql).pluck().get();
    if (found === undefined) return lastRowid;
    throw new DataError(
      `Cannot compare ${labelOf(column)}: column "${column.name}" of table "${column.table.name}" holds ${found} values that are not spelt as the mapping says. ${advice(column.type)}`,
    );
  }

  #lastRowid(table: string): bigint | null {
    let statement: Statement;
    try {
      statement = this.#database.prepare(`select coalesce(max(_rowid_), 0) from ${table}`);
    } catch {
      return null;
    }
    return statement.pluck().safeIntegers().get() as bigint;
  }
}

/** In Tenon's own inserts, the table spells such a column's values. */
function mayTakeDefault({ fallback, nullable }: ColumnModel): boolean {
  return fallback ? fallback.kind === 'sql' : nullable;
}

const SECONDS = '????-??-?? ??:??:??';
const MILLIS = '.[0-9][0-9][0-9]';
const IS_NUMBER = "typeof(v) in ('integer', 'real')";
const TIMESTAMP = `v glob '${SECONDS}' or ((v glob '${SECONDS}${MILLIS}' or v glob '${SECONDS}${MILLIS}[0-9][0-9][0-9]') and v not glob '*000')`;
const ISO = `v glob '${SECONDS.replace(' ', 'T')}${MILLIS}Z'`;

/** A condition that holds for a well-spelt value `v`. */
function ruleFor({ kind, options: { storedAs } }: ColumnType): string | undefined {
  if (storedAs === 'any') return undefined;
  switch (kind) {
    case 'timestamp':
      return storedAs === undefined ? TIMESTAMP : storedAs === 'iso' ? ISO : IS_NUMBER;
    case 'boolean':
      return storedAs === 'text' ? "v in ('true', 'false')" : `${IS_NUMBER} and v in (0, 1)`;
    case 'date':
      return "v glob '????-??-??'";
    case 'time':
      return "v glob '??:??:??' or v glob '??:??:??.*[1-9]'";
    case 'uuid':
      return "typeof(v) = 'text' and v = lower(v)";
    case 'decimal':
      return IS_NUMBER;
    default:
      return undefined;
  }
}

function advice({ kind }: ColumnType): string {
  if (kind === 'timestamp')
    return "Set { storedAs } to 'iso' for the text of toISOString(), to 'any' for other text, or to 'epoch-seconds' or 'epoch-ms' for numbers.";
  return kind === 'boolean'
    ? "Set { storedAs } to 'text' for true and false, or to 'any' for other text."
    : "Set { storedAs: 'any' }.";
}
