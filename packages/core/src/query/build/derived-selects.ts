import { nodesOf, sourcesReadBy } from '../../sql/inspect.js';
import { COUNT_ROWS, ONE, outputOf } from '../../sql/nodes.js';
import { isSameNode } from '../../sql/same-node.js';
import type { OrderTerm, Select, SqlNode } from '../../sql/tree.js';
import { distinguishing } from '../shape.js';
import { isOrdered } from '../terms/operands.js';
import type { BuiltSelect } from './build-select.js';
import { mayAggregate } from './grouping.js';

// Selects that ask something else about the same rows.

export function atMost(select: Select, count: number): Select {
  return { ...select, limit: Math.min(select.limit ?? count, count) };
}

export function counting(select: Select): Select {
  const { groupBy, having, limit, offset, lock } = select;
  const rows = probing(select);
  const isPlain =
    rows.columns[0] === ONE && !(groupBy || having || lock) && limit === undefined && offset === undefined;
  return isPlain
    ? { ...rows, columns: [COUNT_ROWS] }
    : { with: select.with, columns: [COUNT_ROWS], from: { body: { ...rows, with: undefined } } };
}

/** The same number of rows, at the least cost. */
export function probing(select: Select): Select {
  const keepsColumns = select.distinct || (!select.groupBy && select.columns.some(mayAggregate));
  return withoutIdleJoins({
    ...select,
    columns: keepsColumns ? select.columns : [ONE],
    orderBy: select.lock ? select.orderBy : undefined,
  });
}

/** The same rows, with only some of their columns. */
export function narrowedTo(select: Select, columns: readonly SqlNode[]): Select {
  if (!select.distinct) return withoutIdleJoins({ ...select, columns });
  // A distinct select has to keep the columns that it is sorted by.
  const from = { body: select };
  return { columns: columns.map((column) => outputOf(from, select.columns.indexOf(column), column)), from };
}

/** A left join along a to-one relation neither adds nor drops a row, so it can go once nothing reads it. */
function withoutIdleJoins(select: Select): Select {
  let lean = select;
  for (const join of [...(select.joins ?? [])].reverse()) {
    if (join.kind !== 'left' || !join.via || join.nested) continue;
    const without = { ...lean, joins: lean.joins?.filter((other) => other !== join) };
    if (!nodesOf(without).some((node) => sourcesReadBy(node).includes(join.source))) lean = without;
  }
  return lean;
}

/** The order of a select, followed by what tells its rows apart, so that every engine gives one sequence. */
export function withTiesBroken({ select, shape, identity }: BuiltSelect): OrderTerm[] {
  const terms = [...(select.orderBy ?? [])];
  // In the direction of the last term, so that an index over all of them serves the whole order.
  const descending = terms.at(-1)?.descending ?? false;
  for (const node of identity() ?? distinguishing(shape)) {
    if (isOrdered(node) && !terms.some((term) => isSameNode(term.node, node)))
      terms.push({ node, descending, nullsFirst: descending });
  }
  return terms;
}
