import BetterSqlite3 from 'better-sqlite3';
import type { Batch, DriverHost, Outcome, RawRow, Statement, TableModel } from 'tenon-orm/driver';
import { LruCache } from 'tenon-orm/internal';
import { closed, isBusy, translate } from '../errors.js';
import { registerFunctions } from '../functions/register.js';
import type { SqliteOptions } from '../options.js';
import { type PreparedWrite, prepareWrite, shapeOf } from '../writes/write-batch.js';
import { RowIterator } from './cursor.js';
import { applyPragmas } from './pragmas.js';
import { Prepared } from './prepared.js';
import { SpellingCheck } from './spelling-check.js';

/** One connection. Its calls are synchronous, and never wait for a lock: they throw a BusyError. */
export class Connection {
  readonly #database: BetterSqlite3.Database;
  readonly #host: DriverHost;
  readonly #statements: LruCache<string, Prepared>;
  readonly #writes: LruCache<string, PreparedWrite>;
  readonly #spelling: SpellingCheck;
  readonly #iterators = new Set<RowIterator>();

  constructor(path: string, { pragmas, readonly = false, statementCacheSize = 500 }: SqliteOptions, host: DriverHost) {
    const database = new BetterSqlite3(path, { timeout: 0, readonly });
    try {
      applyPragmas(database, pragmas ?? {});
      registerFunctions(database);
    } catch (error) {
      database.close();
      throw error;
    }
    this.#database = database;
    this.#host = host;
    this.#statements = new LruCache(statementCacheSize);
    this.#writes = new LruCache(statementCacheSize);
    this.#spelling = new SpellingCheck(database);
  }

  get isInTransaction(): boolean {
    return this.#database.inTransaction;
  }

  get isInMemory(): boolean {
    return this.#database.memory;
  }

  /** Whether readers and a writer can be at work together. */
  get isInWalMode(): boolean {
    try {
      const [mode] = this.#prepare('select journal_mode from pragma_journal_mode').statement.get() as RawRow;
      return mode === 'wal';
    } catch (cause) {
      throw translate(cause, this.#host);
    }
  }

  /** Makes every write an error, or ends that. Returns how it was before. */
  refuseWrites(refuses: boolean): boolean {
    const was = this.#database.pragma('query_only', { simple: true }) === 1;
    this.#database.pragma(`query_only = ${refuses}`);
    return was;
  }

  query({ sql, parameters, results, compared, needsOneRow }: Statement): RawRow[] {
    return this.#reported(sql, parameters, undefined, () => {
      const prepared = this.#prepare(sql);
      if (results.length === 0) {
        this.#drain();
        prepared.statement.run(...parameters);
        return [];
      }
      this.#spelling.check(compared);
      const statement = prepared.giving(needsBigints(results));
      if (!needsOneRow) return statement.all(...parameters) as RawRow[];
      const row = statement.get(...parameters) as RawRow | undefined;
      return row ? [row] : [];
    });
  }

  execute({ sql, parameters }: Statement): Record<string, unknown>[] {
    return this.#reported(sql, parameters, undefined, () => {
      const statement = this.#prepareDirect(sql);
      if (!statement.reader) {
        statement.run(parameters);
        return [];
      }
      // The objects that better-sqlite3 makes would lose a column named __proto__.
      const rows = statement.all(parameters) as RawRow[];
      const columns = statement.columns();
      return rows.map((row) => Object.fromEntries(columns.map(({ name }, i) => [name, narrowed(row[i])])));
    });
  }

  run({ sql, parameters, compared }: Statement): Outcome {
    return this.#reported(sql, parameters, undefined, () => {
      const statement = this.#prepareDirect(sql);
      this.#spelling.check(compared);
      if (!statement.reader) return { names: [], rows: [], count: statement.run(parameters).changes };
      const rows = statement.all(parameters) as RawRow[];
      return { names: statement.columns().map(({ name }) => name), rows, count: rows.length };
    });
  }

  iterate({ sql, parameters, results, compared }: Statement): Pick<RowIterator, 'read' | 'close'> {
    const iterator = this.#reported(sql, parameters, undefined, () => {
      // Not from the cache, since a statement that is being stepped through can serve nobody else.
      const statement = this.#prepareAfresh(sql).giving(needsBigints(results));
      this.#spelling.check(compared);
      return new RowIterator(statement.iterate(parameters), this.#iterators);
    });
    return {
      read: (count) => {
        try {
          return iterator.read(count);
        } catch (cause) {
          throw translate(cause, this.#host);
        }
      },
      close: () => iterator.close(),
    };
  }

  /** Whether the SQL is a SELECT that this connection can run. */
  canRead(sql: string): boolean {
    try {
      return /^\s*(?:select|with|values)\b/i.test(sql) && this.#prepare(sql).statement.readonly;
    } catch {
      return false;
    }
  }

  write(batch: Batch): (RawRow | undefined)[] {
    const shape = shapeOf(batch);
    let write = this.#writes.get(shape);
    if (!write) {
      write = prepareWrite(this.#database, batch, this.#host);
      this.#writes.set(shape, write);
    }
    const { sql, run } = write;
    return this.#reported(sql, batch.rows, batch.table, () => {
      this.#drain();
      this.#spelling.check(batch.match);
      return run(batch.rows);
    });
  }

  close(): void {
    for (const iterator of this.#iterators) iterator.close(closed());
    this.#database.close();
  }

  #drain(): void {
    for (const iterator of this.#iterators) iterator.drain();
  }

  #prepareDirect(sql: string): BetterSqlite3.Statement {
    if (sql.startsWith('explain ')) return this.#prepareExplain(sql).giving(true);
    // Many pragmas act when they are prepared, not when they are run.
    const statement = (/\bpragma\b/i.test(sql) ? this.#prepareAfresh(sql) : this.#prepare(sql)).giving(true);
    if (!statement.readonly || !statement.reader) this.#drain();
    if (!statement.readonly) this.#spelling.noteDirectWrite();
    return statement;
  }

  /** An EXPLAIN reads no table, so it would never notice that another connection has changed the schema. */
  #prepareExplain(sql: string): Prepared {
    this.#prepare('select 1 from sqlite_schema limit 1').statement.get();
    return this.#prepareAfresh(sql);
  }

  #prepare(sql: string): Prepared {
    const known = this.#statements.get(sql);
    if (known) return known;
    if (sql.startsWith('explain ')) return this.#prepareExplain(sql);
    const prepared = this.#prepareAfresh(sql);
    this.#statements.set(sql, prepared);
    return prepared;
  }

  #prepareAfresh(sql: string): Prepared {
    return new Prepared(this.#database.prepare(sql));
  }

  #reported<R>(sql: string, parameters: readonly unknown[], table: TableModel | undefined, run: () => R): R {
    const startedAt = this.#host.now();
    let result: R;
    try {
      result = run();
    } catch (cause) {
      const error = translate(cause, this.#host, table);
      // A statement that met a lock has not run, and will be tried again.
      if (!isBusy(cause)) this.#host.report(sql, parameters, startedAt, error);
      throw error;
    }
    this.#host.report(sql, parameters, startedAt);
    return result;
  }
}

/** Bigints are slow, so integers come as those only where one may be too large for a number. */
function needsBigints(results: Statement['results']): boolean {
  return results.some((type) => (type?.kind ?? 'bigint') === 'bigint');
}

/** An integer is a number where that is exact, and a bigint beyond. */
function narrowed(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
