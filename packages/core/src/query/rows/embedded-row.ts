import type { EmbeddedModel, FieldModel } from '../../metadata/model.js';
import { witnessOf } from '../../metadata/row-keys.js';
import { isNull, logic, negate, ONE, onlyIf } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { SHAPE, type Shape } from '../shape.js';
import { Expression } from '../terms/expression.js';
import { comparisonsOf } from './compare-values.js';
import type { Place } from './place.js';

/** What a callback receives for a value object: its members, and the comparisons of the whole. */
export function embeddedRow(place: Place, embedded: EmbeddedModel): object {
  const row = Object.create(comparisonsOf(embedded), {
    [SHAPE]: { get: () => shapeOfValue(place, embedded, presenceOf(place, embedded)) },
  });
  for (const [name, member] of embedded.members)
    Object.defineProperty(row, name, { get: () => valueAt(place, member), enumerable: true });
  return row;
}

export function valueAt(place: Place, member: FieldModel | EmbeddedModel): object {
  return 'members' in member ? embeddedRow(place, member) : new Expression(place.column(member));
}

function shapeOfValue(place: Place, embedded: EmbeddedModel, presence?: SqlNode): Shape {
  const members = [...embedded.members].map(([name, member]): [string, Shape] => [
    name,
    'members' in member ? shapeOfValue(place, member) : { kind: 'value', node: place.column(member) },
  ]);
  return { kind: 'object', members: new Map(members), presence, embedded };
}

/** A required value object is still missing where its row is, or the nullable value object around it. */
function presenceOf(place: Place, embedded: EmbeddedModel): SqlNode | undefined {
  if (embedded.nullable) return undefined;
  let around = embedded.holder;
  while (around && !around.nullable) around = around.holder;
  if (around)
    return onlyIf(
      negate(
        logic(
          'and',
          place.columns(around.columns).map((node) => isNull(node)),
        ),
      ),
      ONE,
    );
  return place.optional ? place.column(witnessOf(place.entity)) : undefined;
}
