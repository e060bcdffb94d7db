import { QueryError } from '../errors/errors.js';
import { sortOf, suggest } from '../errors/wording.js';
import { type EntityModel, propertiesOf } from '../metadata/model.js';
import { allEqual, inList, isNull, logic, negate } from '../sql/nodes.js';
import type { SqlNode } from '../sql/tree.js';
import { Members } from './collection.js';
import { keyOfEntity } from './entity-key.js';
import { type Condition, Expression, listOf } from './expression.js';
import type { Place } from './place.js';
import type { Row } from './row-types.js';

const PLACE = Symbol('place');

interface PlacedRow {
  [PLACE]: Place;
}

const prototypes = new WeakMap<EntityModel, object>();

/** What a to-one relation offers beside its properties, unless one of them has the same name. */
const COMPARISONS: Record<string, (place: Place, operand: unknown) => SqlNode> = {
  eq: isSame,
  ne: (place, other) => negate(isSame(place, other)),
  in: isAmong,
  notIn: (place, others) => negate(isAmong(place, others)),
  isNull: (place) => isSame(place, null),
  isNotNull: (place) => negate(isSame(place, null)),
};

/** The object that a callback receives for a place. */
export function rowAt(place: Place): never {
  const { entity } = place;
  let prototype = prototypes.get(entity);
  if (!prototype) {
    prototype = rowPrototype(entity);
    prototypes.set(entity, prototype);
  }
  const row: PlacedRow = Object.create(prototype);
  row[PLACE] = place;
  // Callers have typed their callbacks; at run time every row is made the same way.
  return row as never;
}

export function placeOf(row: unknown): Place | undefined {
  return typeof row === 'object' && row !== null ? (row as PlacedRow)[PLACE] : undefined;
}

/**
 * Whether a row is the given entity, or the same row as another. Null matches a missing relation.
 *
 * @example
 * session.query(Book).where((b) => same(b.author, author));
 */
export function same<T extends object>(row: Row<T>, other: T | Row<T> | null): Condition {
  const place = placeOf(row);
  if (!place) throw new QueryError(`same() takes a row or a to-one relation first, but got ${sortOf(row)}.`);
  return new Expression(isSame(place, other));
}

export function isSame(place: Place, other: unknown): SqlNode {
  if (other === null) return isNull(place.key()[0]);
  const otherPlace = placeOf(other);
  if (!otherPlace) return inList(place.key(), [keyOfEntity(place.entity, other)]);
  if (otherPlace.entity === place.entity) return allEqual(place.key(), otherPlace.key());
  throw new QueryError(
    `A row of ${place.entity.name} is never the same as one of ${otherPlace.entity.name}. Compare their properties.`,
  );
}

function isAmong(place: Place, others: unknown): SqlNode {
  const members = listOf(others, place.entity.name);
  const keys = members.filter((member) => member !== null).map((member) => keyOfEntity(place.entity, member));
  const listed = inList(place.key(), keys);
  return keys.length < members.length ? logic('or', [listed, isSame(place, null)]) : listed;
}

export function unknownProperty(entity: EntityModel, name: string): QueryError {
  return new QueryError(
    `${entity.name} has no mapped property ${JSON.stringify(name.slice(0, 100))}. ${suggest(name, propertiesOf(entity))}`,
  );
}

function rowPrototype(entity: EntityModel): object {
  // Only a name that no getter answers reaches the proxy, so mapped properties pay nothing for it.
  const fallback = new Proxy(Object.create(null), {
    get(_, name, row: PlacedRow): unknown {
      if (typeof name === 'symbol') return undefined;
      if (Object.hasOwn(COMPARISONS, name))
        return (operand: unknown) => new Expression(COMPARISONS[name](row[PLACE], operand));
      throw unknownProperty(entity, name);
    },
  });
  const prototype = Object.create(fallback, { [PLACE]: { value: undefined, writable: true } });
  const define = (property: string, read: (place: Place) => unknown): void => {
    Object.defineProperty(prototype, property, {
      get(this: PlacedRow): unknown {
        return read(this[PLACE]);
      },
    });
  };
  for (const field of entity.fields.values()) define(field.property, (place) => new Expression(place.column(field)));
  for (const relation of entity.relations) {
    define(relation.property, (place) =>
      relation.many ? new Members(place, relation) : rowAt(place.through(relation)),
    );
  }
  return prototype;
}
