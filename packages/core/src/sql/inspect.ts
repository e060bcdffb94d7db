import type { ColumnModel } from '../metadata/model.js';
import type { Body, ColumnNode, Join, OutputNode, Select, Source, SqlNode } from './tree.js';

const NO_NODES: readonly SqlNode[] = [];

/** The nodes directly under a node, apart from those of a subquery. */
export function childrenOf(node: SqlNode): readonly SqlNode[] {
  switch (node.kind) {
    case 'column':
    case 'value':
      return NO_NODES;
    case 'compare':
      return [node.left, node.right];
    case 'call':
      return node.args;
    case 'case':
      return [...node.conditions, ...node.results];
    case 'aggregate': {
      const { partitionBy = [], orderBy = [] } = node.window ?? {};
      return [...node.args, ...(node.filter ? [node.filter] : []), ...partitionBy, ...orderBy.map((term) => term.node)];
    }
    case 'fragment':
      return node.parts.filter((part) => typeof part !== 'string');
    default:
      return 'operands' in node ? node.operands : 'operand' in node ? [node.operand] : [];
  }
}

export function subqueryOf(node: SqlNode): Select | undefined {
  return node.kind === 'list' ? node.source.body : 'select' in node ? node.select : undefined;
}

/** The nodes of all the clauses of a body, and of the selects that it reads from. */
export function nodesOf(body: Body): SqlNode[] {
  const ctes = body.with?.flatMap((cte) => nodesOf(cte.body)) ?? [];
  if ('operator' in body) return [...nodesOf(body.left), ...nodesOf(body.right), ...ctes];
  const { columns, where, groupBy = [], having, orderBy = [] } = body;
  const joins = flatJoins(body.joins);
  const inner = sourcesOf(body).flatMap((source) =>
    'body' in source ? nodesOf(source.body) : 'raw' in source ? [source.raw] : 'table' in source ? [source.where] : [],
  );
  return [
    ...columns,
    where,
    ...groupBy,
    having,
    ...orderBy.map(({ node }) => node),
    ...joins.map(({ on }) => on),
    ...inner,
    ...ctes,
  ].filter((node) => node !== undefined);
}

/** The nodes directly under a node, and those of the clauses of its subquery. */
export function nodesUnder(node: SqlNode): readonly SqlNode[] {
  const subquery = subqueryOf(node);
  return subquery ? [...childrenOf(node), ...nodesOf(subquery)] : childrenOf(node);
}

export function flatJoins(joins: readonly Join[] = []): Join[] {
  return joins.flatMap((join) => [join, ...flatJoins(join.nested)]);
}

/** Whether a node, or any under it outside subqueries, passes the test. */
export function holds(node: SqlNode, test: (node: SqlNode) => boolean): boolean {
  if (test(node)) return true;
  // The commonest nodes need no list of their children.
  if (node.kind === 'column' || node.kind === 'value') return false;
  if (node.kind === 'compare') return holds(node.left, test) || holds(node.right, test);
  for (const child of childrenOf(node)) if (holds(child, test)) return true;
  return false;
}

/** The sources whose columns a node reads, inside its subqueries too. */
export function sourcesReadBy(node: SqlNode): Source[] {
  if (node.kind === 'column' || node.kind === 'output') return [node.source];
  return nodesUnder(node).flatMap(sourcesReadBy);
}

/** The table columns that a node reads, inside its subqueries too. */
export function columnsReadBy(node: SqlNode): ColumnNode[] {
  if (node.kind === 'column') return [node];
  return nodesUnder(node).flatMap(columnsReadBy);
}

/** The sources in the FROM clause of a select. */
export function sourcesOf({ from, joins }: Select): Source[] {
  return [from, ...flatJoins(joins).map(({ source }) => source)];
}

/** The outcome of a condition that is the same for every row by its very form, as `and()` and `notIn([])` are. */
export function constantOutcome(node: SqlNode): boolean | undefined {
  if (node.kind === 'not') {
    const inner = constantOutcome(node.operand);
    return inner === undefined ? undefined : !inner;
  }
  if (node.kind !== 'and' && node.kind !== 'or') return undefined;
  const deciding = node.kind === 'or';
  const outcomes = node.operands.map(constantOutcome);
  return outcomes.includes(deciding) ? deciding : outcomes.includes(undefined) ? undefined : !deciding;
}

export function isAggregate(node: SqlNode): boolean {
  return node.kind === 'aggregate' && !node.window;
}

export function isWindow(node: SqlNode): boolean {
  return node.kind === 'aggregate' && !!node.window;
}

/** What an output is inside its source: one node, or one for each side of a set. None for raw SQL. */
export function nodesBehind({ source, name }: OutputNode): SqlNode[] {
  const body = 'body' in source ? source.body : 'cte' in source ? source.cte.body : undefined;
  if (!body) return [];
  return ('operator' in body ? [body.left, body.right] : [body]).map(({ columns }) => columns[Number(name.slice(1))]);
}

/** The table columns that an output passes on unchanged. */
export function columnsBehind(output: OutputNode, seen: readonly Source[] = []): ColumnModel[] {
  if (seen.includes(output.source)) return [];
  return nodesBehind(output).flatMap((inner) =>
    inner.kind === 'column'
      ? [inner.column]
      : inner.kind === 'output'
        ? columnsBehind(inner, [...seen, output.source])
        : [],
  );
}
