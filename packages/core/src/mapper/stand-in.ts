import { NotLoadedError } from '../errors/errors.js';
import { type EntityModel, propertiesOf } from '../metadata/model.js';
import { notLoaded, variableFor } from './relation-properties.js';

/** The prototype of a reference until it is loaded. Every mapped property but the key throws. */
export function standInPrototype(entity: EntityModel): object {
  const prototype = Object.create(entity.class.prototype);
  for (const property of propertiesOf(entity)) {
    if (entity.table.key.some((column) => column.property === property)) continue;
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
