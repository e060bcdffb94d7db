import { QueryError, ValidationError } from '../errors/errors.js';
import { messageOf, sortOf } from '../errors/wording.js';
import type { Instance } from '../instances/entity-state.js';
import { declarationsOf, type FieldDeclaration, isEntityClass } from '../metadata/declarations.js';
import { includedOf, notARelation, type Target } from '../query/include.js';
import type { PropertyName, Scalar } from '../query/rows/row-types.js';
import { toJsonForm } from '../types/json-form.js';

// This reads the decorators and no model, so that it serves an instance that no connection has seen.

type Nothing = Record<never, never>;

/** A value as JSON carries it. */
export type JsonForm<V> = unknown extends V
  ? V
  : V extends bigint | Date | Uint8Array
    ? string
    : V extends Scalar | null | undefined
      ? V
      : V extends { toJSON(): infer Form }
        ? Form
        : V extends ReadonlyMap<unknown, infer Member> | readonly (infer Member)[]
          ? JsonForm<Member>[]
          : V extends Iterable<infer Member>
            ? JsonForm<Member>[]
            : Serialized<V>;

/** As an include, but it takes any column, since a lazy one that is loaded has the type of any other. */
type Shape<T> = {
  readonly [K in PropertyName<T>]?: Target<T[K]> extends Scalar ? boolean : boolean | Shape<Target<T[K]>>;
};

/** Makes a name in `I` that is no property of `T` a compile error, at any depth. */
type ShapeOf<T, I> = I extends object
  ? { readonly [K in keyof I]: K extends PropertyName<T> ? ShapeOf<Target<T[K]>, I[K]> : never }
  : I;

type IncludedIn<I> = { [K in keyof I]-?: I[K] extends true | object ? K : never }[keyof I];

/** The properties that can only be columns, and are not lazy. */
type ColumnName<T> = {
  [K in PropertyName<T>]: undefined extends T[K] ? never : NonNullable<Target<T[K]>> extends Scalar ? K : never;
}[PropertyName<T>];

type IncludedForm<V, I> = V extends Scalar | null
  ? JsonForm<V>
  : V extends Iterable<unknown>
    ? IncludedForm<Target<V>, I>[]
    : Serialized<V, I extends object ? I : Nothing>;

/**
 * What `serialize` gives. A type cannot tell a value object or JSON from a relation, so each property that holds
 * objects is optional unless it is included.
 */
export type Serialized<T, I = Nothing> = { [K in ColumnName<T>]: JsonForm<T[K]> } & {
  [K in IncludedIn<I> & keyof T]: IncludedForm<Exclude<T[K], undefined>, I[K]>;
} & { [K in Exclude<PropertyName<T>, ColumnName<T> | IncludedIn<I>>]?: JsonForm<T[K]> };

/**
 * JSON-safe data: the columns that are not `hidden`, and the relations and lazy columns that `include` names.
 * `session.merge` takes it back.
 */
export function serialize<T extends object, const I extends Shape<T> = Nothing>(
  entities: readonly T[],
  include?: I & ShapeOf<T, I>,
): Serialized<T, I>[];
/** The same, for one entity. A relation that is named and not loaded is a NotLoadedError. */
export function serialize<T extends object, const I extends Shape<T> = Nothing>(
  entity: T,
  include?: I & ShapeOf<T, I>,
): Serialized<T, I>;
export function serialize(entities: object, include: unknown = {}): unknown {
  const checked = new Set<object>();
  const one = (entity: unknown): Instance => {
    const entityClass = classOf(entity, 'The argument of serialize');
    if (!checked.has(entityClass)) checkInclude(entityClass, include);
    checked.add(entityClass);
    return dataOf(entity as Instance, entityClass, include as Instance);
  };
  return Array.isArray(entities) ? entities.map(one) : one(entities);
}

interface Named {
  readonly name: string;
}

const known = new WeakMap<object, readonly FieldDeclaration[]>();

function fieldsOf(valueClass: object): readonly FieldDeclaration[] {
  if (!known.has(valueClass)) known.set(valueClass, declarationsOf(valueClass).fields);
  return known.get(valueClass) as FieldDeclaration[];
}

function classOf(entity: unknown, where: string): Named {
  const entityClass = typeof entity === 'object' && entity && Object.getPrototypeOf(entity)?.constructor;
  if (isEntityClass(entityClass)) return entityClass;
  throw new QueryError(`${where} holds ${sortOf(entity)}, where an entity belongs. Pass an instance of an @Entity.`);
}

function isOnRequest(field: FieldDeclaration): boolean {
  return field.role === 'relation' || (field.role !== 'embedded' && !!field.options.lazy);
}

function checkInclude(entityClass: Named, include: unknown): void {
  const { name } = entityClass;
  for (const [field, onward] of includedOf(name, fieldsOf(entityClass).filter(isOnRequest), include)) {
    if (onward === true) continue;
    if (field.role !== 'relation') throw notARelation(`${name}.${field.property}`);
    checkInclude(field.target() as Named, onward);
  }
}

function dataOf(object: Instance, valueClass: Named, include: Instance): Instance {
  const data: Instance = {};
  for (const field of fieldsOf(valueClass)) {
    const { property } = field;
    const onward = Object.hasOwn(include, property) && include[property];
    if (
      property.startsWith('#') ||
      (isOnRequest(field) && !onward) ||
      ('hidden' in field.options && field.options.hidden)
    )
      continue;
    // What is not loaded throws here, and names the include to add.
    const form = formOf(object[property], field, valueClass, typeof onward === 'object' ? (onward as Instance) : {});
    if (form !== undefined) data[property] = form;
  }
  return data;
}

function formOf(value: unknown, field: FieldDeclaration, { name }: Named, include: Instance): unknown {
  const { property } = field;
  if (field.role === 'relation') {
    const one = (member: unknown): Instance =>
      dataOf(member as Instance, classOf(member, `${name}.${property}`), include);
    if (!field.kind.endsWith('many')) return value === null || value === undefined ? value : one(value);
    return Array.from(value instanceof Map ? value.values() : ((value ?? []) as Iterable<unknown>), one);
  }
  if (field.role === 'embedded') return value && dataOf(value as Instance, field.target() as Named, include);
  try {
    return toJsonForm(value, typeof field.type === 'object' ? field.type : undefined);
  } catch (error) {
    throw new ValidationError([{ entity: name, property, message: messageOf(error) }]);
  }
}
