import { QueryError } from '../../errors/errors.js';
import { sortOf, suggest } from '../../errors/wording.js';
import { valuesInside } from '../../instances/fields.js';
import type { EmbeddedModel, FieldModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { witnessOf } from '../../metadata/row-keys.js';
import { compare, isNull, logic, negate, value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import type { Shape } from '../shape.js';
import { leavesOf, SHAPE, shapeOfDerived } from '../shape.js';
import { listOf } from '../terms/comparisons.js';
import { Expression } from '../terms/expression.js';
import { encodeOperand } from '../terms/operands.js';
import { type Place, placeOf } from './place.js';

/** What a callback receives for a value object: its members, and the comparisons of the whole. */
export function embeddedRow(place: Place, embedded: EmbeddedModel): object {
  const subject = `${place.entity.name}.${embedded.property}`;
  const comparisons: Record<string, (operand: unknown) => SqlNode> = {
    eq: (other) => equalsValue(place, embedded, other),
    ne: (other) => negate(equalsValue(place, embedded, other)),
    in: (others) =>
      logic(
        'or',
        listOf(others, subject).map((other) => equalsValue(place, embedded, other)),
      ),
    notIn: (others) => negate(comparisons.in(others)),
    isNull: () => equalsValue(place, embedded, null),
    isNotNull: () => negate(equalsValue(place, embedded, null)),
  };
  const fallback = new Proxy(Object.create(null), {
    get(_, name): unknown {
      if (typeof name === 'symbol') return undefined;
      if (Object.hasOwn(comparisons, name)) return (operand: unknown) => new Expression(comparisons[name](operand));
      throw new QueryError(
        `${subject} has no mapped property ${JSON.stringify(name)}. ${suggest(name, embedded.members.keys())}`,
      );
    },
  });

  const row = Object.create(fallback, { [SHAPE]: { get: () => shapeOfValue(place, embedded) } });
  for (const [name, member] of embedded.members)
    Object.defineProperty(row, name, { get: () => valueAt(place, member), enumerable: true });
  return row;
}

export function valueAt(place: Place, member: FieldModel | EmbeddedModel): object {
  return 'members' in member ? embeddedRow(place, member) : new Expression(place.column(member));
}

/** Whether a value object equals an instance in every column, or the columns of another in the same query. */
export function equalsValue(place: Place, embedded: EmbeddedModel, other: unknown): SqlNode {
  const own = place.columns(embedded.columns);
  const shape = shapeOfDerived(other);
  if (shape?.kind === 'object' && shape.embedded?.class === embedded.class) {
    const theirs = leavesOf({ ...shape, presence: undefined });
    return logic(
      'and',
      own.map((node, i) => negate(compare(node, 'is distinct from', theirs[i]))),
    );
  }
  if (typeof other !== 'object' || shape || placeOf(other))
    throw new QueryError(
      `${place.entity.name}.${embedded.property} compares with an instance of ${embedded.class.name}, but got ${sortOf(other)}.`,
    );
  return logic(
    'and',
    valuesInside(embedded, other).map(([field, given], i) =>
      given === null
        ? isNull(own[i])
        : compare(own[i], '=', value(encodeOperand(field.type, given, labelOf(field)), field.type)),
    ),
  );
}

function shapeOfValue(place: Place, embedded: EmbeddedModel): Shape {
  const members = [...embedded.members].map(([name, member]): [string, Shape] => [
    name,
    'members' in member ? shapeOfValue(place, member) : { kind: 'value', node: place.column(member) },
  ]);
  const presence = place.optional && !embedded.holder ? place.column(witnessOf(place.entity)) : undefined;
  return { kind: 'object', members: new Map(members), presence, embedded };
}
