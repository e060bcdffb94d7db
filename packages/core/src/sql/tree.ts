import type { ColumnModel } from '../metadata/model.js';
import type { ColumnType, Stored } from '../types/column-type.js';
import type { OrderTerm, Select, Source } from './statement-tree.js';

export type * from './statement-tree.js';

interface Typed {
  /** Unknown for raw SQL. */
  readonly type: ColumnType | undefined;
  /** False only where it can never be null. */
  readonly nullable: boolean;
  /** The program declared that it is never null. That is checked where it is read, and relied on nowhere. */
  readonly isRequired?: boolean;
}

/** A mapped column of a table. */
export interface ColumnNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'column';
  /** The use of the table that it is read from, which gives its alias. */
  readonly source: Source;
  /** Tells its name, and how its values are spelt. */
  readonly column: ColumnModel;
}

/** A column of a source that is no table. A select names its columns c0, c1 and so on. */
export interface OutputNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'output';
  /** The subquery, common table expression or raw SQL that gives it. */
  readonly source: Source;
  /** Unquoted. */
  readonly name: string;
}

/** A value to bind. It never becomes SQL text, except in DDL. */
export interface ValueNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'value';
  /** Decides how `Dialect.parameter` converts it. */
  readonly type: ColumnType;
  /** In the stored form, which may be null. */
  readonly value: Stored;
  /** True where no column beside it tells the engine its type. */
  readonly standalone: boolean;
}

/** A value exactly as the engine returned it, to be bound again. */
export interface EchoNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'echo';
  /** In the client library's form already, so no dialect converts it. */
  readonly raw: unknown;
}

/** The operators that order or equate two values. Each gives null where a side is null. */
export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** `left operator right`. Both sides pass through `Dialect.comparable`. */
export interface CompareNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'compare';
  /** Only 'is distinct from' takes null for a value like any other. */
  readonly operator: Comparison | 'is distinct from';
  /** Written before the operator. */
  readonly left: SqlNode;
  /** Written after the operator. */
  readonly right: SqlNode;
}

/** Conditions that are joined by AND or OR, or the values of a row in brackets. */
export interface GroupNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'and' | 'or' | 'tuple';
  /** In the order in which they are written. */
  readonly operands: readonly SqlNode[];
}

/** NOT before a node, or a test after it. */
export interface UnaryNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'not' | 'is null' | 'is not null' | 'is true';
  /** A condition, for 'not' and 'is true'. */
  readonly operand: SqlNode;
}

/** `(a, b) in (…)`. The list holds no null, and is not empty. */
export interface InListNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'in list';
  /** What is looked for: one value, or the parts of a composite key. */
  readonly operands: readonly SqlNode[];
  /** One list of values for each operand. */
  readonly lists: readonly (readonly Stored[])[];
}

/** `a > all (select …)`. With `= any`, which is IN, there may be several operands. */
export interface QuantifiedNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'any' | 'all';
  /** Never `<>`, which is written as the negation of `=`. */
  readonly operator: Exclude<Comparison, '<>'>;
  /** The left side. */
  readonly operands: readonly SqlNode[];
  /** Has one column for each operand. */
  readonly select: Select;
}

/** A LIKE pattern, in which a backslash escapes the next character. */
export interface MatchNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'match';
  /** The text that is tested. */
  readonly operand: SqlNode;
  /** It comes from the program, so bind it. */
  readonly pattern: string;
  /** Treats upper and lower case alike, beyond ASCII too. */
  readonly ignoreCase: boolean;
}

/** `subquery` is known to give at most one row. `single` has to fail if it gives more. */
export interface SubqueryNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'exists' | 'subquery' | 'single';
  /** It may read the sources of the selects around it. */
  readonly select: Select;
}

/** The rows of a select as one JSON text: an array of arrays, each with the first `width` columns. */
export interface ListNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'list';
  /** The select whose rows are packed. */
  readonly source: { readonly body: Select };
  /** Any further columns are there only to sort by. */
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

/** A field that `datePart` reads. Months and days count from 1, and Monday is day 1 of the week. */
export type DatePart = 'year' | 'quarter' | 'month' | 'day' | 'dayOfWeek' | 'dayOfYear' | 'hour' | 'minute' | 'second';

/** A function or an arithmetic operator, which `Dialect.call` writes. */
export interface CallNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'call';
  /** That of the result. */
  readonly type: ColumnType;
  /** Tenon's name for it, and no engine's. */
  readonly name: FunctionName;
  /** Write each with `SqlWriter.argument`. */
  readonly args: readonly SqlNode[];
  /** Chosen by Tenon or checked by it, and so safe as SQL text. */
  readonly detail?: DatePart | number;
  /** For `store`: the column that is written. */
  readonly target?: ColumnModel;
}

/** A searched CASE. With no ELSE it is null where no condition holds. */
export interface CaseNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'case';
  /** The first that holds picks its result. */
  readonly conditions: readonly SqlNode[];
  /** One for each condition, and then perhaps one for ELSE. */
  readonly results: readonly SqlNode[];
}

/** The aggregates and window functions, by their names in standard SQL. An average is a sum over a count. */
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
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'aggregate';
  /** That of the result. */
  readonly type: ColumnType;
  /** A dialect may render another function that does the same. */
  readonly name: AggregateName;
  /** Empty for `count(*)` and for the functions that number rows. */
  readonly args: readonly SqlNode[];
  /** Each value counts once. */
  readonly distinct?: boolean;
  /** The condition of FILTER (WHERE …). */
  readonly filter?: SqlNode;
  /** What follows OVER. Absent where it aggregates a group. */
  readonly window?: Window;
}

/** The rows that a window function sees beside each row. */
export interface Window {
  /** Empty where all rows share one window. */
  readonly partitionBy: readonly SqlNode[];
  /** Empty where the order does not matter. */
  readonly orderBy: readonly OrderTerm[];
  /** How many rows before and after the current one count. Either may be infinite. */
  readonly frame: readonly [number, number] | undefined;
}

/** SQL text, with nodes between its pieces. */
export interface FragmentNode extends Typed {
  /** Narrows a `SqlNode` to this interface. */
  readonly kind: 'fragment';
  /** A string is written as it stands. */
  readonly parts: readonly (string | SqlNode)[];
  /** True for Tenon's own fragments that need no brackets. */
  readonly isTerm?: boolean;
}

/** Any expression in a statement. Core writes most kinds, and hands a dialect those that differ between engines. */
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
