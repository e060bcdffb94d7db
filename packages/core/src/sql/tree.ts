import type { ColumnModel, TableModel } from '../metadata/model.js';
import type { ColumnType, Stored } from '../types/column-type.js';

/** One use of some rows in a statement. Its identity counts: the compiler gives each source an alias. */
export type Source = TableSource | { readonly body: Body } | { readonly cte: Cte } | { readonly raw: FragmentNode };

export interface TableSource {
  readonly table: TableModel;
  /** The rows that count. It reads this source alone, and holds before any join. */
  where?: SqlNode;
  /** Under joined inheritance: the parts that each of its rows has, and that a lock therefore covers. */
  certainParts?: readonly TableModel[];
}

/** A common table expression. A recursive one gets its body only after a source that names it exists. */
export interface Cte {
  body: Body;
  readonly recursive: boolean;
  readonly materialized?: boolean;
}

interface Typed {
  /** Unknown for raw SQL. */
  readonly type: ColumnType | undefined;
  readonly nullable: boolean;
  /** The program declared that it is never null. That is checked where it is read, and relied on nowhere. */
  readonly isRequired?: boolean;
}

export interface ColumnNode extends Typed {
  readonly kind: 'column';
  readonly source: Source;
  readonly column: ColumnModel;
}

/** A column of a source that is no table. A select names its columns c0, c1 and so on. */
export interface OutputNode extends Typed {
  readonly kind: 'output';
  readonly source: Source;
  readonly name: string;
}

export interface ValueNode extends Typed {
  readonly kind: 'value';
  readonly type: ColumnType;
  readonly value: Stored;
  /** True where no column beside it tells the engine its type. */
  readonly standalone: boolean;
}

/** A value exactly as the engine returned it, to be bound again. */
export interface EchoNode extends Typed {
  readonly kind: 'echo';
  readonly raw: unknown;
}

export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';

export interface CompareNode extends Typed {
  readonly kind: 'compare';
  readonly operator: Comparison | 'is distinct from';
  readonly left: SqlNode;
  readonly right: SqlNode;
}

export interface GroupNode extends Typed {
  readonly kind: 'and' | 'or' | 'tuple';
  readonly operands: readonly SqlNode[];
}

export interface UnaryNode extends Typed {
  readonly kind: 'not' | 'is null' | 'is not null' | 'is true';
  readonly operand: SqlNode;
}

/** `(a, b) in (…)`. The list holds no null, and is not empty. */
export interface InListNode extends Typed {
  readonly kind: 'in list';
  readonly operands: readonly SqlNode[];
  /** One list of values for each operand. */
  readonly lists: readonly (readonly Stored[])[];
}

/** `a > all (select …)`. With `= any`, which is IN, there may be several operands. */
export interface QuantifiedNode extends Typed {
  readonly kind: 'any' | 'all';
  readonly operator: Exclude<Comparison, '<>'>;
  readonly operands: readonly SqlNode[];
  readonly select: Select;
}

/** A LIKE pattern, in which a backslash escapes the next character. */
export interface MatchNode extends Typed {
  readonly kind: 'match';
  readonly operand: SqlNode;
  readonly pattern: string;
  readonly ignoreCase: boolean;
}

/** `subquery` is known to give at most one row. `single` has to fail if it gives more. */
export interface SubqueryNode extends Typed {
  readonly kind: 'exists' | 'subquery' | 'single';
  readonly select: Select;
}

/** The rows of a select as one JSON text: an array of arrays, each with the first `width` columns. */
export interface ListNode extends Typed {
  readonly kind: 'list';
  readonly source: { readonly body: Select };
  readonly width: number;
  /** Over the outputs of `source`. An aggregate need not keep the order of its input. */
  readonly orderBy: readonly OrderTerm[];
}

/** Each has one meaning, which every dialect must give it. */
export type FunctionName =
  | 'plus'
  | 'minus'
  | 'times'
  /** Null for a divisor of 0. A bigint is truncated, and a decimal rounded to `detail` places. */
  | 'divide'
  | 'modulo'
  | 'abs'
  /** A decimal, to `detail` places, with halves away from zero. */
  | 'round'
  | 'concat'
  | 'upper'
  | 'lower'
  | 'trim'
  | 'length'
  | 'replace'
  /** Counts from 1. A start below 1 is 1, and a negative length is 0. */
  | 'substring'
  | 'position'
  | 'coalesce'
  /** To the node's type. Towards a whole number it truncates, and text that does not fit is an error. */
  | 'cast'
  /** The {@link DatePart} in `detail`. A timestamp has its time zone as a second argument. */
  | 'date part'
  /** The second argument is a JSON array of keys and indexes. Null where there is nothing, or JSON's null. */
  | 'json path'
  /** A JSON string, number or boolean as the node's type, and null for any other. */
  | 'json value'
  | 'random'
  /** Its argument, spelt so that equal values are identical. */
  | 'normal'
  /** Its argument, with the widest SQL type of its kind. */
  | 'typed'
  /** Its argument, as a column of the node's type must hold it. */
  | 'store';

export type DatePart = 'year' | 'quarter' | 'month' | 'day' | 'dayOfWeek' | 'dayOfYear' | 'hour' | 'minute' | 'second';

export interface CallNode extends Typed {
  readonly kind: 'call';
  readonly type: ColumnType;
  readonly name: FunctionName;
  readonly args: readonly SqlNode[];
  /** Chosen by Tenon or checked by it, and so safe as SQL text. */
  readonly detail?: DatePart | number;
  /** For `store`: the column that is written. */
  readonly target?: ColumnModel;
}

export interface CaseNode extends Typed {
  readonly kind: 'case';
  readonly conditions: readonly SqlNode[];
  /** One for each condition, and then perhaps one for ELSE. */
  readonly results: readonly SqlNode[];
}

export type AggregateName =
  | 'count'
  | 'sum'
  | 'min'
  | 'max'
  | 'stddev_samp'
  | 'stddev_pop'
  | 'var_samp'
  | 'var_pop'
  | 'row_number'
  | 'rank'
  | 'dense_rank'
  | 'lag'
  | 'lead';

/** An aggregate or, with a window, a window function. */
export interface AggregateNode extends Typed {
  readonly kind: 'aggregate';
  readonly type: ColumnType;
  readonly name: AggregateName;
  readonly args: readonly SqlNode[];
  readonly distinct?: boolean;
  readonly filter?: SqlNode;
  readonly window?: Window;
}

export interface Window {
  readonly partitionBy: readonly SqlNode[];
  readonly orderBy: readonly OrderTerm[];
  /** How many rows before and after the current one count. Either may be infinite. */
  readonly frame: readonly [number, number] | undefined;
}

/** SQL text, with nodes between its pieces. */
export interface FragmentNode extends Typed {
  readonly kind: 'fragment';
  readonly parts: readonly (string | SqlNode)[];
  /** True for Tenon's own fragments that need no brackets. */
  readonly isTerm?: boolean;
}

export type SqlNode =
  | ColumnNode
  | OutputNode
  | ValueNode
  | EchoNode
  | CompareNode
  | GroupNode
  | UnaryNode
  | InListNode
  | QuantifiedNode
  | MatchNode
  | SubqueryNode
  | ListNode
  | CallNode
  | CaseNode
  | AggregateNode
  | FragmentNode;

export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'cross';

export interface Join {
  readonly kind: JoinKind;
  readonly source: Source;
  /** Joins that happen first, in brackets with `source`. */
  readonly nested?: readonly Join[];
  readonly on: SqlNode | undefined;
  /** For a to-one relation: the values that settle which row is joined. */
  readonly via?: readonly SqlNode[];
}

export interface OrderTerm {
  readonly node: SqlNode;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Locks the rows of a select's first source. */
export interface Lock {
  readonly mode: 'update' | 'no key update' | 'share';
  readonly wait?: 'skip locked' | 'nowait';
}

export interface Select {
  readonly with?: readonly Cte[];
  readonly distinct?: boolean;
  readonly columns: readonly SqlNode[];
  readonly from: Source;
  readonly joins?: readonly Join[];
  readonly where?: SqlNode;
  readonly groupBy?: readonly SqlNode[];
  readonly having?: SqlNode;
  readonly orderBy?: readonly OrderTerm[];
  readonly limit?: number;
  readonly offset?: number;
  readonly lock?: Lock;
}

export type SetOperator = 'union' | 'union all' | 'intersect' | 'except';

export interface Compound {
  readonly with?: readonly Cte[];
  readonly operator: SetOperator;
  readonly left: Select;
  readonly right: Select;
}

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
