import { QueryError } from '../errors/errors.js';
import { isPlainObject, sortOf } from '../errors/wording.js';
import type { EntityClass } from '../metadata/declarations.js';
import type { RelationModel } from '../metadata/model.js';
import type { Cte, FragmentNode, JoinKind, SetOperator, Source } from '../sql/tree.js';
import type { Place } from './rows/place.js';
import type { Shape } from './shape.js';
import { Subquery } from './terms/term.js';
import type { Lifts } from './visibility.js';

/** What a query has been told. Its callbacks run at each terminal call, against the model at hand. */
export interface QuerySpec {
  readonly source: SourceSpec;
  readonly joins: readonly JoinSpec[];
  readonly filters: readonly Clause[];
  readonly groups: readonly Clause[];
  readonly havings: readonly Clause[];
  readonly orders: readonly Clause[];
  readonly projection: Clause | undefined;
  readonly isDistinct: boolean;
  /** Wrapped, so that `limit(undefined)` differs from no call. */
  readonly limit: { readonly count: unknown } | undefined;
  readonly offset: { readonly count: unknown } | undefined;
  /** They hold for its subqueries and includes too. */
  readonly lifts: Lifts | undefined;
  readonly run: RunSpec;
}

/** How a query is run, which only the outermost one can say. */
export interface RunSpec {
  readonly includes: readonly unknown[];
  readonly isUntracked?: boolean;
  readonly lock?: { readonly mode: unknown; readonly options: object };
  readonly timeout?: { readonly count: unknown };
  readonly signals?: readonly unknown[];
  readonly allowsAllRows?: boolean;
  /** The call that refuses to run without a condition. */
  readonly narrowedFor?: string;
}

/** A callback or an example object, and the number of rows that the query had when it was given. */
export interface Clause {
  readonly given: unknown;
  readonly rowCount: number;
}

export type SourceSpec =
  | {
      readonly kind: 'entity';
      readonly entityClass: EntityClass;
      readonly options?: object;
      readonly subclasses?: readonly unknown[];
    }
  | {
      readonly kind: 'members';
      readonly owner: Place;
      readonly relation: RelationModel;
      readonly subclasses?: readonly unknown[];
    }
  | { readonly kind: 'query'; readonly spec: QuerySpec }
  | { readonly kind: 'set'; readonly operator: SetOperator; readonly left: QuerySpec; readonly right: QuerySpec }
  | { readonly kind: 'raw'; readonly node: FragmentNode; readonly columns: unknown }
  | CteSpec
  /** A recursive query's name for its own rows so far. */
  | { readonly kind: 'self'; readonly cte: Cte; readonly shape: Shape; readonly uses: Source[] };

export interface CteSpec {
  readonly kind: 'cte';
  readonly spec: QuerySpec;
  readonly recursion: { readonly step: (self: QuerySpec) => QuerySpec; readonly isDistinct: boolean } | undefined;
  /** Made inside a callback, whose rows it may use. It then stays with the select that reads it. */
  readonly isLocal: boolean;
}

export interface JoinSpec {
  readonly kind: JoinKind;
  /** A source, or a callback that picks a relation. */
  readonly target: SourceSpec | ((...rows: unknown[]) => unknown);
  /** Empty where none was passed. */
  readonly on: readonly unknown[];
}

const NONE: readonly never[] = [];
export const PLAIN_RUN: RunSpec = { includes: NONE };

export function specOf(source: SourceSpec, run: RunSpec = PLAIN_RUN): QuerySpec {
  return {
    source,
    joins: NONE,
    filters: NONE,
    groups: NONE,
    havings: NONE,
    orders: NONE,
    projection: undefined,
    isDistinct: false,
    limit: undefined,
    offset: undefined,
    lifts: undefined,
    run,
  };
}

export function withClause(
  spec: QuerySpec,
  list: 'filters' | 'groups' | 'havings' | 'orders',
  given: unknown,
): QuerySpec {
  const clause = { given: isPlainObject(given) ? { ...given } : given, rowCount: spec.joins.length + 1 };
  const next = { ...spec };
  next[list] = spec[list].length === 0 ? [clause] : [...spec[list], clause];
  return next;
}

export function narrowedToClass(spec: QuerySpec, subclass: unknown): QuerySpec {
  const { source } = spec;
  if ((source.kind === 'entity' || source.kind === 'members') && !spec.projection)
    return { ...spec, source: { ...source, subclasses: [...(source.subclasses ?? []), subclass] } };
  throw new QueryError(
    'ofType narrows the entities that a query starts from. Call it before select, from(query) or a set operation.',
  );
}

/** The source that gives a query's results: its own, if it adds nothing to that. */
export function asSource(spec: QuerySpec): SourceSpec {
  return isBare(spec) && spec.run === PLAIN_RUN && spec.source.kind !== 'members'
    ? spec.source
    : { kind: 'query', spec };
}

export function isBare({
  joins,
  filters,
  groups,
  havings,
  orders,
  projection,
  isDistinct,
  limit,
  offset,
  lifts,
}: QuerySpec): boolean {
  return (
    joins.length + filters.length + groups.length + havings.length + orders.length === 0 &&
    !(projection || isDistinct || limit || offset || lifts)
  );
}

/** A query without what the one around it takes over. A lock stays, to be refused there. */
export function inner(spec: QuerySpec): QuerySpec {
  return spec.run.lock ? spec : { ...spec, run: PLAIN_RUN };
}

/** How to run two queries as one. The first one's timeout wins. */
export function mergedRun(first: RunSpec, second: RunSpec): RunSpec {
  if (second === PLAIN_RUN) return first;
  return {
    ...second,
    ...first,
    includes: [...first.includes, ...second.includes],
    signals:
      first.signals && second.signals ? [...first.signals, ...second.signals] : (first.signals ?? second.signals),
  };
}

/** The name of the entity that a query starts from, for messages. */
export function subjectOf({ source }: QuerySpec): string {
  return source.kind === 'entity' ? source.entityClass?.name : 'row';
}

/** A query or a collection. */
export abstract class SpecifiedQuery<R> extends Subquery<R> {
  /** @internal */
  readonly spec: QuerySpec;

  /** @internal */
  constructor(spec: QuerySpec) {
    super();
    this.spec = spec;
  }
}

export function specOfQuery(query: unknown, caller: string): QuerySpec {
  if (query instanceof SpecifiedQuery) return query.spec;
  throw new QueryError(`${caller} takes a query, such as from(Book), but got ${sortOf(query)}.`);
}
