import type { ColumnType } from 'tenon-orm';
import type { Dialect, TransactionMode } from 'tenon-orm/driver';
import type { Step } from './diff/step.js';
import type { MappedTable } from './model/mapped.js';
import type { DatabaseColumn, DatabaseSchema, DatabaseTable } from './model/schema.js';
import type { Spelling } from './model/spelling.js';
import type { Send } from './send.js';
import type { EngineName } from './sql/tokens.js';

/** All that differs between engines in reading and changing a schema. */
export interface Engine {
  readonly name: EngineName;
  /** For a transaction that introspects and probes. */
  readonly readingMode: TransactionMode;
  /** Reads the schemas that unqualified names reach, and the `others`. */
  introspect(send: Send, others: readonly string[]): Promise<Catalogue>;
  /** Whether a column that exists is as good as the one that Tenon would declare. */
  holds(column: DatabaseColumn, type: ColumnType, dialect: Dialect): boolean;
  /** The mapping of a table that exists, in the types which that table allows. */
  fit(found: DatabaseTable, wanted: MappedTable): MappedTable;
  readonly probes: Probes;
  /** The steps between two schemas, which share the very objects that stay as they are. */
  alter(from: DatabaseSchema, to: DatabaseSchema): Step[];
  readonly running: Running;
}

export interface Catalogue extends DatabaseSchema {
  readonly spelling: Spelling;
  /** Names that an enum or a domain cannot take, since they would mean another type. */
  readonly takenTypeNames: ReadonlySet<string>;
}

/** Statements that show how the engine understands some SQL. Two spellings of one thing give the same answer. */
export interface Probes {
  row(table: Pick<DatabaseTable, 'name' | 'schema' | 'columns'>, expressions: readonly string[]): string;
  value(expression: string, column: DatabaseColumn): string;
  type(sql: string): string;
  view(select: string): string;
  /** Gives null for a probe that the engine refuses. */
  ask(send: Send, probes: readonly string[]): Promise<(string | null)[]>;
}

/** What the runner needs. */
export interface Running {
  /** The quoted name that the history table has or would get, and whether it exists. */
  findHistory(send: Send, name: string): Promise<{ table: string; exists: boolean }>;
  /** Begins a transaction that no other runner has at the same time. False if one has it now. */
  tryBegin(send: Send): Promise<boolean>;
  /** Takes the lock that is held across transactions, and gives what frees it. It ends with the process too. */
  tryHold(send: Send): Promise<(() => Promise<unknown>) | undefined>;
  isInTransaction(send: Send): Promise<boolean>;
  /** Readies a connection, before any transaction, for a migration with this source. */
  prepare(send: Send, source: string): Promise<Watch>;
}

/** Looks after one migration. */
export interface Watch {
  /** Inside its transaction, before the first statement and after the last. */
  start(): Promise<void>;
  verify(): Promise<void>;
  before(sql: string): Promise<void>;
  /** Puts the connection back as it was, whatever happened. */
  end(): Promise<void>;
}
