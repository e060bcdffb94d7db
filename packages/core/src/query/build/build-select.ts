import { QueryError } from '../../errors/errors.js';
import { childrenOf, constantOutcome, subqueryOf } from '../../sql/inspect.js';
import { logic, normal, TRUE } from '../../sql/nodes.js';
import { isSameNode } from '../../sql/same-node.js';
import type { Cte, Join, OrderTerm, Select, SqlNode } from '../../sql/tree.js';
import { filterNode } from '../rows/filter.js';
import { groupingNodes } from '../rows/grouping-nodes.js';
import { distinguishing, leavesOf, mapLeaves, type Shape } from '../shape.js';
import { type Clause, PLAIN_RUN, type QuerySpec } from '../spec.js';
import { checkCount, isOrdered, nameOf } from '../terms/operands.js';
import { Ordering } from '../terms/ordering.js';
import type { BuiltSubquery } from '../terms/term.js';
import { currentBuild, seeing } from './build-context.js';
import { checkNoWindow, checkRowwise, completeGrouping, isAggregated, mayAggregate } from './grouping.js';
import { addJoin } from './joins.js';
import { shapeOf } from './projection.js';
import { type OpenSource, openSource } from './sources.js';

export interface BuiltSelect {
  /** Its first columns are the leaves of `shape`. */
  readonly select: Select & { readonly columns: SqlNode[] };
  readonly shape: Shape;
  /** The shape of the columns that follow, if any were asked for. */
  readonly extra: Shape | undefined;
  readonly sources: readonly OpenSource[];
  /** Whether any filter was given that can drop a row. */
  readonly isFiltered: boolean;
  readonly isAggregated: boolean;
  /** Values that no two rows share. Undefined where rows can be alike in everything. */
  identity(): readonly SqlNode[] | undefined;
}

/** Runs a query's callbacks, in the order in which SQL applies its clauses. */
export function buildSelect(spec: QuerySpec, extraProjection?: Clause): BuiltSelect {
  if (!spec.lifts) return buildClauses(spec, extraProjection);
  const build = currentBuild();
  build.hasLifts = true;
  return seeing(build.visibility.lifted(build.model, spec.lifts), () => buildClauses(spec, extraProjection));
}

function buildClauses(spec: QuerySpec, extraProjection: Clause | undefined): BuiltSelect {
  const joins: Join[] = [];
  const sources = [openSource(spec.source, joins)];
  for (const join of spec.joins) addJoin(join, sources, joins);

  const filter = checkRowwise(conditionOf(spec.filters, sources), 'where');
  const where = sources[0].condition ? logic('and', [sources[0].condition, filter]) : filter;
  const groups: SqlNode[] = [];
  for (const clause of spec.groups)
    for (const node of groupingNodes(apply(clause, sources, 'groupBy'))) groups.push(checkRowwise(node, 'groupBy'));
  const having = checkNoWindow(conditionOf(spec.havings, sources), 'having');
  const given = spec.projection ? shapeOf(apply(spec.projection, sources, 'select')) : shapeOf(sources[0].row());
  const shape = spec.isDistinct ? normalised(given) : given;
  const extra = extraProjection && shapeOf(apply(extraProjection, sources, 'toMap'));
  if (extra && spec.isDistinct) checkFollows(leavesOf(extra), leavesOf(given));
  const columns = extra ? [...leavesOf(shape), ...leavesOf(extra)] : leavesOf(shape).slice();
  // A collection has its mapped order, unless the query gives one or merges its members.
  const mapped =
    spec.source.kind === 'members' &&
    !spec.isDistinct &&
    groups.length === 0 &&
    !columns.some(mayAggregate) &&
    spec.source.relation.orderBy;
  const orders = mapped && spec.orders.length === 0 ? [{ given: mapped, rowCount: 1 }] : spec.orders;
  // Loops, since flatMap costs a short query more than its callbacks do.
  const orderBy: OrderTerm[] = [];
  for (const clause of orders) orderBy.push(...Ordering.terms(apply(clause, sources, 'orderBy')));
  const ctes: Cte[] = [];
  for (const { localCte } of sources) if (localCte) ctes.push(localCte);

  const select = {
    with: ctes,
    distinct: spec.isDistinct,
    columns,
    from: sources[0].source,
    joins,
    where: where === TRUE ? undefined : where,
    groupBy: groups.length > 0 ? groups : undefined,
    having: having === TRUE ? undefined : having,
    orderBy: spec.isDistinct ? orderBy.map((term) => amongColumns(term, columns)) : orderBy,
    limit: spec.limit && checkCount('limit', spec.limit.count),
    offset: spec.offset && checkCount('offset', spec.offset.count),
  };
  const aggregated = isAggregated(select);
  if (aggregated) select.groupBy = completeGrouping(select);

  const identity = (): readonly SqlNode[] | undefined => {
    const nodes = spec.isDistinct
      ? distinguishing(shape)
      : aggregated
        ? groups
        : sources.flatMap<SqlNode | undefined>((source) => source.identity() ?? [undefined]);
    return nodes.every((node) => node !== undefined && isOrdered(node)) ? (nodes as SqlNode[]) : undefined;
  };
  return {
    select,
    shape,
    extra,
    sources,
    isFiltered: constantOutcome(filter) !== true,
    isAggregated: aggregated,
    identity,
  };
}

function rowsFor({ rowCount }: Clause, sources: readonly OpenSource[]): unknown[] {
  return rowCount === 1 ? [sources[0].row()] : sources.slice(0, rowCount).map((source) => source.row());
}

function apply(clause: Clause, sources: readonly OpenSource[], method: string): unknown {
  if (typeof clause.given === 'function') return clause.given(...rowsFor(clause, sources));
  throw new QueryError(`${method} takes a callback, such as (b) => b.year.`);
}

function conditionOf(clauses: readonly Clause[], sources: readonly OpenSource[]): SqlNode {
  const nodeOf = (clause: Clause): SqlNode => filterNode(rowsFor(clause, sources), clause.given);
  return clauses.length === 0 ? TRUE : clauses.length === 1 ? nodeOf(clauses[0]) : logic('and', clauses.map(nodeOf));
}

/** Builds a query that stands inside another. */
export function buildNested(spec: QuerySpec): BuiltSelect {
  const { includes, lock, isUntracked, timeout, signals } = spec.run;
  if (spec.run !== PLAIN_RUN && (includes.length > 0 || lock || isUntracked || timeout || signals)) {
    throw new QueryError(
      'include, lock, untracked, timeout and abortOn belong on the outermost query. In a subquery, select what you need.',
    );
  }
  return buildSelect(spec);
}

export function buildSubquery(spec: QuerySpec): BuiltSubquery {
  const { select, shape, isAggregated: aggregated } = buildNested(spec);
  return {
    select,
    identifying: shape.kind === 'value' || shape.kind === 'entity' ? distinguishing(shape) : undefined,
    entityClass: shape.kind === 'entity' ? shape.entity.class : undefined,
    hasOneRowAtMost: (select.limit ?? 2) <= 1 || (aggregated && !select.groupBy),
  };
}

/** Spells each value so that equal ones are identical. An entity is told apart by its key anyway. */
export function normalised(shape: Shape): Shape {
  return mapLeaves(shape, (node, owner) => (owner.kind === 'value' ? normal(node) : node));
}

/** A key that the selection does not settle would keep results apart that `distinct` should merge. */
function checkFollows(keys: readonly SqlNode[], selected: readonly SqlNode[]): void {
  const follows = (node: SqlNode): boolean =>
    selected.some((column) => isSameNode(column, node)) ||
    (node.kind !== 'column' &&
      node.kind !== 'output' &&
      node.kind !== 'aggregate' &&
      !subqueryOf(node) &&
      childrenOf(node).every(follows));
  if (!keys.every(follows))
    throw new QueryError('Distinct results can be put in a Map only by what is selected. Select the key too.');
}

function amongColumns(term: OrderTerm, columns: readonly SqlNode[]): OrderTerm {
  const node = columns.find((column) => isSameNode(column, term.node) || isSameNode(column, normal(term.node)));
  if (node) return { ...term, node };
  throw new QueryError(
    `Distinct results can be ordered only by what is selected, and ${nameOf(term.node)} is not. Select it too, or use groupBy.`,
  );
}
