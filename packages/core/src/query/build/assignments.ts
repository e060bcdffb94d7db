import type { ValidationIssue } from '../../errors/errors.js';
import { QueryError, ValidationError } from '../../errors/errors.js';
import { isPlainObject, messageOf, sortOf } from '../../errors/wording.js';
import type { Instance } from '../../instances/entity-state.js';
import { isA } from '../../metadata/hierarchy.js';
import type { ColumnModel, EntityModel } from '../../metadata/model.js';
import { labelOf, relationNamed, valueNamed } from '../../metadata/model.js';
import { value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { expected } from '../../types/column-type.js';
import { keyOfEntity } from '../entity-key.js';
import { type Place, placeOf } from '../rows/place.js';
import { unknownProperty } from '../rows/row.js';
import { asColumnValue, nodeOf } from '../terms/operands.js';
import { checkRowwise } from './grouping.js';

export type ColumnValues = Map<ColumnModel, SqlNode>;

type Pair = readonly [ColumnModel, SqlNode];

/** The columns that the argument of a bulk update sets, and their values. */
export function assignmentsOf(place: Place, values: unknown): ColumnValues {
  const { entity } = place;
  if (!isPlainObject(values) || Object.keys(values).length === 0) {
    throw new QueryError(
      `update takes an object with at least one property to set, or a callback that returns one, but got ${sortOf(values)}.`,
    );
  }
  const set: ColumnValues = new Map();
  const issues: ValidationIssue[] = [];
  for (const [property, given] of Object.entries(values)) {
    try {
      for (const [column, node] of pairsOf(entity, property, given)) {
        const { key, version, discriminator } = entity.table;
        if (key.includes(column) || column === version || set.has(column)) {
          throw new QueryError(
            `update cannot set ${labelOf(column)}: it is part of the key, the version, or a column that is set twice. Leave it out.`,
          );
        }
        if (column.isReadOnly || column === discriminator)
          throw new QueryError(`update cannot set ${labelOf(column)}, which is read-only. Leave it out.`);
        set.set(column, checkRowwise(node, 'update'));
      }
    } catch (error) {
      if (error instanceof QueryError) throw error;
      issues.push({ entity: entity.name, property, message: messageOf(error) });
    }
  }
  if (issues.length > 0) throw new ValidationError(issues);
  return set;
}

export function pairsOf(entity: EntityModel, property: string, given: unknown): Pair[] {
  if (given === undefined)
    throw new QueryError(
      `The value for ${entity.name}.${property} is undefined. Leave the property out, or give null to clear it.`,
    );
  const found = valueNamed(entity, property);
  if (!found) return relationValues(entity, property, given);
  if (!('members' in found)) {
    const computed = nodeOf(given);
    return [[found, computed ? asColumnValue(found, computed) : written(found, given, !found.requiredIn)]];
  }
  if (given === null && found.nullable) return found.columns.map((column) => [column, written(column, null)]);
  if (typeof given !== 'object' || given === null) throw expected(`an instance of ${found.class.name}`, given);
  return [...found.members].flatMap(([name, member]) => pairsOf(entity, member.property, (given as Instance)[name]));
}

function written({ type, nullable }: ColumnModel, given: unknown, mayBeNull = true): SqlNode {
  if (given === null && !(nullable && mayBeNull))
    throw new Error('It is null, and its column is not nullable. Give it a value.');
  const encoded = given === null ? null : type.encode(given);
  if (encoded !== null) type.fit(encoded);
  return value(encoded, type);
}

function relationValues(entity: EntityModel, property: string, given: unknown): Pair[] {
  const relation = relationNamed(entity, property);
  if (!relation) throw unknownProperty(entity, property);
  if (relation.keyHolder !== 'self')
    throw new QueryError(`${relation.label} has no column in this table. Update the other side.`);
  const { columns, clearable, targetKey } = relation.foreignKey;
  if (given === null)
    return (clearable.length > 0 ? clearable : columns).map((column) => [column, written(column, null)]);

  const other = placeOf(given);
  if (other && isA(other.entity, relation.target))
    return other.columns(targetKey.columns).map((node, i) => [columns[i], node]);
  if (relation.target.base && !(given instanceof relation.target.class))
    throw expected(`an instance of ${relation.target.name}`, given);
  return keyOfEntity(relation.target, given, targetKey.columns).map((part, i) => [
    columns[i],
    value(part, columns[i].type),
  ]);
}
