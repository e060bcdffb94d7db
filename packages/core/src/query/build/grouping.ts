import { QueryError } from '../../errors/errors.js';
import {
  childrenOf,
  flatJoins,
  holds,
  isAggregate,
  isWindow,
  nodesOf,
  sourcesOf,
  sourcesReadBy,
  subqueryOf,
} from '../../sql/inspect.js';
import { columnsOf } from '../../sql/nodes.js';
import { isSameNode } from '../../sql/same-node.js';
import type { Select, Source, SqlNode } from '../../sql/tree.js';
import { nameOf } from '../terms/operands.js';

/**
 * Checks that each value of a grouped select is one for the whole group. SQLite would otherwise take
 * it from any row. Returns the GROUP BY, with the columns that the given ones settle, as PostgreSQL needs.
 */
export function completeGrouping(select: Select): SqlNode[] | undefined {
  const groups = [...(select.groupBy ?? [])];
  const joins = flatJoins(select.joins);
  const own = new Set(sourcesOf(select));
  const isGrouped = (node: SqlNode): boolean => groups.some((group) => isSameNode(group, node));

  const isSettled = (node: SqlNode): boolean => {
    if (isGrouped(node)) return true;
    if (node.kind !== 'column') return false;
    const via = joins.find(({ source }) => source === node.source)?.via;
    const { key } = node.column.table.partOf ?? node.column.table;
    return (key.length > 0 && columnsOf(node.source, key).every(isGrouped)) || !!via?.every(isSettled);
  };
  const check = (node: SqlNode, isInSubquery: boolean): void => {
    // Raw SQL may hold an aggregate of its own.
    if (node.kind === 'fragment') return;
    if (isAggregate(node) && !isInSubquery) {
      checkOwnRows(node, own);
      return;
    }
    const isColumn = node.kind === 'column' || node.kind === 'output';
    // Inside a subquery, PostgreSQL recognises a grouped column but no grouped expression.
    if ((isColumn || !isInSubquery) && isGrouped(node)) return;
    if (isColumn && own.has(node.source)) {
      if (!isSettled(node)) {
        const fix = isInSubquery
          ? 'A subquery can use only columns in groupBy. Group first, and put the subquery in from(thatQuery).'
          : 'Add it to groupBy, or select only grouped values and aggregates such as max().';
        throw new QueryError(`A group can have several values of ${nameOf(node)}. ${fix}`);
      }
      groups.push(node);
    }
    for (const child of childrenOf(node)) check(child, isInSubquery);
    const subquery = subqueryOf(node);
    if (subquery) for (const inner of nodesOf(subquery)) check(inner, true);
  };
  for (const node of outputsOf(select)) check(node, false);
  // SQLite makes one group of all rows only for an aggregate among the selected columns.
  if (!select.groupBy && !select.columns.some(mayAggregate))
    throw new QueryError('With no groupBy, all rows are one group. Select an aggregate of it, such as count().');
  return groups.length > 0 ? groups : undefined;
}

/** SQL hands an aggregate over outer columns alone to the outer query, whose rows it would then merge into one. */
function checkOwnRows(aggregate: SqlNode, own: ReadonlySet<Source>): void {
  const read = sourcesReadBy(aggregate);
  const isOuter = (node: SqlNode): boolean => node.kind === 'column' || node.kind === 'output';
  if (read.some((source) => own.has(source)) || !holds(aggregate, isOuter)) return;
  throw new QueryError(
    "An aggregate in a subquery reads only the outer query's row. Move it out of the subquery, or use the subquery's own row.",
  );
}

/** Raw SQL may be an aggregate too. */
export function mayAggregate(column: SqlNode): boolean {
  return holds(column, (node) => isAggregate(node) || node.kind === 'fragment');
}

export function isAggregated({ columns, groupBy, having, orderBy }: Select): boolean {
  return (
    !!groupBy ||
    !!having ||
    columns.some((node) => holds(node, isAggregate)) ||
    !!orderBy?.some(({ node }) => holds(node, isAggregate))
  );
}

export function checkRowwise(node: SqlNode, clause: string): SqlNode {
  if (!holds(node, ({ kind }) => kind === 'aggregate')) return node;
  if (holds(node, isAggregate))
    throw new QueryError(`An aggregate cannot be used in ${clause}. To filter groups, use having().`);
  return checkNoWindow(node, clause);
}

export function checkNoWindow(node: SqlNode, clause: string): SqlNode {
  if (holds(node, isWindow))
    throw new QueryError(`A window function cannot be used in ${clause}. Select it, and filter from(thatQuery).`);
  return node;
}

function outputsOf({ columns, having, orderBy = [] }: Select): SqlNode[] {
  return [...columns, ...(having ? [having] : []), ...orderBy.map(({ node }) => node)];
}
