import { QueryError } from '../../errors/errors.js';
import {
  childrenOf,
  flatJoins,
  holds,
  isAggregate,
  isSameNode,
  isWindow,
  nodesOf,
  subqueryOf,
} from '../../sql/inspect.js';
import { columnsOf } from '../../sql/nodes.js';
import type { Select, SqlNode } from '../../sql/tree.js';
import { nameOf } from '../terms/operands.js';

/**
 * Checks that each value of a grouped select is one for the whole group. SQLite would otherwise take
 * it from any row. Returns the GROUP BY, with the columns that the given ones settle, as PostgreSQL needs.
 */
export function completeGrouping(select: Select): SqlNode[] | undefined {
  const groups = [...(select.groupBy ?? [])];
  const joins = flatJoins(select.joins);
  const own = new Set([select.from, ...joins.map(({ source }) => source)]);
  const isGrouped = (node: SqlNode): boolean => groups.some((group) => isSameNode(group, node));

  const isSettled = (node: SqlNode): boolean => {
    if (isGrouped(node)) return true;
    if (node.kind !== 'column') return false;
    const via = joins.find(({ source }) => source === node.source)?.via;
    return columnsOf(node.source, node.column.table.key).every(isGrouped) || !!via?.every(isSettled);
  };
  const check = (node: SqlNode, isInSubquery: boolean): void => {
    // Raw SQL may hold an aggregate of its own.
    if (isGrouped(node) || node.kind === 'fragment' || (isAggregate(node) && !isInSubquery)) return;
    if ((node.kind === 'column' || node.kind === 'output') && own.has(node.source)) {
      if (!isSettled(node)) {
        throw new QueryError(
          `A group can have several values of ${nameOf(node)}. Add it to groupBy, or use an aggregate such as max().`,
        );
      }
      groups.push(node);
    }
    for (const child of childrenOf(node)) check(child, isInSubquery);
    const subquery = subqueryOf(node);
    if (subquery) for (const inner of nodesOf(subquery)) check(inner, true);
  };
  for (const node of outputsOf(select)) check(node, false);
  return groups.length > 0 ? groups : undefined;
}

export function isAggregated(select: Select): boolean {
  return !!select.groupBy || !!select.having || outputsOf(select).some((node) => holds(node, isAggregate));
}

export function checkRowwise(node: SqlNode, clause: string): SqlNode {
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
