import type { ColumnModel, EntityModel, FieldModel, TableModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { decodeOrNull } from '../types/column-type.js';
import type { Identity } from '../types/identity.js';
import { identityOf } from '../types/identity.js';
import type { Instance } from './entity-state.js';
import { stateOf } from './entity-state.js';
import { readField, valueObject } from './fields.js';
import { readRelation } from './relation-properties.js';

/**
 * What an instance has for one of its columns, or undefined. A column that only a relation maps comes from the
 * related entity, or else from the snapshot. Throws BadValue.
 */
export function storedIn(instance: Instance, model: EntityModel, column: ColumnModel): Stored | undefined {
  const value = column.property === undefined ? undefined : readField(instance, column as FieldModel);
  if (value !== undefined && value !== null) return column.type.encode(value);

  const state = stateOf(instance);
  if (state && state.status !== 'new') return state.row[column.index];
  for (const { columns, relation, parent, targetKey } of model.foreignKeys) {
    const related = relation && columns.includes(column) && readRelation(instance, relation);
    const found = related && storedIn(related as Instance, parent, targetKey.columns[columns.indexOf(column)]);
    if (related && found !== undefined) return found;
  }
  return undefined;
}

/** The identity of an instance's key as it stands now. Null unless all of it is set and valid. */
export function identityOfKey(instance: Instance, model: EntityModel): Identity {
  return identityOrNull(model.table.key, (column) => storedIn(instance, model, column));
}

/** The identity of some columns as their own properties have them now. Null unless all are set and valid. */
export function identityInProperties(instance: Instance, columns: readonly ColumnModel[]): Identity {
  return identityOrNull(columns, (column) => {
    const value = column.property === undefined ? null : (readField(instance, column as FieldModel) ?? null);
    return value === null ? null : column.type.encode(value);
  });
}

function identityOrNull(columns: readonly ColumnModel[], read: (column: ColumnModel) => Stored | undefined): Identity {
  try {
    const values = columns.map((column) => read(column) ?? null);
    return values.length === 0 || values.includes(null) ? null : identityOf(values);
  } catch {
    // The next flush reports the value.
    return null;
  }
}

/** A row's key as a program writes it: one value, or an object for a composite key. A relation gives its target's. */
export function publicKey({ keyParts }: TableModel, row: readonly Stored[]): unknown {
  const decode = (column: ColumnModel): unknown => decodeOrNull(column.type, row[column.index]);
  const parts = keyParts.map((part) => {
    if (!('foreignKey' in part)) return [part.property, 'members' in part ? valueObject(part, decode) : decode(part)];
    const { columns, target, targetKey } = part.foreignKey;
    const targetRow: Stored[] = [];
    for (const [i, { index }] of targetKey.columns.entries()) targetRow[index] = row[columns[i].index];
    const named = targetKey === target.lookups[0] ? target : { ...target, keyParts: targetKey.columns as FieldModel[] };
    return [part.property, publicKey(named, targetRow)];
  });
  return parts.length === 1 ? parts[0][1] : Object.fromEntries(parts);
}
