import { QueryError } from '../errors/errors.js';
import type { EntityModel, Model } from '../metadata/model.js';

export function entityModel(model: Model, entityClass: unknown): EntityModel {
  const entity = model.entities.get(entityClass);
  if (entity) return entity;
  const name =
    typeof entityClass === 'function'
      ? entityClass.name
      : String(typeof entityClass === 'object' ? 'An object' : entityClass);
  throw new QueryError(
    `${name} is not an entity of this connection. Pass a class that is decorated with @Entity and listed in \`entities\`.`,
  );
}
