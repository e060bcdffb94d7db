import { sortOf } from '../errors/wording.js';
import type { ColumnModel, EmbeddedModel, FieldModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { decodeOrNull, isUnchanged } from '../types/column-type.js';
import type { Instance } from './entity-state.js';

// Every read and write of a column's property goes through here, since it may be lazy or inside a value object.

/** The value of a property. Undefined where it is not loaded, and null inside a value object that is null. */
export function readField(entity: Instance, field: FieldModel | EmbeddedModel): unknown {
  const { holder, property } = field;
  if (!holder)
    return 'isLazy' in field && field.isLazy && !Object.hasOwn(entity, property) ? undefined : entity[property];
  const outer = readField(entity, holder);
  return typeof outer === 'object' ? outer && (outer as Instance)[memberName(field)] : undefined;
}

/** Sets a property. A value object is replaced by a copy, since other entities may hold the same one. */
export function writeField(entity: Instance, field: FieldModel, value: unknown): void {
  let { holder } = field;
  if (holder) {
    while (holder.holder) holder = holder.holder;
    entity[holder.property] = valueObject(holder, (other) => (other === field ? value : readField(entity, other)));
  } else if (value === undefined && field.isLazy) delete entity[field.property];
  else entity[field.property] = value;
}

/** As `writeField`, but keeps a value object where it can, since the program may hold it and edit it later. */
export function fillField(entity: Instance, field: FieldModel, value: unknown): void {
  const outer = field.holder && readField(entity, field.holder);
  if (typeof outer === 'object' && outer !== null && !Object.isFrozen(outer))
    (outer as Instance)[memberName(field)] = value;
  else writeField(entity, field, value);
}

/** Whether a property still has the value that a row holds. */
export function holdsValueOf(entity: Instance, field: FieldModel, row: readonly Stored[]): boolean {
  return isUnchanged(field.type, readField(entity, field), row[field.index]);
}

/** Gives a property the value that a row holds. One that has it already keeps its object. */
export function resetField(entity: Instance, field: FieldModel, row: readonly Stored[]): void {
  if (!holdsValueOf(entity, field, row)) writeField(entity, field, decodeOrNull(field.type, row[field.index]));
}

/** Makes a value object without its constructor, or null for a nullable one that has no values. */
export function valueObject(embedded: EmbeddedModel, read: (field: FieldModel) => unknown): Instance | null {
  if (embedded.nullable && embedded.columns.every((field) => (read(field) ?? null) === null)) return null;
  const object: Instance = embedded.create?.() ?? Object.create(embedded.class.prototype);
  for (const [name, member] of embedded.members)
    object[name] = 'members' in member ? valueObject(member, read) : read(member);
  return object;
}

/** The columns of a value object that stands alone, each with its value. */
export function valuesInside(embedded: EmbeddedModel, object: unknown): [FieldModel, unknown][] {
  return [...embedded.members].flatMap(([name, member]): [FieldModel, unknown][] => {
    const value = typeof object === 'object' ? object && (object as Instance)[name] : undefined;
    return 'members' in member ? valuesInside(member, value) : [[member, value]];
  });
}

/** Whether the column is in a nullable value object that the entity does not have. */
export function isInAbsentValue(entity: Instance, { holder }: ColumnModel | EmbeddedModel): boolean {
  if (!holder) return false;
  return (holder.nullable && (readField(entity, holder) ?? null) === null) || isInAbsentValue(entity, holder);
}

function memberName({ holder, property }: FieldModel | EmbeddedModel): string {
  return holder ? property.slice(holder.property.length + 1) : property;
}

/**
 * The value objects, this one or inside it, that its columns could not give back as they are, each with the reason.
 * `row` is the snapshot, and empty for a new entity.
 */
export function misshapen(
  entity: Instance,
  embedded: EmbeddedModel,
  row: readonly Stored[],
): [EmbeddedModel, string][] {
  const { nullable, columns, members } = embedded;
  const value = readField(entity, embedded);
  if (value === null ? nullable : value === undefined && row.length === 0) return [];
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return [
      [
        embedded,
        `Expected an instance of ${embedded.class.name}${nullable ? ', or null' : ''}, but got ${sortOf(value)}.`,
      ],
    ];
  const isEmpty = (field: FieldModel): boolean => {
    const own = readField(entity, field);
    return own === null || (own === undefined && !field.fallback);
  };
  if (nullable && columns.every(isEmpty))
    return [[embedded, 'All its values are null, so it would be read back as null. Assign null, or give it a value.']];
  return [...members.values()].flatMap((member) => ('members' in member ? misshapen(entity, member, row) : []));
}
