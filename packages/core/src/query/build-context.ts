import { QueryError } from '../errors/errors.js';
import type { EntityModel, Model } from '../metadata/model.js';

/** Conditions that callbacks made, and that nothing has taken up. Building is synchronous, so one variable is enough. */
let unused: Set<object> | undefined;

/** Runs the callbacks of a query, and refuses the result if they dropped a condition. */
export function building<R>(build: () => R): R {
  const outer = unused;
  unused = new Set();
  try {
    const result = build();
    if (unused.size === 0) return result;
    throw new QueryError(
      'A condition was built and then dropped. JavaScript cannot apply &&, ||, ! or ?: to a query: use and(a, b), or(a, b) and not(a).',
    );
  } finally {
    unused = outer;
  }
}

export function mustBeUsed(condition: object): void {
  unused?.add(condition);
}

export function markUsed(condition: object): void {
  unused?.delete(condition);
}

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
