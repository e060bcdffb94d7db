/**
 * What Tenon's own packages need of core. Any of it may change in any release.
 *
 * @packageDocumentation
 */
export { LruCache } from './driver/lru-cache.js';
export { badOptions, type OptionKinds } from './errors/bad-options.js';
export { rejecting } from './errors/rejecting.js';
export { messageOf, NO_SUCH_NAME, suggest, unknownOptions } from './errors/wording.js';
export { peek } from './instances/guards.js';
export { awaitsValue } from './mapper/is-loaded.js';
export { columnIn, homeOf } from './metadata/hierarchy.js';
export {
  checkNameOf,
  type ForeignKeyModel,
  type IndexModel,
  labelOf,
  type Model,
  type NamedType,
  type UniqueModel,
} from './metadata/model.js';
export { checkCondition, domainCondition, generatedValue, indexDefinition } from './query/ddl-expressions.js';
export { inspectQuery, inspectValue, orderFirstBy, type ValueInfo } from './query/inspect.js';
export { statementNode } from './query/terms/sql-tag.js';
export { modelOf } from './session/connecting/connect.js';
export { currentScope, internalsOf, openScope } from './session/orm.js';
export { compileFragment } from './sql/compile.js';
export { compileCheck } from './sql/compile-check.js';
export { quoteAll, quoteTable as quoteType, textLiteral } from './sql/identifiers.js';
export { columnOf } from './sql/nodes.js';
export { insertHead, insertTail } from './sql/row-statements.js';
export { toHex } from './types/bytes.js';
export { expected } from './types/column-type.js';
export { decimalPattern } from './types/decimal.js';
export { identityOf } from './types/identity.js';
export { BASIC, resolveType } from './types/resolve-type.js';
export { zoneOffsets } from './types/zone-offset.js';
