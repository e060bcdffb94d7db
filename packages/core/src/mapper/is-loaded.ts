import type { Instance } from '../instances/entity-state.js';
import { stateOf } from '../instances/entity-state.js';
import { type ColumnDeclaration, declarationsOf, type FieldDeclaration, isKeyPart } from '../metadata/declarations.js';
import { relationNamed, valueNamed } from '../metadata/model.js';

/** Whether a property can be read without a NotLoadedError. Always true on a new entity. */
export function isLoaded<T extends object>(entity: T, property: keyof T & string): boolean {
  const state = stateOf(entity);
  if (!state || state.status === 'new' || Object.hasOwn(entity, property)) return true;
  if (relationNamed(state.model, property) || state.model.fields.get(property)?.isLazy) return false;
  const isStandIn = Object.getPrototypeOf(entity) !== state.model.class.prototype && state.status !== 'stored';
  return !(isStandIn && valueNamed(state.model, property));
}

/** Whether a property has no value to check: it is not loaded, or an insert will fill it in. Needs no connection. */
export function awaitsValue(entity: object, property: string): boolean {
  const instance = entity as Instance;
  if (!isLoaded(instance, property)) return true;
  if (instance[property] !== undefined || typeof entity.constructor !== 'function') return false;
  const { fields } = declarationsOf(entity.constructor);
  const field = fields.find((candidate) => candidate.property === property);
  if (!field || field.role === 'relation' || field.role === 'embedded') return false;
  if (field.role === 'column')
    return field.options.default !== undefined || !!field.options.readOnly || !!field.formula;
  if (field.role !== 'key') return true;
  return field.options.generated ?? (canBeGenerated(field) && fields.filter(isKeyPart).length === 1);
}

function canBeGenerated({ type, designType }: ColumnDeclaration & FieldDeclaration): boolean {
  if (type === undefined) return designType === undefined || designType === Number || designType === BigInt;
  const kind = typeof type === 'string' ? type : !type.members && type.kind;
  return kind === 'integer' || kind === 'bigint' || kind === 'uuid';
}
