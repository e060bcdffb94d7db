import { NotLoadedError, QueryError } from '../errors/errors.js';
import { messageOf, sortOf } from '../errors/wording.js';
import type { Instance } from '../instances/entity-state.js';
import { valuesInside } from '../instances/fields.js';
import { peek } from '../instances/guards.js';
import { storedIn } from '../instances/keys.js';
import type { ColumnModel, EntityModel, FieldModel, ForeignKeyModel, TableModel } from '../metadata/model.js';
import { columnsOfPart } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { encodeOperand } from './terms/operands.js';

/**
 * A key as `get` takes it: the value, or for a composite key an object with one property for each part. A relation
 * in the key takes its target, or its target's key.
 */
export type Key = string | number | bigint | object;

export function encodeKey(entity: EntityModel, key: unknown): Stored[] {
  const { name, table } = entity;
  if (table.key.length === 0) throw new QueryError(`${name} has no key. Read it with a query.`);
  const [first] = table.keyParts;
  if (table.key.length === 1 && first === table.key[0]) return [encodePart(name, table.key[0], key)];
  const values = encodeParts(entity, table.keyParts, key);
  return table.key.map((column) => values.get(column) as Stored);
}

function encodeParts(entity: EntityModel, parts: TableModel['keyParts'], key: unknown): Map<ColumnModel, Stored> {
  const { name } = entity;
  if (parts.length > 1 && (typeof key !== 'object' || key === null))
    throw new QueryError(
      `The key of ${name} is an object with ${parts.map(({ property }) => property).join(' and ')}, but got ${sortOf(key)}.`,
    );

  const named = (property: string | undefined): unknown =>
    property === undefined ? undefined : peek(() => (key as Instance)[property]);
  const values = new Map<ColumnModel, Stored>();
  for (const part of parts) {
    const given = parts.length > 1 ? named(part.property) : key;
    const columns = columnsOfPart(part);
    const encoded =
      'members' in part
        ? valuesInside(part, given).map(([field, value]) => encodePart(name, field, value))
        : !('foreignKey' in part)
          ? [encodePart(name, part, given)]
          : given === undefined && parts.length > 1
            ? // The columns of a relation may have properties of their own.
              columns.map((column) => values.get(column) ?? encodePart(name, column, named(column.property)))
            : encodeTarget(part.foreignKey, given);
    for (const [i, column] of columns.entries()) {
      const scalar = parts.length > 1 && 'foreignKey' in part ? named(column.property) : undefined;
      const others = [values.get(column), scalar === undefined ? scalar : encodePart(name, column, scalar)];
      if (others.some((other) => other !== undefined && !column.type.same(other, encoded[i])))
        throw new QueryError(
          `Two parts of this key of ${name} disagree in the column "${column.name}". Make them agree.`,
        );
      values.set(column, encoded[i]);
    }
  }
  return values;
}

function encodeTarget({ parent, targetKey }: ForeignKeyModel, given: unknown): Stored[] {
  if (given instanceof parent.class) return keyOfEntity(parent, given, targetKey.columns);
  if (targetKey === parent.table.lookups[0]) return encodeKey(parent, given);
  return [...encodeParts(parent, targetKey.columns as FieldModel[], given).values()];
}

function encodePart(name: string, { label, type }: ColumnModel, part: unknown): Stored {
  if (part === undefined || part === null)
    throw new QueryError(`The key ${name}.${label} is ${part}. Check it before the call.`);
  return encodeOperand(type, part, `${name}.${label}`);
}

/** An instance's key, or its values for other columns that a foreign key holds. */
export function keyOfEntity(
  entity: EntityModel,
  instance: unknown,
  columns: readonly ColumnModel[] = entity.table.key,
): Stored[] {
  const { name } = entity;
  if (!(instance instanceof (entity.table.entity as EntityModel).class)) {
    throw new QueryError(
      `Expected an instance of ${name}, but got ${sortOf(instance)}. With a key alone, use session.reference(${name}, key).`,
    );
  }
  return columns.map((column) => {
    let part: Stored | undefined;
    try {
      part = storedIn(instance as Instance, entity, column);
    } catch (error) {
      if (error instanceof NotLoadedError) throw error;
      throw new QueryError(`The value for ${name}.${column.label} is wrong. ${messageOf(error)}`);
    }
    if (part !== undefined && part !== null) return part;
    throw new QueryError(`This ${name} has no ${column.label} yet. Flush or commit before using it in a query.`);
  });
}
