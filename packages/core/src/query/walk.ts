import { QueryError } from '../errors/errors.js';
import type { EntityClass } from '../metadata/declarations.js';
import { allEqual } from '../sql/nodes.js';
import type { SqlNode } from '../sql/tree.js';
import { stepOf } from './build/joins.js';
import { around, cte, from, recursive } from './from.js';
import type { Query } from './query.js';
import { placeOf } from './rows/place.js';
import { requirePlace } from './rows/row.js';
import type { Row, RowTag } from './rows/row-types.js';
import { inner, type QuerySpec, specOfQuery } from './spec.js';
import { type Condition, Expression } from './terms/expression.js';
import { and, count, exists, not } from './terms/functions.js';
import { checkCount, nodeOf } from './terms/operands.js';
import { checkOptions } from './terms/options.js';
import type { Subquery } from './terms/term.js';

/** An entity that a walk reached, and the fewest steps that lead to it. */
export interface Walked<T> {
  /** Tracked, like the result of any query for entities. */
  node: T;
  /** 0 for an entity that the walk started from. */
  depth: number;
}

/** Up to this depth, going round a cycle costs less than counting all that can be reached. */
const SHALLOW = 32;

type Keyed = Record<string, Expression<unknown>>;

interface Path {
  readonly key: Keyed;
  readonly depth: Expression<number>;
}

type Callback = (...rows: never[]) => unknown;

/** A query without its types, since only the model knows the parts of a key. */
interface Loose extends Subquery {
  join(target: unknown, on?: Callback): Loose;
  where(filter: Callback): Loose;
  groupBy(grouping: Callback): Loose;
  select(projection: Callback): Loose;
  scalar(): Expression<number>;
}

/**
 * Follows a self-reference from the results of `start`, which have depth 0: up a to-one relation, or
 * down a collection. Each entity comes once, and the walk ends on cyclic data too.
 *
 * @example
 * walk(session.query(Employee).where({ id: 7 }), (e) => e.manager).orderBy((w) => w.depth);
 */
export function walk<T extends object>(
  start: Subquery<T>,
  along: (row: Row<T>) => RowTag<T> | Subquery<T>,
  options: { readonly maxDepth?: number } = {},
): Query<Walked<T>> {
  const { maxDepth } = checkOptions(options, ['maxDepth']);
  const spec = specOfQuery(start, 'walk');
  const entityClass = entityOf(spec);
  const starts = cte(loose(from(around(start, inner(spec)))).select(keyOf));
  const isStart = (row: unknown): Condition => exists(loose(starts).where((key) => hasKey(key, row)));
  const stepFrom = (found: Subquery, keyIn: (found: never) => Keyed): Loose =>
    loose(found)
      .join(entityClass, (earlier, row) => hasKey(keyIn(earlier), row))
      .join((_: never, row: Row<T>) => {
        const picked = typeof along === 'function' ? along(row) : undefined;
        const reached = stepOf(picked)?.relation.target.class;
        if (reached === entityClass || reached?.prototype instanceof entityClass) return picked;
        throw new QueryError(
          `The callback of walk has to return a relation that leads to ${entityClass.name}, as it is, such as (e) => e.manager.`,
        );
      });

  // Keys alone repeat on a cycle, so this ends. No path without a repeat is longer than their number.
  const reachable = recursive(starts, (found) => stepFrom(found, (key) => key).select((_, __, next) => keyOf(next)), {
    distinct: true,
  });
  const isWithinReach = (depth: Expression<number>, row: Row<T>): Condition => {
    const asked = maxDepth === undefined ? and() : depth.lt(checkCount('maxDepth', maxDepth));
    // A row has one parent, so on the way down a cycle can only lead back to a start.
    if ((maxDepth !== undefined && maxDepth <= SHALLOW) || leadsToChildren(row, along(row))) return asked;
    const total = loose(reachable).select(() => count());
    return and(asked, depth.lt(total.scalar()));
  };
  const paths = recursive(
    loose(starts).select((key) => ({ key, depth: 0 })),
    (found) =>
      stepFrom(found, ({ key }: Path) => key)
        .where(({ depth }: Path, row, next) => and(isWithinReach(depth, row), not(isStart(next))))
        .select(({ depth }: Path, _, next) => ({ key: keyOf(next), depth: depth.plus(1) })),
    { distinct: true },
  );

  const nearest = loose(paths)
    .groupBy(({ key }: Path) => Object.values(key))
    .select(({ key, depth }: Path) => ({ key, depth: depth.min() }));
  const walked = loose(from(nearest))
    .join(entityClass, ({ key }: Path, row) => hasKey(key, row))
    .select(({ depth }: Path, node) => ({ node, depth }));
  return around(start, { ...from(walked).spec, lifts: spec.lifts, run: spec.run }) as unknown as Query<Walked<T>>;
}

function loose(query: Subquery): Loose {
  return query as Loose;
}

function keyOf(row: unknown): Keyed {
  return Object.fromEntries(
    requirePlace(row, 'walk')
      .key()
      .map((node, i) => [`part${i}`, new Expression(node)]),
  );
}

function hasKey(key: Keyed, row: unknown): Condition {
  return new Expression(allEqual(requirePlace(row, 'walk').key(), Object.values(key).map(nodeOf) as SqlNode[]));
}

function leadsToChildren(row: unknown, picked: unknown): boolean {
  const step = stepOf(picked);
  return step?.relation.keyHolder === 'target' && step.from === placeOf(row);
}

function entityOf({ source, projection }: QuerySpec): EntityClass {
  if (!projection && source.kind === 'entity' && !source.options)
    return (source.subclasses?.at(-1) as EntityClass | undefined) ?? source.entityClass;
  if (!projection && source.kind === 'members')
    return (source.subclasses?.at(-1) as EntityClass | undefined) ?? source.relation.target.class;
  if (!projection && (source.kind === 'query' || source.kind === 'cte')) return entityOf(source.spec);
  if (!projection && source.kind === 'set') return entityOf(source.left);
  throw new QueryError('walk starts from a query for entities of their own table, with no select().');
}
