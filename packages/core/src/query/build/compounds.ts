import { QueryError } from '../../errors/errors.js';
import { holds, isWindow } from '../../sql/inspect.js';
import { call } from '../../sql/nodes.js';
import type { Compound, Cte, SetOperator, Source, SqlNode } from '../../sql/tree.js';
import type { ColumnType } from '../../types/column-type.js';
import { leavesOf, mapLeaves, type Shape } from '../shape.js';
import { type CteSpec, type QuerySpec, specOf } from '../spec.js';
import { commonType, convertAmongOthers, isNullConstant, typeOf } from '../terms/conversions.js';
import { currentBuild } from './build-context.js';
import { type BuiltSelect, buildNested, normalised } from './build-select.js';

/** Rows that a select reads from another. */
export interface Derived {
  readonly shape: Shape;
  /** Where they come from a single select. */
  readonly built?: BuiltSelect;
  /** Whether no two are alike. */
  readonly isDistinct?: boolean;
}

/** Kinds whose SQL types come in several sizes. */
const SIZED: ReadonlySet<string> = new Set(['text', 'integer', 'bigint', 'double', 'decimal']);

export function buildCompound(
  operator: SetOperator,
  left: BuiltSelect,
  right: BuiltSelect,
): Derived & { readonly body: Compound } {
  const { shape, columns } = align(normalised(left.shape), normalised(right.shape), operator);
  const body = {
    operator,
    left: { ...left.select, columns: columns[0] },
    right: { ...right.select, columns: columns[1] },
  };
  return { body, shape, isDistinct: operator !== 'union all' };
}

/** A common table expression is built once for a statement, however often it is read, unless its readers see different rows. */
export function buildCte(spec: CteSpec): Derived & { readonly cte: Cte } {
  const build = currentBuild();
  build.opened ??= new Map();
  const opened = build.opened.get(build.visibility) ?? new Map<object, unknown>();
  build.opened.set(build.visibility, opened);
  const known = opened.get(spec) as (Derived & { readonly cte: Cte }) | undefined;
  if (known) return known;

  const built = buildNested(spec.spec);
  const cte: Cte = { body: built.select, recursive: spec.recursion !== undefined };
  const result = { cte, ...(spec.recursion ? recur(cte, built, spec.recursion) : { shape: built.shape, built }) };
  if (!spec.isLocal) {
    opened.set(spec, result);
    build.ctes.push(cte);
  }
  return result;
}

// seed union all step, where the step reads the rows of the round before
function recur(cte: Cte, seed: BuiltSelect, { step, isDistinct }: NonNullable<CteSpec['recursion']>): Derived {
  const start = normalised(seed.shape);
  // The step may give null, or a wider type, where the seed does not, and is built before that is known.
  let open = mapLeaves(start, (node, owner) =>
    owner.kind === 'value' ? { ...node, nullable: true, isRequired: false } : node,
  );
  let next = buildStep(step, cte, open);
  let { shape, columns } = align(start, normalised(next.shape), 'recursive');
  for (let round = 0; layoutOf(shape) !== layoutOf(open); round++) {
    if (round > leavesOf(start).length + 1) {
      throw new QueryError(
        'The step of a recursive query gives another type in each round. Cast its values to the types of the seed.',
      );
    }
    open = mapLeaves(shape, (node, owner) => (owner.kind === 'value' ? { ...node, nullable: true } : node));
    next = buildStep(step, cte, open);
    ({ shape, columns } = align(start, normalised(next.shape), 'recursive'));
  }
  // PostgreSQL wants the very same types on both sides, down to the length of a varchar.
  const [left, right] = columns.map((side) =>
    side.map((node, i) =>
      !SIZED.has(typeOf(node).kind) || isSameColumn(columns[0][i], columns[1][i])
        ? node
        : call('typed', [node], typeOf(node)),
    ),
  );
  cte.body = {
    operator: isDistinct ? 'union' : 'union all',
    // The step must stay a plain select, since the rows so far cannot be read inside a subquery.
    with: next.select.with,
    left: { ...seed.select, columns: left },
    right: { ...next.select, with: undefined, columns: right },
  };
  return { shape, isDistinct };
}

/** Refuses what either engine would, so that a step which runs on one runs on both. */
function buildStep(step: (self: QuerySpec) => QuerySpec, cte: Cte, shape: Shape): BuiltSelect {
  const uses: Source[] = [];
  const built = buildNested(step(specOf({ kind: 'self', cte, shape, uses })));
  const { columns, limit, offset, orderBy } = built.select;
  if (
    built.isAggregated ||
    (limit ?? offset) !== undefined ||
    orderBy?.length ||
    columns.some((column) => holds(column, isWindow))
  ) {
    throw new QueryError(
      'The step of a recursive query cannot group, sort, limit or use a window. Do that on its result.',
    );
  }
  const direct = built.sources.find(({ source }) => source === uses[0]);
  if (uses.length !== 1 || !direct || direct.scope.isOuter) {
    throw new QueryError(
      'The step of a recursive query has to read the rows found so far once: start from them, or inner join them.',
    );
  }
  return built;
}

function isSameColumn(a: SqlNode, b: SqlNode): boolean {
  return a.kind === 'column' && b.kind === 'column' && a.column === b.column;
}

/** Pairs the columns of two shapes by name, and gives each pair one type. */
function align(left: Shape, right: Shape, subject: string): { shape: Shape; columns: [SqlNode[], SqlNode[]] } {
  const columns: [SqlNode[], SqlNode[]] = [[], []];
  const pair = (a: SqlNode, b: SqlNode, type = typeOf(a)): SqlNode => {
    columns[0].push(a);
    columns[1].push(b);
    const nullable = a.nullable || b.nullable;
    const isRequired = nullable && [a, b].every((side) => side.isRequired || !side.nullable);
    return { ...a, type, nullable, isRequired } as SqlNode;
  };
  const merge = (a: Shape, b: Shape, path: string): Shape => {
    if (a.kind === 'value' && b.kind === 'value') {
      const present = [a.node, b.node].filter((node) => !isNullConstant(node));
      const type = commonType(present.length > 0 ? present : [a.node], `In this ${subject} query, ${path}`);
      return { kind: 'value', node: pair(convertAmongOthers(a.node, type), convertAmongOthers(b.node, type), type) };
    }
    if (a.kind === 'entity' && b.kind === 'entity' && a.entity === b.entity) {
      const nodes = a.nodes.map((node, i) => pair(node, b.nodes[i]));
      return { kind: 'entity', entity: a.entity, nodes, optional: a.optional || b.optional };
    }
    // Lists are packed before they are paired, so their items must agree as they stand.
    if (a.kind === 'list' && b.kind === 'list' && layoutOf(a.item) === layoutOf(b.item))
      return { ...a, node: pair(a.node, b.node) };
    if (
      a.kind === 'object' &&
      b.kind === 'object' &&
      !a.presence === !b.presence &&
      a.members.size === b.members.size &&
      [...a.members.keys()].every((name) => b.members.has(name))
    ) {
      const presence = a.presence && pair(a.presence, b.presence as SqlNode);
      const members = [...a.members].map(
        ([name, member]) => [name, merge(member, b.members.get(name) as Shape, JSON.stringify(name))] as const,
      );
      // Only a nullable value object reads as null where all its columns are.
      const embedded = b.embedded?.nullable && a.embedded?.class === b.embedded.class ? b.embedded : a.embedded;
      return { kind: 'object', presence, embedded, members: new Map(members) };
    }
    throw new QueryError(
      `The two sides of this ${subject} query differ in ${path}. Select the same names, with the same types, on both.`,
    );
  };
  return { shape: merge(left, right, 'the selection'), columns };
}

/** The same text for two shapes whose columns are in the same order, and are spelt and read alike. */
function layoutOf(shape: Shape): string {
  const layout = (part: Shape): unknown => {
    if (part.kind === 'object')
      return [
        !part.presence,
        !part.embedded?.nullable,
        [...part.members].map(([name, member]) => [name, layout(member)]),
      ];
    if (part.kind === 'entity') return [part.entity.table.rank, part.optional, part.pointer?.nodes.length];
    return part.kind === 'list' ? [layout(part.item)] : spelling(part.node.type);
  };
  const spelling = (type: ColumnType | undefined): unknown =>
    type && [
      type.kind,
      type.options.storedAs,
      type.options.precision,
      type.options.precision && type.options.scale,
      type.isCustom,
      type.members,
      spelling(type.element),
    ];
  return JSON.stringify(layout(shape));
}
