import { and, type Condition, from, not, or, type Query, QueryError, SearchError } from 'tenon-orm';
import { inspectQuery, orderFirstBy } from 'tenon-orm/internal';
import type { CheckedRequest, CheckedTest } from './check-request.js';
import { type AnyValue, conditionOn } from './conditions.js';
import type { BaseQuery } from './fields.js';
import type { Tree } from './request/request.js';

export type Item = Record<string, unknown>;

/** The same rows, in a query to which a condition can only take rows away. */
export function narrowable(query: BaseQuery): BaseQuery {
  const { isLimited, isMerged, hasJoins, hasSelect, hasIncludes, orders } = infoOf(query);
  if (hasIncludes)
    throw new QueryError(
      'A search gives its fields, and no entities. Remove include() from the base query, and add a field for each related value.',
    );
  if (!isLimited && !isMerged) return query;
  // A further condition would apply before the limit or the grouping, and so let other rows in.
  if (!hasJoins && !hasSelect) {
    // The order of groups may rest on aggregates, which mean nothing outside them.
    const around = from(query) as unknown as BaseQuery;
    return isMerged ? around : orders.reduce((sorted, order) => sorted.orderBy(order as () => never), around);
  }
  throw new QueryError(
    "The base query of a search limits or groups its rows, which a request's conditions would change. Pass from(thatQuery), and define the fields over its results.",
  );
}

function infoOf(query: BaseQuery): ReturnType<typeof inspectQuery> {
  try {
    return inspectQuery(query);
  } catch {
    throw new QueryError(
      'A search runs inside a query, such as session.query(Book). Pass that first, and then the request.',
    );
  }
}

/** The base query with the request's conditions, order and selection. */
export function narrowed(
  base: BaseQuery,
  { select, where, tests, orderBy }: CheckedRequest,
): Query<unknown, Item, never[]> {
  const sorts = (...rows: never[]) =>
    [...orderBy].map(([field, direction]) => (field.value(...rows) as AnyValue)[direction]());
  const shaped = orderFirstBy(base, sorts).select((...rows) =>
    Object.fromEntries(select.map(({ name, value }) => [name, value(...rows) as AnyValue])),
  );
  const passing = (tree: Tree<CheckedTest>): typeof shaped => shaped.where((...rows) => conditionOf(tree, rows));

  // An engine refuses a few values of the right type, such as a decimal that SQLite cannot hold exactly.
  const query = passing(where);
  if (tests.length === 0 || compiles(query) || !compiles(shaped)) return query;
  // A field that fails with no value at all is the programmer's mistake, and keeps its own error.
  const refused = tests.filter(
    (test) => !compiles(passing(test)) && compiles(passing({ ...test, op: 'isNull', values: [] })),
  );
  if (refused.length === 0) return query;
  throw new SearchError(
    refused.map(({ at: { path, position } }) => ({
      path,
      ...(position !== undefined && { position }),
      message: 'The value is beyond what this field can hold. Use fewer digits.',
    })),
  );
}

function conditionOf(tree: Tree<CheckedTest>, rows: never[]): Condition {
  if (tree.kind === 'test') return conditionOn(tree.field.value(...rows), tree.field.isList, tree);
  if (tree.kind === 'not') return not(conditionOf(tree.part, rows));
  return (tree.kind === 'and' ? and : or)(...tree.parts.map((part) => conditionOf(part, rows)));
}

function compiles(query: Pick<BaseQuery, 'toSql'>): boolean {
  try {
    query.toSql();
    return true;
  } catch (error) {
    if (error instanceof QueryError) return false;
    throw error;
  }
}
