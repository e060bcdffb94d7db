export { Column, type ColumnOptions, PrimaryKey, Version } from './decorators/columns.js';
export { Check, Entity, Index, Unique } from './decorators/entity.js';
export type { EntityDecorator, FieldDecorator } from './decorators/record.js';
export { ManyToMany, ManyToOne, OneToMany, OneToOne, type Relation } from './decorators/relations.js';
export type { Driver } from './driver/driver.js';
export type { StatementEvent } from './driver/driver-host.js';
export * from './errors/errors.js';
export { isLoaded } from './mapper/is-loaded.js';
export type {
  EntityClass,
  EntityOptions,
  ManyToManyOptions,
  ManyToOneOptions,
  OnDelete,
  OneToManyOptions,
  OneToOneOptions,
} from './metadata/declarations.js';
export { type NamingStrategy, snakeCase } from './metadata/naming.js';
export type { Key } from './query/entity-key.js';
export {
  and,
  type Condition,
  type ConditionLike,
  type Expression,
  type MatchOptions,
  not,
  type Operand,
  or,
} from './query/expression.js';
export type { Include, Loaded } from './query/include.js';
export type { Ordering } from './query/ordering.js';
export { from, type Query } from './query/query.js';
export { same } from './query/row.js';
export type { Collection, Example, Filter, Row } from './query/row-types.js';
export { type Sql, sql } from './query/sql-tag.js';
export { Repository, type RepositoryClass, repositoryFor } from './repository/repository.js';
export { type ConnectOptions, connect } from './session/connect.js';
export { Orm, type SessionOptions } from './session/orm.js';
export type { PendingEntity, Plugin } from './session/plugin.js';
export { Session } from './session/session.js';
export type { ColumnType, TypeName, TypeOptions } from './types/column-type.js';
export { arrayOf, defineType, enumOf, type TypeDefinition } from './types/derived-types.js';
export type { Change, PropertyChange } from './unit-of-work/describe-changes.js';
