import { QueryError } from '../errors/errors.js';
import { sortOf } from '../errors/wording.js';
import type { EntityModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { encodeOperand } from './terms/operands.js';

/** A key as `get` takes it: the value, or for a composite key an object with one property for each part. */
export type Key = string | number | bigint | object;

export function encodeKey({ name, table }: EntityModel, key: unknown): Stored[] {
  const isComposite = table.key.length > 1;
  if (isComposite && (typeof key !== 'object' || key === null)) {
    throw new QueryError(
      `The key of ${name} is an object with ${table.key.map(({ label }) => label).join(' and ')}, but got ${sortOf(key)}.`,
    );
  }
  return table.key.map(({ label, type }) => {
    const part = isComposite ? (key as Record<string, unknown>)[label] : key;
    if (part === undefined || part === null)
      throw new QueryError(`The key ${name}.${label} is ${part}. Check it before the call.`);
    return encodeOperand(type, part, `${name}.${label}`);
  });
}

export function keyOfEntity(entity: EntityModel, instance: unknown): Stored[] {
  const { name, table } = entity;
  if (!(instance instanceof entity.class)) {
    throw new QueryError(
      `Expected an instance of ${name}, but got ${sortOf(instance)}. With a key alone, use session.reference(${name}, key).`,
    );
  }
  return table.key.map(({ label, type }) => {
    const part = (instance as Record<string, unknown>)[label];
    if (part === undefined)
      throw new QueryError(`This ${name} has no ${label} yet. Flush or commit before using it in a query.`);
    return encodeOperand(type, part, `${name}.${label}`);
  });
}
