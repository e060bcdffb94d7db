import { QueryError } from '../../errors/errors.js';
import { holds, isWindow, nodesBehind, nodesOf, subqueryOf } from '../../sql/inspect.js';
import { normal, outputOf } from '../../sql/nodes.js';
import type { OrderTerm, Select, SqlNode } from '../../sql/tree.js';
import type { BuiltSelect } from '../build/build-select.js';
import { withTiesBroken } from '../build/derived-selects.js';

/** The select in a total order, with the values of that order as its last columns, and open to a WHERE on them. */
export function withSortValues(built: BuiltSelect): Select & { readonly orderBy: readonly OrderTerm[] } {
  if (!built.identity()) {
    throw new QueryError(
      'A cursor needs rows that a key or sortable values tell apart. Those of unionAll, recursive or raw SQL may be alike, and JSON, arrays and lists cannot be sorted. Add distinct() or groupBy over plain values, or use page().',
    );
  }
  const { select } = built;
  const terms = withTiesBroken(built).map((term) =>
    term.node.type?.options.storedAs === 'any' ? { ...term, node: normal(term.node) } : term,
  );
  if (terms.length === 0 || terms.some(({ node }) => isRandom(node, new Set()))) {
    throw new QueryError(
      'A cursor needs an order that lasts from one page to the next. Random order has none, and nor has a single total.',
    );
  }
  const columns = [...select.columns, ...terms.map(({ node }) => node)];
  if (!built.isAggregated && !columns.some((column) => holds(column, mayBeWindow)))
    return { ...select, columns, orderBy: terms };

  // A WHERE would change what the aggregates and windows see, so it goes outside them.
  const from = { body: { ...select, with: undefined, columns, orderBy: undefined } };
  const outputs = columns.map((column, i) => outputOf(from, i, column));
  return {
    with: select.with,
    columns: outputs,
    from,
    orderBy: terms.map((term, i) => ({ ...term, node: outputs[select.columns.length + i] })),
  };
}

/** Raw SQL is not parsed. Taking it for a window by mistake costs a subquery, and changes no result. */
function mayBeWindow(node: SqlNode): boolean {
  return isWindow(node) || spells(node, /\bover\s*\(/i);
}

/** Follows a value into the subqueries that compute it. `seen` ends the search in a recursive one. */
function isRandom(value: SqlNode, seen: Set<SqlNode>): boolean {
  if (seen.has(value)) return false;
  seen.add(value);
  return holds(
    value,
    (node) =>
      (node.kind === 'call' && node.name === 'random') ||
      spells(node, /\brandom\s*\(/i) ||
      originsOf(node).some((origin) => isRandom(origin, seen)),
  );
}

function originsOf(node: SqlNode): readonly SqlNode[] {
  if (node.kind === 'output') return nodesBehind(node);
  const subquery = subqueryOf(node);
  return subquery ? nodesOf(subquery) : [];
}

function spells(node: SqlNode, pattern: RegExp): boolean {
  return node.kind === 'fragment' && node.parts.some((part) => typeof part === 'string' && pattern.test(part));
}
