import { NotLoadedError } from '../errors/errors.js';
import type { EntityClass } from '../metadata/declarations.js';
import { declarationsOf } from '../metadata/declarations.js';
import type { EmbeddedModel, EntityModel, FieldModel, RelationModel } from '../metadata/model.js';
import { stateOf } from './entity-state.js';

// A loaded relation or lazy column is an own property of its entity. One that is not loaded falls through to an
// accessor on the prototype, which throws, and which JSON.stringify and spread never see.

const guards = new WeakSet<object>();
let isPeeking = false;

/** Puts the accessors on an entity's prototype. Doing so again, for another connection, changes nothing. */
export function guardProperties(entity: EntityModel): void {
  for (const loadable of loadablesOf(entity)) {
    const { property } = loadable;
    const label = `${entity.name}.${property}`;
    const advice = `Add .include({ ${property}: true }) to the query, or await session.load(${variableFor(entity)}, { ${property}: true }).`;
    const isStored = (instance: object): boolean => (stateOf(instance)?.status ?? 'new') !== 'new';

    function get(this: object): undefined {
      return isStored(this) ? notLoaded(`${label} is not loaded. ${advice}`) : undefined;
    }
    function set(this: object, value: unknown): void {
      if ('keyHolder' in loadable && loadable.keyHolder !== 'self' && isStored(this)) {
        const alternative = loadable.many ? ' To add or remove one member, use session.link or session.unlink.' : '';
        throw new NotLoadedError(
          `${label} is not loaded, so assigning to it would drop rows unseen. ${advice}${alternative}`,
        );
      }
      Object.defineProperty(this, property, { value, writable: true, enumerable: true, configurable: true });
    }
    guards.add(get);
    Object.defineProperty(entity.class.prototype, property, { get, set, configurable: true });
  }
  for (const valueClass of new Set([entity.class, ...[...entity.fields.values()].flatMap(classesAround)]))
    exposePrivateFields(valueClass);
}

/** A problem for each relation or lazy column that the class implements as a method or accessor of its own. */
export function unguardable(entity: EntityModel): string[] {
  const isTaken = ({ property }: RelationModel | FieldModel): boolean => {
    for (let holder = entity.class.prototype; holder; holder = Object.getPrototypeOf(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, property);
      if (descriptor) return !guards.has(descriptor.get as object);
    }
    return property.startsWith('#');
  };
  return loadablesOf(entity)
    .filter(isTaken)
    .map(
      (one) =>
        `${entity.name}.${one.property}: A ${'keyHolder' in one ? 'relation' : 'lazy column'} must be a plain field, not an accessor or a method.`,
    );
}

function loadablesOf(entity: EntityModel): (RelationModel | FieldModel)[] {
  return [...entity.relations, ...[...entity.fields.values()].filter(({ isLazy }) => isLazy)].filter(
    (one) => one.entity === entity,
  );
}

function classesAround({ holder }: FieldModel | EmbeddedModel): EntityClass[] {
  return holder ? [holder.class, ...classesAround(holder)] : [];
}

/** Lets a `#private` field be reached by its name as a string, like any other property. */
function exposePrivateFields(valueClass: EntityClass): void {
  for (const { property, access } of declarationsOf(valueClass).fields) {
    if (!access) continue;
    Object.defineProperty(valueClass.prototype, property, {
      get(this: object): unknown {
        return access.get(this);
      },
      set(this: object, value: unknown): void {
        access.set(this, value);
      },
      configurable: true,
    });
  }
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

export function variableFor({ name }: EntityModel): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}
