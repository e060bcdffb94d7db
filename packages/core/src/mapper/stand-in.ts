import { NotLoadedError } from '../errors/errors.js';
import type { Instance } from '../instances/entity-state.js';
import { valueObject } from '../instances/fields.js';
import { notLoaded, variableFor } from '../instances/guards.js';
import type { ColumnModel, EmbeddedModel, FieldModel } from '../metadata/model.js';
import { type EntityModel, propertiesOf } from '../metadata/model.js';
import type { StoredRow } from '../metadata/row-keys.js';
import { decodeOrNull } from '../types/column-type.js';
import { blank } from './mapper.js';

const prototypes = new WeakMap<EntityModel, object>();

/** An instance that has its key alone. */
export function standIn(entity: EntityModel, row: StoredRow): Instance {
  const prototype = standInPrototype(entity);
  const instance: Instance = entity.create
    ? Object.setPrototypeOf(blank(entity, propertiesOf(entity)), prototype)
    : Object.create(prototype);
  const decode = ({ type, index }: ColumnModel): unknown => decodeOrNull(type, row[index]);
  for (const part of keyValuesOf(entity))
    instance[part.property] = 'members' in part ? valueObject(part, decode) : decode(part);
  return instance;
}

/** The properties that hold parts of the key, apart from relations. */
function keyValuesOf({ table, embedded }: EntityModel): (FieldModel | EmbeddedModel)[] {
  const fields = table.key.filter(({ property, holder }) => property !== undefined && !holder) as FieldModel[];
  return [...fields, ...[...embedded.values()].filter((one) => table.keyParts.includes(one))];
}

/** The prototype of a reference until it is loaded. Every mapped property but the key throws. */
export function standInPrototype(entity: EntityModel): object {
  const known = prototypes.get(entity);
  if (known) return known;
  const prototype = Object.create(entity.class.prototype);
  prototypes.set(entity, prototype);
  for (const property of propertiesOf(entity)) {
    if (keyValuesOf(entity).some((part) => part.property === property)) continue;
    const message = `${entity.name}.${property} is not loaded: this is a reference, which has its key alone. Call await session.load(${variableFor(entity)}, {}) first.`;
    Object.defineProperty(prototype, property, {
      get: () => notLoaded(message),
      set(): never {
        throw new NotLoadedError(message);
      },
    });
  }
  return prototype;
}
