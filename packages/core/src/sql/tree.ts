import type { ColumnModel, TableModel } from '../metadata/model.js';
import type { ColumnType, Stored } from '../types/column-type.js';

/** One use of a table in a statement. Its identity counts: the compiler gives each source an alias. */
export interface Source {
  readonly table: TableModel;
}

interface Typed {
  /** Unknown for raw SQL. */
  readonly type: ColumnType | undefined;
  readonly nullable: boolean;
}

export interface ColumnNode extends Typed {
  readonly kind: 'column';
  readonly source: Source;
  readonly column: ColumnModel;
}

export interface ValueNode extends Typed {
  readonly kind: 'value';
  readonly type: ColumnType;
  readonly value: Stored;
  /** True where no operand beside it tells the engine its type. */
  readonly standalone: boolean;
}

export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';

export interface CompareNode extends Typed {
  readonly kind: 'compare';
  readonly operator: Comparison | 'is distinct from';
  readonly left: SqlNode;
  readonly right: SqlNode;
}

export interface LogicNode extends Typed {
  readonly kind: 'and' | 'or';
  readonly operands: readonly SqlNode[];
}

export interface UnaryNode extends Typed {
  readonly kind: 'not' | 'is null' | 'is not null';
  readonly operand: SqlNode;
}

/** `(a, b) in (…)`. The list holds no null, and is not empty. */
export interface InListNode extends Typed {
  readonly kind: 'in list';
  readonly operands: readonly SqlNode[];
  /** One list of values for each operand. */
  readonly lists: readonly (readonly Stored[])[];
}

/** A LIKE pattern, in which a backslash escapes the next character. */
export interface MatchNode extends Typed {
  readonly kind: 'match';
  readonly operand: SqlNode;
  readonly pattern: string;
  readonly ignoreCase: boolean;
}

export interface SubqueryNode extends Typed {
  readonly kind: 'exists' | 'subquery';
  readonly select: Select;
}

/** SQL text, with nodes between its pieces. */
export interface FragmentNode extends Typed {
  readonly kind: 'fragment';
  readonly parts: readonly (string | SqlNode)[];
}

export type SqlNode =
  ColumnNode | ValueNode | CompareNode | LogicNode | UnaryNode | InListNode | MatchNode | SubqueryNode | FragmentNode;

export interface Join {
  readonly kind: 'inner' | 'left';
  readonly source: Source;
  readonly on: SqlNode;
}

export interface OrderTerm {
  readonly node: SqlNode;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface Select {
  readonly columns: readonly SqlNode[];
  /** A table, or a select whose rows are only counted. */
  readonly from: Source | Select;
  readonly joins?: readonly Join[];
  readonly where?: SqlNode;
  readonly orderBy?: readonly OrderTerm[];
  readonly limit?: number;
  readonly offset?: number;
}
