import { type ColumnDeclaration, declarationsOf, type FieldDeclaration } from '../metadata/declarations.js';
import { relationNamed } from '../metadata/model.js';
import { type Instance, stateOf } from './entity-state.js';

/** Whether a property can be read without a NotLoadedError. Always true on a new entity. */
export function isLoaded<T extends object>(entity: T, property: keyof T & string): boolean {
  const state = stateOf(entity);
  if (!state || state.status === 'new' || Object.hasOwn(entity, property)) return true;
  if (relationNamed(state.model, property)) return false;
  const isStandIn = Object.getPrototypeOf(entity) !== state.model.class.prototype && state.status !== 'stored';
  return !(isStandIn && state.model.fields.has(property));
}

/** Whether a property has no value to check: it is not loaded, or an insert will fill it in. Needs no connection. */
export function awaitsValue(entity: object, property: string): boolean {
  const instance = entity as Instance;
  if (!isLoaded(instance, property)) return true;
  if (instance[property] !== undefined || typeof entity.constructor !== 'function') return false;
  const { fields } = declarationsOf(entity.constructor);
  const field = fields.find((candidate) => candidate.property === property);
  if (!field || field.role === 'relation') return false;
  if (field.role !== 'key') return field.role === 'version' || field.options.default !== undefined;
  return field.options.generated ?? (canBeGenerated(field) && fields.filter(({ role }) => role === 'key').length === 1);
}

function canBeGenerated({ type, designType }: ColumnDeclaration & FieldDeclaration): boolean {
  if (type === undefined) return designType === undefined || designType === Number || designType === BigInt;
  const kind = typeof type === 'string' ? type : !type.members && type.kind;
  return kind === 'integer' || kind === 'bigint' || kind === 'uuid';
}
