import { and, type Condition, from, inspectQuery, not, or, type Query, QueryError, SearchError } from 'tenon-orm';
import type { CheckedRequest, CheckedTest } from './check-request.js';
import { type AnyValue, conditionOn } from './conditions.js';
import type { BaseQuery } from './fields.js';
import type { Tree } from './request/request.js';

export type Item = Record<string, unknown>;

/** The same rows, in a query to which a condition can only take rows away. */
export function narrowable(query: BaseQuery): BaseQuery {
  const { isLimited, isMerged, hasJoins, hasSelect } = inspectQuery(query);
  if (!isLimited && !isMerged) return query;
  // A further condition would apply before the limit or the grouping, and so let other rows in.
  if (!hasJoins && !hasSelect) return from(query) as unknown as BaseQuery;
  throw new QueryError(
    "The base query of a search limits or groups its rows, which a request's conditions would change. Pass from(thatQuery), and define the fields over its results.",
  );
}

/** The base query with the request's conditions, order and selection. */
export function narrowed(
  base: BaseQuery,
  { select, where, tests, orderBy }: CheckedRequest,
): Query<unknown, Item, never[]> {
  const sorts = (...rows: never[]) =>
    [...orderBy].map(([field, direction]) => (field.value(...rows) as AnyValue)[direction]());
  const shaped = base
    .orderFirstBy(sorts)
    .select((...rows) => Object.fromEntries(select.map(({ name, value }) => [name, value(...rows) as AnyValue])));
  const passing = (tree: Tree<CheckedTest>): typeof shaped => shaped.where((...rows) => conditionOf(tree, rows));

  // An engine refuses a few values of the right type, such as a decimal that SQLite cannot hold exactly.
  const query = passing(where);
  if (tests.length === 0 || compiles(query) || !compiles(shaped)) return query;
  const refused = tests.filter((test) => !compiles(passing(test)));
  if (refused.length === 0) return query;
  throw new SearchError(
    refused.map(({ at: { path, position } }) => ({
      path,
      position,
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
