import { NotLoadedError } from '../errors/errors.js';
import type { EntityModel, RelationModel } from '../metadata/model.js';
import { type EntityState, type Instance, type Related, stateOf } from './entity-state.js';

// A loaded relation is an own property of its entity. One that is not loaded falls through to an
// accessor on the prototype, which throws, and which JSON.stringify and spread never see.

const guards = new WeakSet<object>();
let isPeeking = false;

/** Puts the accessors on an entity's prototype. Doing so again, for another connection, changes nothing. */
export function guardRelations(entity: EntityModel): void {
  for (const relation of entity.relations) {
    const { property, label, keyHolder } = relation;
    const advice = `Add .include({ ${property}: true }) to the query, or await session.load(${variableFor(entity)}, { ${property}: true }).`;
    const isStored = (instance: object): boolean => (stateOf(instance)?.status ?? 'new') !== 'new';
    function get(this: object): undefined {
      return isStored(this) ? notLoaded(`${label} is not loaded. ${advice}`) : undefined;
    }
    function set(this: object, value: unknown): void {
      if (keyHolder !== 'self' && isStored(this)) {
        const alternative = relation.many ? ' To add or remove one member, use session.link or session.unlink.' : '';
        throw new NotLoadedError(
          `${label} is not loaded, so assigning to it would drop rows unseen. ${advice}${alternative}`,
        );
      }
      Object.defineProperty(this, property, { value, writable: true, enumerable: true, configurable: true });
    }
    guards.add(get);
    Object.defineProperty(entity.class.prototype, property, { get, set, configurable: true });
  }
}

/** A problem for each relation that the class implements as a method or accessor of its own. */
export function unguardable(entity: EntityModel): string[] {
  const isTaken = ({ property }: RelationModel): boolean => {
    for (let holder = entity.class.prototype; holder; holder = Object.getPrototypeOf(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, property);
      if (descriptor) return !guards.has(descriptor.get as object);
    }
    return false;
  };
  return entity.relations
    .filter(isTaken)
    .map(({ label }) => `${label}: A relation must be a plain field, not an accessor or a method.`);
}

export function notLoaded(message: string): undefined {
  if (!isPeeking) throw new NotLoadedError(message);
}

/** Runs synchronous code for which whatever is not loaded reads as undefined, such as a validator. */
export function peek<R>(read: () => R): R {
  const was = isPeeking;
  isPeeking = true;
  try {
    return read();
  } finally {
    isPeeking = was;
  }
}

/** The content of a relation, or undefined where it is not loaded. */
export function readRelation(entity: Instance, { property }: RelationModel): Related | undefined {
  return Object.hasOwn(entity, property) ? (entity[property] as Related) : undefined;
}

export function writeRelation(
  entity: Instance,
  { property }: RelationModel,
  value: Related,
  enumerable: boolean,
): void {
  Object.defineProperty(entity, property, { value, writable: true, enumerable, configurable: true });
}

export function snapshotRelation(state: EntityState, relation: RelationModel, content: Related | undefined): void {
  const related = state.related?.slice() ?? state.model.relations.map((): Related | undefined => undefined);
  related[relation.index] = content;
  state.related = related;
}

/** Sets a relation and its snapshot. A back-reference is not enumerable, so that a loaded tree has no cycle in JSON. */
export function markLoaded(state: EntityState, relation: RelationModel, content: Related, enumerable: boolean): void {
  writeRelation(state.entity, relation, content, enumerable);
  snapshotRelation(state, relation, Array.isArray(content) ? content.slice() : content);
}

export function unload(state: EntityState, relation: RelationModel): void {
  delete state.entity[relation.property];
  if (state.related?.[relation.index] !== undefined) snapshotRelation(state, relation, undefined);
}

/** Gives a loaded collection new members. The array stays the same one, since the program may hold it. */
export function replaceMembers(entity: Instance, relation: RelationModel, members: readonly Instance[]): void {
  const array = readRelation(entity, relation);
  if (!Array.isArray(array) || !Object.isExtensible(array)) {
    writeRelation(entity, relation, [...members], true);
    return;
  }
  for (let i = 0; i < members.length; i++) array[i] = members[i];
  array.length = members.length;
}

export function variableFor({ name }: EntityModel): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}
