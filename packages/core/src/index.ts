export {
  Column,
  type ColumnOptions,
  CreatedAt,
  DeletedAt,
  Embedded,
  Formula,
  PrimaryKey,
  type TimeOptions,
  UpdatedAt,
  Version,
} from './decorators/columns.js';
export {
  Check,
  Entity,
  type EntityOptions,
  Index,
  type IndexOptions,
  Unique,
  type UniqueOptions,
} from './decorators/entity.js';
export { AfterLoad, BeforeInsert, BeforeRemove, BeforeUpdate } from './decorators/hooks.js';
export type { EntityDecorator, FieldDecorator, HookDecorator } from './decorators/record.js';
export {
  type CollectionOptions,
  ManyToMany,
  type ManyToManyOptions,
  ManyToOne,
  OneToMany,
  type OneToManyOptions,
  OneToOne,
  type Relation,
} from './decorators/relations.js';
export type { Driver, PoolFigures, PoolStatus } from './driver/driver.js';
export type { FlushReport, StatementReport, TransactionReport } from './driver/reports.js';
export {
  CancelledError,
  CheckViolationError,
  CommitUnknownError,
  ConnectionError,
  ConstraintError,
  DatabaseError,
  DataError,
  type ErrorCode,
  ForeignKeyViolationError,
  LockError,
  MappingError,
  MigrationError,
  NotFoundError,
  NotLoadedError,
  NotNullViolationError,
  OptimisticLockError,
  QueryError,
  SearchError,
  type SearchProblem,
  SerializationError,
  SessionError,
  TenonError,
  UniqueViolationError,
  ValidationError,
  type ValidationIssue,
  type Violation,
} from './errors/errors.js';
export { isLoaded } from './mapper/is-loaded.js';
export type { EntityClass } from './metadata/declarations.js';
export type { ColumnMetadata, EntityMetadata, RelationMetadata } from './metadata/describe-entity.js';
export { type NamingStrategy, snakeCase } from './metadata/naming.js';
export type {
  Container,
  EmbeddedOptions,
  ManyToOneOptions,
  OnDelete,
  OneToOneOptions,
  PrimaryKeyOptions,
  RemovalOptions,
} from './metadata/options.js';
export type { LockOptions } from './query/clauses.js';
export type { Key } from './query/entity-key.js';
export { cte, from, type OtherTable, recursive } from './query/from.js';
export type { Include, IncludeOptions, KnownIn, Loaded } from './query/include.js';
export type { MergeData } from './query/merge-data.js';
export type { CursorPage, CursorRequest } from './query/paging/cursor-page.js';
export type { Page, PageRequest } from './query/paging/numbered-page.js';
export type { Assignments, Query, QueryOver } from './query/query.js';
export { type Columns, field, omit } from './query/rows/by-name.js';
export { ofType, same } from './query/rows/row.js';
export type {
  Collection,
  EqualityFilter,
  Filter,
  Grouping,
  Order,
  Projection,
  PropertyName,
  RelatedRow,
  Row,
  RowOf,
  RowTag,
  Selected,
} from './query/rows/row-types.js';
export type {
  AggregateOptions,
  FrameOptions,
  ShiftOptions,
  SpreadOptions,
  WindowOptions,
} from './query/terms/aggregates.js';
export { type Case, caseOf, caseWhen } from './query/terms/case.js';
export type { Quantified } from './query/terms/comparisons.js';
export type { Condition, ConditionLike, Expression } from './query/terms/expression.js';
export {
  all,
  and,
  any,
  coalesce,
  concat,
  count,
  denseRank,
  exists,
  literal,
  not,
  or,
  random,
  rank,
  rowNumber,
} from './query/terms/functions.js';
export type { Operand } from './query/terms/operand-types.js';
export type { Ordering, OrderOptions } from './query/terms/ordering.js';
export { type DeclaredColumns, type DeclaredRow, type Sql, type SqlTag, sql } from './query/terms/sql-tag.js';
export type { Subquery, Typed } from './query/terms/term.js';
export type { MatchOptions } from './query/terms/text.js';
export type { SessionContext } from './query/visibility.js';
export { type Walked, walk } from './query/walk.js';
export { Repository, type RepositoryClass, repositoryFor, type SessionSource } from './repository/repository.js';
export { type ConnectOptions, connect } from './session/connecting/connect.js';
export type { Referrer } from './session/loading/referrers.js';
export { Orm } from './session/orm.js';
export type { FlushEvent, HookEvent, PendingEntity, Plugin } from './session/plugin.js';
export { type JsonForm, type Serialized, serialize } from './session/serialize.js';
export { Session } from './session/session.js';
export type { SessionOptions } from './session/session-options.js';
export type { TransactionOptions } from './session/transactions/run-transaction.js';
export type { UpsertOptions, UpsertRow } from './session/upsert/plan-upsert.js';
export type { DatePart } from './sql/tree.js';
export type { ColumnType, TypeName, TypeOptions, TypeSpec } from './types/column-type.js';
export { arrayOf, defineType, enumOf, type TypeDefinition } from './types/derived-types.js';
export type { Change, PropertyChange } from './unit-of-work/describe-changes.js';
export type { RemoveOptions } from './unit-of-work/tracker.js';
