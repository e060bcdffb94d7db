import { QueryError } from '../errors/errors.js';
import { isPlainObject, sortOf } from '../errors/wording.js';
import { relationNamed } from '../metadata/model.js';
import { compare, logic, value } from '../sql/nodes.js';
import type { SqlNode } from '../sql/tree.js';
import { conditionNode, encodeOperand } from './operands.js';
import type { Place } from './place.js';
import { isSame, rowAt, unknownProperty } from './row.js';

/** The condition that a callback or an example object puts on a place. */
export function filterNode(place: Place, filter: unknown): SqlNode {
  if (typeof filter === 'function') return conditionNode(filter(rowAt(place)));
  if (!isPlainObject(filter)) {
    throw new QueryError(
      `A filter is a callback or a plain object, but got ${sortOf(filter)}. Use whereIf for one that may be absent.`,
    );
  }
  return logic(
    'and',
    Object.entries(filter).map(([property, wanted]) => propertyEquals(place, property, wanted)),
  );
}

function propertyEquals(place: Place, property: string, wanted: unknown): SqlNode {
  const { entity } = place;
  const subject = `${entity.name}.${property}`;
  const field = entity.fields.get(property);
  if (field) return compare(place.column(field), '=', value(encodeOperand(field.type, wanted, subject), field.type));

  const relation = relationNamed(entity, property);
  if (!relation) throw unknownProperty(entity, property);
  if (relation.many)
    throw new QueryError(`${subject} is a collection. Filter it in a callback, with some, every or none.`);
  if (wanted === null || wanted === undefined) {
    throw new QueryError(
      `The value for ${subject} is ${wanted}. Use whereIf if it may be absent, or isNull() to find rows without one.`,
    );
  }
  return isSame(place.through(relation), wanted);
}
