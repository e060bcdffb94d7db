// What a driver implements, and what drivers, schema tools and plugins build on.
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
} from './driver/driver.js';
export type { DriverHost, ViolationReport } from './driver/driver-host.js';
export { LruCache } from './driver/lru-cache.js';
export { StaleStatementError } from './driver/stale-statement.js';
export { badOptions, type OptionKinds } from './errors/bad-options.js';
export { rejecting } from './errors/rejecting.js';
export { messageOf, suggest, unknownOptions } from './errors/wording.js';
export { peek } from './instances/guards.js';
export { awaitsValue } from './mapper/is-loaded.js';
export { columnIn, homeOf } from './metadata/hierarchy.js';
export * from './metadata/model.js';
export { checkCondition, domainCondition, generatedValue, indexDefinition } from './query/ddl-expressions.js';
export { statementNode } from './query/terms/sql-tag.js';
export { modelOf } from './session/connecting/connect.js';
export { currentScope, internalsOf, openScope } from './session/orm.js';
export { compileFragment, plainStatement } from './sql/compile.js';
export { compileCheck } from './sql/compile-check.js';
export type { Dialect, Reader, SchemaDialect, SqlWriter, Statement } from './sql/dialect.js';
export { quote, quoteAll, quoteTable, quoteText, textLiteral } from './sql/identifiers.js';
export { columnOf } from './sql/nodes.js';
export { insertHead, insertTail, rowStatement } from './sql/row-statements.js';
export type * from './sql/tree.js';
export { quoteType } from './sql/type-names.js';
export { toHex } from './types/bytes.js';
export {
  BadValue,
  type ColumnType,
  expected,
  type Kind,
  type Stored,
  type TypeName,
  type TypeOptions,
} from './types/column-type.js';
export { canonicalDecimal, decimalPattern } from './types/decimal.js';
export { type Identity, identityOf } from './types/identity.js';
export { canonicalJson } from './types/json.js';
export { BASIC, resolveType } from './types/resolve-type.js';
export { formatInstant, parseInstant } from './types/temporal.js';
