import type { RelationModel } from '../metadata/model.js';
import type { EntityState, Instance, Related } from './entity-state.js';

// The rest of Tenon sees every collection as an array. A Map, or a class of the user's, is converted here.

/** The content of a relation, or undefined where it is not loaded. A value of the wrong sort comes as it is. */
export function readRelation(entity: Instance, relation: RelationModel): Related | undefined {
  if (!Object.hasOwn(entity, relation.property)) return undefined;
  const value = entity[relation.property];
  if (!relation.container || !isContainer(relation, value)) return value as Related;
  return [...(value instanceof Map ? value.values() : value)] as Instance[];
}

export function isContainer({ container, keyBy }: RelationModel, value: unknown): value is Iterable<object> {
  if (!container) return Array.isArray(value);
  return keyBy === undefined
    ? typeof value === 'object' && value !== null && Symbol.iterator in value
    : value instanceof Map;
}

export function writeRelation(entity: Instance, relation: RelationModel, content: Related, enumerable: boolean): void {
  const value = relation.container?.create() ?? content;
  relation.container?.replace(value as Iterable<object>, content as Instance[]);
  Object.defineProperty(entity, relation.property, { value, writable: true, enumerable, configurable: true });
}

export function snapshotRelation(state: EntityState, relation: RelationModel, content: Related | undefined): void {
  const related = state.related?.slice() ?? state.model.table.relations.map((): Related | undefined => undefined);
  related[relation.index] = content;
  state.related = related;
}

/** Sets a relation and its snapshot. A back-reference is not enumerable, so that a loaded tree has no cycle in JSON. */
export function markLoaded(state: EntityState, relation: RelationModel, content: Related, enumerable: boolean): void {
  writeRelation(state.entity, relation, content, enumerable);
  // A class of the user's may keep another order than it was given.
  const held = relation.container ? readRelation(state.entity, relation) : content;
  snapshotRelation(state, relation, Array.isArray(held) ? held.slice() : held);
}

export function unload(state: EntityState, relation: RelationModel): void {
  delete state.entity[relation.property];
  if (state.related?.[relation.index] !== undefined) snapshotRelation(state, relation, undefined);
}

/** Gives a loaded collection new members. It stays the same object, since the program may hold it. */
export function replaceMembers(entity: Instance, relation: RelationModel, members: readonly Instance[]): void {
  const held = Object.hasOwn(entity, relation.property) ? entity[relation.property] : undefined;
  if (!isContainer(relation, held) || !Object.isExtensible(held)) writeRelation(entity, relation, [...members], true);
  else if (relation.container) relation.container.replace(held, [...members]);
  else {
    const array = held as Instance[];
    for (let i = 0; i < members.length; i++) array[i] = members[i];
    array.length = members.length;
  }
}

/** The entities in a relation's content, whether it holds one or many. */
export function entitiesIn(relation: RelationModel, content: Related | undefined): readonly Instance[] {
  if (content === null || content === undefined) return NO_ENTITIES;
  return relation.many ? (content as Instance[]) : [content as Instance];
}

const NO_ENTITIES: readonly Instance[] = [];
