import { QueryError } from '../errors/errors.js';
import type { EntityClass, RowCallback } from '../metadata/declarations.js';
import type { EntityModel, Model } from '../metadata/model.js';
import { COUNT_ROWS, logic, ONE, TRUE } from '../sql/nodes.js';
import type { Select } from '../sql/tree.js';
import { building, entityModel } from './build-context.js';
import { filterNode } from './filter.js';
import { type IncludeTree, resolveIncludes } from './include.js';
import { Ordering } from './ordering.js';
import { Place } from './place.js';
import { rowAt } from './row.js';

/** What a query has been told. Its callbacks run at each terminal call, against the model at hand. */
export interface QuerySpec {
  readonly entityClass: EntityClass;
  readonly filters: readonly unknown[];
  readonly orders: readonly RowCallback[];
  readonly includes: readonly unknown[];
  /** Wrapped, so that `limit(undefined)` differs from no call. */
  readonly limit: { readonly count: unknown } | undefined;
  readonly offset: { readonly count: unknown } | undefined;
  /** The call that refuses to run without a condition. */
  readonly narrowedFor: string | undefined;
}

export interface BuiltQuery {
  readonly entity: EntityModel;
  readonly select: Select;
  readonly include: IncludeTree;
}

export function emptySpec(entityClass: EntityClass): QuerySpec {
  return {
    entityClass,
    filters: [],
    orders: [],
    includes: [],
    limit: undefined,
    offset: undefined,
    narrowedFor: undefined,
  };
}

export function buildQuery(model: Model, spec: QuerySpec): BuiltQuery {
  const entity = entityModel(model, spec.entityClass);
  const place = new Place(entity);
  const select = building((): Select => {
    const where = logic(
      'and',
      spec.filters.map((filter) => filterNode(place, filter)),
    );
    if (where === TRUE && spec.narrowedFor) {
      throw new QueryError(
        `${spec.narrowedFor} has no condition, so it would match any ${entity.name}. Give it one, or use query().first().`,
      );
    }
    return {
      columns: place.columns(entity.table.columns),
      from: place.source,
      joins: place.joins,
      where: where === TRUE ? undefined : where,
      orderBy: spec.orders.flatMap((order) => {
        if (typeof order !== 'function')
          throw new QueryError('orderBy takes a callback, such as (b) => b.year.desc().');
        return Ordering.terms(order(rowAt(place)));
      }),
      limit: spec.limit && checkCount('limit', spec.limit.count),
      offset: spec.offset && checkCount('offset', spec.offset.count),
    };
  });
  return { entity, select, include: resolveIncludes(entity, spec.includes) };
}

export function atMost(select: Select, count: number): Select {
  return { ...select, limit: Math.min(select.limit ?? count, count) };
}

export function counting(select: Select): Select {
  const isWindowed = select.limit !== undefined || select.offset !== undefined;
  return isWindowed
    ? { columns: [COUNT_ROWS], from: { ...select, columns: [ONE], orderBy: [] } }
    : { ...select, columns: [COUNT_ROWS], orderBy: [] };
}

export function probing(select: Select): Select {
  return { ...atMost(select, 1), columns: [ONE], orderBy: [] };
}

function checkCount(clause: string, count: unknown): number {
  if (Number.isSafeInteger(count) && (count as number) >= 0) return count as number;
  throw new QueryError(`${clause} takes a whole number, 0 or more. Convert and check a value from a request first.`);
}
