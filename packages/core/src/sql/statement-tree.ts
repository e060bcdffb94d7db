import type { ColumnModel, TableModel } from '../metadata/model.js';
import type { FragmentNode, SqlNode } from './tree.js';

/** One use of some rows in a statement. Its identity counts: the compiler gives each source an alias. */
export type Source = TableSource | { readonly body: Body } | { readonly cte: Cte } | { readonly raw: FragmentNode };

/** The rows of a mapped table. */
export interface TableSource {
  /** Under joined inheritance, the root's. */
  readonly table: TableModel;
  /** The rows that count. It reads this source alone, and holds before any join. */
  where?: SqlNode;
  /** Under joined inheritance: the parts that each of its rows has, and that a lock therefore covers. */
  certainParts?: readonly TableModel[];
}

/** A common table expression. A recursive one gets its body only after a source that names it exists. */
export interface Cte {
  /** What it selects. */
  body: Body;
  /** Whether `body` reads this very expression. */
  readonly recursive: boolean;
  /** Asks the engine to compute it once, and not to merge it into its readers. */
  readonly materialized?: boolean;
}

/** As in SQL. 'left', 'right' and 'full' are outer joins. */
export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'cross';

/** One more source of a select, with its condition. */
export interface Join {
  /** Decides which side's rows are kept where they have no match. */
  readonly kind: JoinKind;
  /** The right side. */
  readonly source: Source;
  /** Joins that happen first, in brackets with `source`. */
  readonly nested?: readonly Join[];
  /** Undefined for a cross join. */
  readonly on: SqlNode | undefined;
  /** For a to-one relation: the values that settle which row is joined. */
  readonly via?: readonly SqlNode[];
}

/** One item of an ORDER BY. */
export interface OrderTerm {
  /** What is sorted by. It passes through `Dialect.comparable`. */
  readonly node: SqlNode;
  /** Whether the greatest value comes first. */
  readonly descending: boolean;
  /** Always settled, since the engines' defaults differ. */
  readonly nullsFirst: boolean;
}

/** Locks the rows of a select's first source. */
export interface Lock {
  /** The words after FOR. */
  readonly mode: 'update' | 'no key update' | 'share';
  /** Absent where the statement waits for other transactions. */
  readonly wait?: 'skip locked' | 'nowait';
}

/** A SELECT, clause by clause. Only core compiles it. */
export interface Select {
  /** Each may read those before it. */
  readonly with?: readonly Cte[];
  /** Drops rows that equal an earlier one. */
  readonly distinct?: boolean;
  /** In the order of the result's arrays. */
  readonly columns: readonly SqlNode[];
  /** The first source, which a lock covers. */
  readonly from: Source;
  /** They apply from left to right. */
  readonly joins?: readonly Join[];
  /** Absent where every row passes. */
  readonly where?: SqlNode;
  /** Absent where rows are not grouped, or all form one group. */
  readonly groupBy?: readonly SqlNode[];
  /** The condition on groups. */
  readonly having?: SqlNode;
  /** A later term breaks the ties of an earlier one. */
  readonly orderBy?: readonly OrderTerm[];
  /** The most rows to give: 0 or more. */
  readonly limit?: number;
  /** How many rows to skip, with or without a limit. */
  readonly offset?: number;
  /** Written only where the dialect has row locks. */
  readonly lock?: Lock;
}

/** As in SQL. All but 'union all' drop repeated rows. */
export type SetOperator = 'union' | 'union all' | 'intersect' | 'except';

/** Two selects with the same columns, and a set operator between them. */
export interface Compound {
  /** Both sides may read these. */
  readonly with?: readonly Cte[];
  /** Decides which rows of the two sides are kept. */
  readonly operator: SetOperator;
  /** For 'except', the rows to keep. */
  readonly left: Select;
  /** For 'except', the rows to take away. */
  readonly right: Select;
}

/** Whatever gives rows inside another statement. */
export type Body = Select | Compound;

/** An UPDATE, or without `set` a DELETE. */
export interface BulkWrite {
  readonly with: readonly Cte[];
  readonly target: TableSource;
  readonly set: ReadonlyMap<ColumnModel, SqlNode> | undefined;
  /** For an UPDATE: other rows that `set` and `where` can use. */
  readonly from?: Source;
  readonly where: SqlNode | undefined;
  readonly returning: readonly ColumnModel[];
}
