import { QueryError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import type { ColumnType } from '../types/column-type.js';
import { around } from './from.js';
import type { Order } from './rows/row-types.js';
import { specOfQuery, withClause } from './spec.js';
import { nodeOf, oneColumnOf } from './terms/operands.js';
import { Subquery } from './terms/term.js';

// For code that builds queries from descriptions, such as a search or a form.

export interface ValueInfo {
  /** For a list, that of each member. */
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Whether it is a subquery with a value for each of its rows. */
  readonly isList: boolean;
  /** Where it is a column as it stands. */
  readonly column:
    | { readonly entity: string; readonly property: string; readonly table: string; readonly name: string }
    | undefined;
}

/** Inside a query's callback: what sort of value an expression is, or what a subquery selects. */
export function inspectValue(value: unknown): ValueInfo {
  const isList = value instanceof Subquery;
  const node = isList ? oneColumnOf(value).select.columns[0] : nodeOf(value);
  if (!node)
    throw new QueryError(`Expected an expression, such as b.title or b.author.name, but got ${sortOf(value)}.`);
  if (!node.type) throw new QueryError("Raw SQL needs a type here. Give it one, as in sql`…`.as('text').");
  const column = node.kind === 'column' ? node.column : undefined;
  return {
    type: node.type,
    nullable: node.nullable,
    isList,
    column: column && {
      entity: column.entity?.name ?? '',
      property: column.label,
      table: column.table.name,
      name: column.name,
    },
  };
}

/** What a query has been told, as far as that decides what a further clause would mean. */
export interface QueryInfo {
  /** The name of the class that it starts from, if it starts from one. */
  readonly entity: string | undefined;
  readonly hasJoins: boolean;
  readonly hasSelect: boolean;
  readonly hasIncludes: boolean;
  /** Its `orderBy` callbacks in turn, for a query with the same rows to sort alike. */
  readonly orders: readonly ((...rows: never[]) => unknown)[];
  /** By `limit` or `offset`, which apply after any further `where`. */
  readonly isLimited: boolean;
  /** By `groupBy`, `having` or `distinct`. */
  readonly isMerged: boolean;
}

export function inspectQuery(query: Subquery): QueryInfo {
  const spec = specOfQuery(query, 'inspectQuery');
  const { source, joins, projection, limit, offset, groups, havings, isDistinct } = spec;
  return {
    entity: source.kind === 'entity' ? source.entityClass?.name : undefined,
    hasJoins: joins.length > 0,
    hasSelect: projection !== undefined,
    hasIncludes: spec.run.includes.length > 0,
    orders: spec.orders.map(({ given }) => given as QueryInfo['orders'][number]),
    isLimited: (limit ?? offset) !== undefined,
    isMerged: isDistinct || groups.length + havings.length > 0,
  };
}

/** As `orderBy`, but ahead of the earlier calls, which then only break its ties. */
export function orderFirstBy<Q extends Subquery>(query: Q, order: (...rows: never[]) => Order): Q {
  const spec = specOfQuery(query, 'orderFirstBy');
  const { orders } = withClause({ ...spec, orders: [] }, 'orders', order);
  return around(query, { ...spec, orders: [...orders, ...spec.orders] }) as Subquery as Q;
}
