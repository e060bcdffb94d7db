import type { TableModel } from '../metadata/model.js';
import type { Dialect, Statement } from '../sql/dialect.js';
import type { RowWrite } from '../sql/row-statements.js';
import type { Stored } from '../types/column-type.js';
import type { DriverHost } from './driver-host.js';

/** A row as the engine's client library returns it, in the order of the statement's columns. */
export type RawRow = unknown[];

/** Describes a database. `sqlite()` and `postgres()` return one, and `connect` opens it. */
export interface Driver {
  /** Without schemas, an entity's schema becomes part of its table's name. */
  readonly hasSchemas: boolean;
  /** Whether two tables, or two columns, are one if their names differ only in case. */
  readonly ignoresCase: boolean;
  /** What this engine cannot store of a table, each as a sentence with its subject and its fix. */
  review(table: TableModel): string[];
  /** The dialect as far as it is known without a connection. */
  readonly dialect: Dialect;
  /** Connects, once for each `connect`. It rejects with a ConnectionError where the database is out of reach. */
  open(host: DriverHost): Promise<Database>;
  /** Where opening would create a missing database: the driver that refuses to. */
  existing?(): Driver;
}

/** Every method of a driver rejects with one of Tenon's errors, never with the client library's own. */
export interface Executor {
  /** Runs a statement that Tenon built. The dialect's readers decode its rows. */
  query(statement: Statement): Promise<RawRow[]>;
  /** Runs the program's own SQL, and gives its rows as objects. */
  execute(statement: Statement): Promise<Record<string, unknown>[]>;
  /** Runs a statement that may write, and gives its rows for the dialect's readers. */
  run(statement: Statement): Promise<Outcome>;
  /** Starts a select whose rows are read as they are needed. It sees none of the writes that follow. */
  cursor(statement: Statement): Promise<Cursor>;
}

/** What `Executor.run` gives for one statement. */
export interface Outcome {
  /** Those of the result's columns, in their order. */
  readonly names: readonly string[];
  /** What it selected or returned. Empty for a write with no RETURNING. */
  readonly rows: RawRow[];
  /** The number of rows that were written. */
  readonly count: number;
}

/** One that a transaction started survives its commit, and must be closed before its rollback. */
export interface Cursor {
  /** Gives fewer than `count` rows only at the end. */
  read(count: number, signal?: AbortSignal): Promise<RawRow[]>;
  /** Where the cursor has a connection of its own: runs another select there, on the same snapshot. */
  readonly query?: Executor['query'];
  /** Gives up the rows that are left, and any connection that it holds. */
  close(): Promise<void>;
}

/** What BEGIN says about a transaction. */
export interface TransactionMode {
  /** Unless given, the database's default. SQLite's transactions are always serializable. */
  readonly isolation?: 'read committed' | 'repeatable read' | 'serializable';
  /** Every write is an error. On SQLite such a transaction does not keep writers waiting. */
  readonly readOnly?: boolean;
}

/** The connections to one server, at this moment. */
export interface PoolFigures {
  /** The most that the pool will open. Further calls wait. */
  readonly max: number;
  /** Lent out, or still connecting. */
  readonly inUse: number;
  /** Open, and free for the next call. */
  readonly idle: number;
  /** The calls that are waiting for a connection. */
  readonly waiting: number;
}

/** The connections to the primary server, and to each replica, at this moment. */
export interface PoolStatus extends PoolFigures {
  /** In the order in which they were listed. */
  readonly replicas: readonly (PoolFigures & { readonly isDown: boolean })[];
}

/** An open database. As an executor, it holds a connection for one statement. */
export interface Database extends Executor {
  /** The dialect for this server, which may know more than `Driver.dialect`. */
  readonly dialect: Dialect;
  /** The signal ends the wait for a connection. */
  begin(signal?: AbortSignal, mode?: TransactionMode): Promise<Transaction>;
  /** Runs reads that may lag behind the latest commit. Absent where the database has no replicas. */
  readonly replicas?: Pick<Executor, 'query' | 'cursor'>;
  /** Takes one connection for work that sends its own BEGIN and COMMIT, such as a migration. */
  reserve(): Promise<Reservation>;
  /** What `orm.poolStatus()` gives. It sends nothing. */
  status(): PoolStatus;
  /**
   * Updates or deletes one row and commits that, in one round trip, with the guarantees of a transaction.
   * An engine whose transactions cost next to nothing leaves it out.
   */
  readonly commitAlone?: Writer['write'];
  /** Rolls back the transactions that are open, and closes every connection. Later calls reject. */
  close(): Promise<void>;
}

/** One connection, kept from all other work until `release`. */
export interface Reservation extends Pick<Executor, 'execute'> {
  /** Rolls back what is open. Where the engine has a pool, it closes the connection, with its locks and settings. */
  release(): void;
}

/** Writes the batches of a flush or an upsert. */
export interface Writer {
  /**
   * Gives, for each row of the batch in its order, the returned columns, or undefined if it met no row. With
   * `onConflict` the order is free, and the rows that were left alone may be missing.
   */
  write(batch: Batch): Promise<(RawRow | undefined)[]>;
}

/** Holds one connection until `commit` or `rollback`, each of which gives it up whatever happens. */
export interface Transaction extends Executor, Writer {
  /** Rejects with a CommitUnknownError where it cannot tell whether the work was stored. */
  commit(): Promise<void>;
  /** Undoes all the work since `begin`. The transaction's cursors are closed by then. */
  rollback(): Promise<void>;
}

/** The same write for many rows of one table. The rows do not depend on each other. */
export interface Batch extends RowWrite {
  /** For each row, the values of `set` and then those of `match`. */
  readonly rows: readonly (readonly Stored[])[];
  /** For an update: the keys of rows to lock first, in key order, on an engine that has row locks. */
  readonly lock: readonly (readonly Stored[])[];
}
