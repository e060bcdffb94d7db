import { QueryError } from '../errors/errors.js';
import type { EntityClass } from '../metadata/declarations.js';
import { isBuilding } from './build/build-context.js';
import { Query, type QueryOver } from './query.js';
import { asSource, type CteSpec, inner, type QuerySpec, specOf, specOfQuery } from './spec.js';
import { checkFlag, checkOptions } from './terms/options.js';
import { type DeclaredColumns, type DeclaredRow, Sql, statementNode } from './terms/sql-tag.js';
import type { Subquery } from './terms/term.js';

/** Another table with the same columns as an entity's own. Its rows are read as untracked entities. */
export interface OtherTable {
  /** Unless given, the name of the entity's own. */
  readonly table?: string;
  /** Unless given, that of the entity's own table. */
  readonly schema?: string;
}

/** A query with no session: a subquery, or a value to run later with `session.query(query)`. */
export function from<T extends object>(entityClass: EntityClass<T>): Query<T>;
/** Reads an entity from another table of the same shape. The results are untracked. */
export function from<T extends object>(entityClass: EntityClass<T>, options: OtherTable): Query<T, Readonly<T>>;
/** A query whose rows are the results of another. It keeps that query's session, but not its order. */
export function from<R>(query: Subquery<R>): QueryOver<R>;
/** A query whose rows come from a SELECT in raw SQL. */
export function from<const C extends DeclaredColumns>(select: Sql, columns: C): Query<DeclaredRow<C>>;
export function from(source: unknown, options?: object): unknown {
  if (source instanceof Sql)
    return new Query(specOf({ kind: 'raw', node: statementNode(source), columns: options }), undefined);
  if (typeof source !== 'object' || source === null)
    return new Query(specOf({ kind: 'entity', entityClass: source as EntityClass, options }), undefined);
  const spec = specOfQuery(source, 'from');
  return around(source, specOf(asSource(inner(spec)), spec.run));
}

/** The same results as a common table expression, which one statement computes once however often it reads them. */
export function cte<R>(query: Subquery<R>): QueryOver<R> {
  return commonTable(query, undefined);
}

/**
 * The results of `seed`, then those of `step` over them, and so on until a round finds nothing.
 * On cyclic data it ends only if `distinct` leaves a round empty. For a self-reference, use `walk`.
 *
 * @example
 * recursive(start, (found) => found.where((n) => n.lt(10)).select((n) => n.plus(1)));
 */
export function recursive<R>(
  seed: Subquery<R>,
  step: (found: QueryOver<Grown<R>>) => Subquery<NoInfer<Grown<R>>>,
  options: { readonly distinct?: boolean } = {},
): QueryOver<Grown<R>> {
  if (typeof step !== 'function')
    throw new QueryError('recursive takes a query, and a callback that returns the next round from it.');
  const next = (self: QuerySpec): QuerySpec => specOfQuery(step(new Query(self, undefined)), 'The step of recursive');
  return commonTable(seed, {
    step: next,
    isDistinct: checkFlag('distinct', checkOptions(options, ['distinct']).distinct),
  });
}

/** A seed's constants are only where its values start. */
type Grown<V> = V extends string
  ? string
  : V extends number
    ? number
    : V extends boolean
      ? boolean
      : V extends Record<string, unknown>
        ? { [K in keyof V]: Grown<V[K]> }
        : V;

function commonTable<R>(query: unknown, recursion: CteSpec['recursion']): QueryOver<R> {
  const spec = specOfQuery(query, recursion ? 'recursive' : 'cte');
  return around(query, specOf({ kind: 'cte', spec: inner(spec), recursion, isLocal: isBuilding() }, spec.run));
}

export function around<R>(query: unknown, spec: QuerySpec): QueryOver<R> {
  return new Query(spec, query instanceof Query ? query.runner : undefined);
}
