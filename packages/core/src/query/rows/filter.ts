import { QueryError } from '../../errors/errors.js';
import { adviceOnFilter } from '../../errors/habits.js';
import { isPlainObject, sortOf } from '../../errors/wording.js';
import { relationNamed } from '../../metadata/model.js';
import { compare, logic, value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { conditionNode, encodeOperand } from '../terms/operands.js';
import { Term } from '../terms/term.js';
import { equalsValue, valueNodesOf } from './compare-values.js';
import { memberNames } from './derived-row.js';
import { type Place, placeOf } from './place.js';
import { isSame, unknownProperty } from './row.js';

/** The condition that a callback puts on some rows, or an example object on the first of them. */
export function filterNode(rows: readonly unknown[], filter: unknown): SqlNode {
  if (typeof filter === 'function') return conditionNode(filter(...rows));
  if (Array.isArray(filter)) {
    throw new QueryError(
      'A filter is a callback or a plain object, but got an array. For rows that pass any of several, use or, as in (b) => or(b.year.eq(1970), b.year.eq(1980)).',
    );
  }
  if (!isPlainObject(filter)) {
    throw new QueryError(
      `A filter is a callback or a plain object, but got ${sortOf(filter)}. Use whereIf for one that may be absent.`,
    );
  }
  return logic(
    'and',
    Object.entries(filter).map(([property, wanted]) => propertyEquals(rows[0], property, wanted)),
  );
}

function propertyEquals(row: unknown, property: string, wanted: unknown): SqlNode {
  const entity = placeOf(row)?.entity;
  if (!entity && !memberNames(row))
    throw new QueryError('The rows of this query are single values, with no properties. Filter them with a callback.');
  if (entity && !entity.embedded.has(property) && !entity.fields.has(property) && !relationNamed(entity, property))
    throw unknownProperty(entity, property, adviceOnFilter(property));
  const subject = entity ? `${entity.name}.${property}` : property;
  const found = (row as Record<string, unknown>)[property];

  const node = Term.take(found);
  const { type = BASIC.text } = node ?? {};
  if (node) return compare(node, '=', value(encodeOperand(type, wanted, subject), type));

  const place = placeOf(found);
  const embedded = valueNodesOf(found);
  if (!place && !embedded)
    throw new QueryError(`${subject} is a collection or an object. Filter it in a callback, with some, every or none.`);
  if (wanted === null || wanted === undefined) {
    throw new QueryError(
      `The value for ${subject} is ${wanted}. Use whereIf if it may be absent, or isNull() to find rows without one.`,
    );
  }
  return embedded ? equalsValue(embedded, wanted) : isSame(place as Place, wanted);
}
