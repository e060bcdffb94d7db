// What a driver implements, and the parts that it can build on.
export type {
  Batch,
  Cursor,
  Database,
  Driver,
  Executor,
  Outcome,
  PoolFigures,
  PoolStatus,
  RawRow,
  Reservation,
  Transaction,
  TransactionMode,
  Writer,
} from './driver/driver.js';
export type { DriverHost, ViolationReport } from './driver/driver-host.js';
export { StaleStatementError } from './driver/stale-statement.js';
export type { ColumnModel, TableModel } from './metadata/model.js';
export { plainStatement } from './sql/compile.js';
export type { Dialect, Reader, SchemaDialect, SqlWriter, Statement } from './sql/dialect.js';
export { quote, quoteTable, quoteText } from './sql/identifiers.js';
export { type OnConflict, type RowWrite, rowStatement } from './sql/row-statements.js';
export type {
  AggregateName,
  AggregateNode,
  Body,
  CallNode,
  CaseNode,
  ColumnNode,
  CompareNode,
  Comparison,
  Compound,
  Cte,
  DatePart,
  EchoNode,
  FragmentNode,
  FunctionName,
  GroupNode,
  InListNode,
  Join,
  JoinKind,
  ListNode,
  Lock,
  MatchNode,
  OrderTerm,
  OutputNode,
  QuantifiedNode,
  Select,
  SetOperator,
  Source,
  SqlNode,
  SubqueryNode,
  TableSource,
  UnaryNode,
  ValueNode,
  Window,
} from './sql/tree.js';
export {
  BadValue,
  type ColumnType,
  type Kind,
  type Stored,
  type TypeName,
  type TypeOptions,
} from './types/column-type.js';
export { canonicalDecimal } from './types/decimal.js';
export { canonicalJson } from './types/json.js';
export { formatInstant, parseInstant } from './types/temporal.js';
