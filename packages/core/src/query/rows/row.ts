import { QueryError } from '../../errors/errors.js';
import { sortOf, suggest } from '../../errors/wording.js';
import type { EntityClass } from '../../metadata/declarations.js';
import { type EntityModel, propertiesOf } from '../../metadata/model.js';
import { witnessOf } from '../../metadata/row-keys.js';
import { allEqual, inList, inSelect, isNull, logic, negate } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { narrowedTo } from '../build/derived-selects.js';
import { keyOfEntity } from '../entity-key.js';
import { listOf } from '../terms/comparisons.js';
import { type Condition, Expression } from '../terms/expression.js';
import { Subquery } from '../terms/term.js';
import { membersOf } from './collection.js';
import { embeddedRow } from './embedded-row.js';
import { PLACE, type Place, placeOf } from './place.js';
import type { RelatedRow, RowTag } from './row-types.js';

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
export function rowAt(place: Place): object {
  const { entity } = place;
  let prototype = prototypes.get(entity);
  if (!prototype) {
    prototype = rowPrototype(entity);
    prototypes.set(entity, prototype);
  }
  const row: PlacedRow = Object.create(prototype);
  row[PLACE] = place;
  return row;
}

/**
 * Whether a row is the given entity, or the same row as another. Null matches a missing relation.
 *
 * @example
 * session.query(Book).where((b) => same(b.author, author));
 */
export function same<T extends object>(row: RowTag<T>, other: NoInfer<T | RowTag<T>> | null): Condition {
  return new Expression(isSame(requirePlace(row, 'same'), other));
}

/**
 * A row as one of a subclass. Where it is of another class it is missing, and all its properties are null.
 *
 * @example
 * session.query(Trip).where((t) => ofType(t.vehicle, Car).doors.gte(4));
 */
export function ofType<T extends object, S extends T>(
  row: RowTag<T>,
  subclass: EntityClass<S>,
): RelatedRow<S, S | null, never> {
  const place = requirePlace(row, 'ofType');
  const entity = subclassOf(place.entity, subclass);
  return rowAt(entity === place.entity ? place : place.as(entity)) as RelatedRow<S, S | null, never>;
}

export function subclassOf(entity: EntityModel, subclass: unknown): EntityModel {
  const found = entity.family.find((member) => member.class === subclass);
  if (found) return found;
  const name = typeof subclass === 'function' ? subclass.name : sortOf(subclass);
  throw new QueryError(
    `${name} is no entity that extends ${entity.name}. ${suggest(
      name,
      entity.family.map((member) => member.name),
    )}`,
  );
}

export function requirePlace(row: unknown, caller: string): Place {
  const place = placeOf(row);
  if (place) return place;
  throw new QueryError(`${caller}() takes the row of an entity, or a to-one relation, but got ${sortOf(row)}.`);
}

export function isSame(place: Place, other: unknown): SqlNode {
  if (other === null) return isNull(place.column(witnessOf(place.entity)));
  const otherPlace = placeOf(other);
  if (!otherPlace) return inList(place.key(), [keyOfEntity(place.entity, other)]);
  if (otherPlace.entity.table === place.entity.table) return allEqual(place.key(), otherPlace.key());
  throw new QueryError(
    `A row of ${place.entity.name} is never the same as one of ${otherPlace.entity.name}. Compare their properties.`,
  );
}

function isAmong(place: Place, others: unknown): SqlNode {
  const { entity } = place;
  if (others instanceof Subquery) {
    const { select, identifying, entityClass } = others.asSubquery();
    if (identifying && entity.table.entity?.family.some((member) => member.class === entityClass))
      return inSelect(place.key(), narrowedTo(select, identifying));
    throw new QueryError(
      `This subquery has to give entities of ${entity.name}. To compare keys, use the key's property on both sides.`,
    );
  }
  const members = listOf(others, entity.name);
  const keys = members.filter((member) => member !== null).map((member) => keyOfEntity(entity, member));
  const listed = inList(place.key(), keys);
  return keys.length < members.length ? logic('or', [listed, isSame(place, null)]) : listed;
}

export function unknownProperty(entity: EntityModel, name: string, advice?: string): QueryError {
  return new QueryError(
    `${entity.name} has no mapped property ${JSON.stringify(name.slice(0, 100))}. ${advice ?? suggest(name, propertiesOf(entity))}`,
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
  for (const field of entity.fields.values())
    if (!field.holder) define(field.property, (place) => new Expression(place.column(field)));
  for (const embedded of entity.embedded.values()) define(embedded.property, (place) => embeddedRow(place, embedded));
  for (const relation of entity.relations) {
    define(relation.property, (place) => (relation.many ? membersOf(place, relation) : rowAt(place.through(relation))));
  }
  return prototype;
}
