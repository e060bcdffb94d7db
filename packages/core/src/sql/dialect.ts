import type { ColumnModel } from '../metadata/model.js';
import type { ColumnType, Stored } from '../types/column-type.js';
import type { AggregateNode, CallNode, InListNode, MatchNode, SqlNode, ValueNode } from './tree.js';

/** SQL that is ready to send. */
export interface Statement {
  /** With the dialect's placeholders, in the order of `parameters`. */
  readonly sql: string;
  /** In the form that the engine's client library takes. */
  readonly parameters: readonly unknown[];
  /** The type of each result column, where it is known. */
  readonly results: readonly (ColumnType | undefined)[];
  /** The columns whose values it compares or sorts, for an engine that must check their spelling first. */
  readonly compared: readonly ColumnModel[];
  /** The length of its longest list. A plan that suits a short list may not suit a long one. */
  readonly longestList: number;
  /** Only the first row is wanted, so the driver need not look for another. */
  readonly needsOneRow?: boolean;
  /** Asks the driver to stop the statement, where the engine can. */
  readonly signal?: AbortSignal;
}

/** What a dialect writes SQL with. Parameters are positional, so render in the order of the text. */
export interface SqlWriter {
  /** Renders a node, in brackets unless it is a single term. */
  operand(node: SqlNode): string;
  /** Renders a node that is about to be compared or sorted. */
  comparable(node: SqlNode): string;
  /** Renders the argument of a function, as `operand` does, and notes that its spelling matters. */
  argument(node: SqlNode): string;
  /** Binds a value in the client library's form, and returns its placeholder. */
  bind(parameter: unknown): string;
}

/** Turns what the client library returned, never null, into a stored value. Throws BadValue. */
export type Reader = (raw: unknown) => Stored;

/** All that differs between engines in SQL and in values. */
export interface Dialect {
  /** For tools that read the engine's catalogue. Core never looks at it. */
  readonly name: string;
  /** Whether an ascending sort puts nulls first, unless told otherwise. */
  readonly nullsSortFirst: boolean;
  /** The LIMIT that stands for none, before an OFFSET. */
  readonly noLimit: string;
  /** Whether a unique constraint can wait for COMMIT, so that rows may swap values. */
  readonly canDeferUniques: boolean;
  /** Whether it has ANY and ALL before a subquery. */
  readonly hasQuantifiers: boolean;
  /** Whether it has FOR UPDATE and FOR SHARE. Without them, a lock is left out of the SQL. */
  readonly hasRowLocks: boolean;
  /** What goes before a statement to get its plan, in the last column of each row. */
  readonly explain: string;
  /** Used to create and alter tables, and for the expressions of checks and indexes. */
  readonly schema: SchemaDialect;
  /** `position` counts from 1. */
  placeholder(position: number): string;
  /** Gives the function that reads a result column of this type. */
  reader(type: ColumnType): Reader;
  /** A stored value, never null, in the client library's form. Throws BadValue. */
  parameter(value: Stored, type: ColumnType): unknown;
  /** Adds to a placeholder what the engine needs to know its type. */
  typed(placeholder: string, node: ValueNode): string;
  /** A value as SQL text, for DDL, which takes no parameters. */
  literal(value: Stored, type: ColumnType): string;
  /**
   * Wraps SQL that would not compare or sort rightly as it stands. `other` is what it is compared with. The text is
   * kept for other values, so it must not depend on them.
   */
  comparable(sql: string, node: SqlNode, other?: SqlNode): string;
  /** Writes the whole condition. Bind each list as one parameter, so that no length meets a limit. */
  inList(node: InListNode, writer: SqlWriter): string;
  /** Writes the whole condition. It must heed case unless `ignoreCase`, whatever the engine's LIKE does. */
  match(node: MatchNode, writer: SqlWriter): string;
  /** The result must read as one term. */
  call(node: CallNode, writer: SqlWriter): string;
  /** `render` writes a function by name, with the node's arguments, each through `wrap`, its filter and window. */
  aggregate(node: AggregateNode, render: (name: string, wrap?: (argument: string) => string) => string): string;
  /** The one value, named c0, of a select that must fail if it has several rows. */
  single(select: string): string;
  /** An aggregate that packs rows into JSON with no loss. `order` renders an ORDER BY clause, or nothing. */
  pack(columns: readonly SqlNode[], order: () => string, writer: SqlWriter): string;
  /** Turns a member of a packed row, never null, into what the client library would have returned. */
  unpack(member: unknown, type: ColumnType): unknown;
}

/** What differs between engines in DDL. */
export interface SchemaDialect {
  /** True where the declaration of a generated key makes it the primary key as well. */
  readonly inlineGeneratedKey: boolean;
  /** A statement after which no other transaction changes the schema, where BEGIN does not see to that. */
  readonly lock?: string;
  /** The SQL type to declare, with its sizes, as in `numeric(10, 2)`. */
  columnType(type: ColumnType): string;
  /** What follows the table in a unique index over these terms, if a null is to equal another. */
  withEqualNulls(terms: readonly string[]): string;
  /** Where expressions in DDL are written differently from those in queries. */
  readonly expressions?: Partial<Pick<Dialect, 'call' | 'comparable' | 'literal' | 'match'>>;
  /** Where those of an index differ again. */
  readonly indexExpressions?: SchemaDialect['expressions'];
  /** Whether the engine has native enums and domains. */
  readonly hasNamedTypes: boolean;
}
