import { QueryError } from '../../errors/errors.js';
import { suggest } from '../../errors/wording.js';
import { leavesOf, mapLeaves, SHAPE, type Shape } from '../shape.js';
import { Expression } from '../terms/expression.js';
import { comparisonsOf } from './compare-values.js';
import { inScope, Place, type Scope } from './place.js';
import { rowAt } from './row.js';

/** Makes what a callback receives for the results of a subquery, whose shape is over that subquery's outputs. */
export function derivedRow(shape: Shape, scope: Scope): () => unknown {
  if (shape.kind === 'value') return () => new Expression(inScope(shape.node, scope));
  const row = shape.kind === 'entity' ? rowAt(new Place(shape.entity, scope, shape)) : opaqueRow(shape, scope);
  return () => row;
}

export function memberNames(row: unknown): string[] | undefined {
  return typeof row === 'object' && row !== null && Object.hasOwn(row, SHAPE) ? Object.keys(row) : undefined;
}

function opaqueRow(shape: Shape, scope: Scope): object {
  const members = shape.kind === 'object' ? shape.members : new Map<string, Shape>();
  const fallback = new Proxy(Object.create(null), {
    get(_, name): undefined {
      if (typeof name === 'symbol') return undefined;
      if (shape.kind === 'list')
        throw new QueryError(
          'A list that a subquery gave can only be selected again. Filter and sort it inside that subquery.',
        );
      throw new QueryError(`The subquery selects no ${JSON.stringify(name)}. ${suggest(name, members.keys())}`);
    },
  });
  const prototype = shape.kind === 'object' && shape.embedded ? comparisonsOf(shape.embedded) : fallback;
  const row = Object.create(prototype, { [SHAPE]: { get: () => (scope.isOuter ? asOuter(shape, scope) : shape) } });
  for (const [name, member] of members)
    Object.defineProperty(row, name, { get: derivedRow(member, scope), enumerable: true });
  return row;
}

/** A missing row must read as null, and not as an object of nulls. A column that is never null tells which it is. */
function asOuter(shape: Shape, scope: Scope): Shape {
  const outer = mapLeaves(shape, (node) => inScope(node, scope));
  if (outer.kind !== 'object' || outer.presence || outer.embedded?.nullable) return outer;
  const witness = leavesOf(shape).find(({ nullable }) => !nullable);
  if (witness) return { ...outer, presence: inScope(witness, scope) };
  throw new QueryError(
    'Every value of this subquery can be null, so a missing row cannot be told from a present one. Select its values one by one.',
  );
}
