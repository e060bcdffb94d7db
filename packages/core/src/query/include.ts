import { QueryError } from '../errors/errors.js';
import { isPlainObject, sortOf, suggest } from '../errors/wording.js';
import type { FieldModel } from '../metadata/model.js';
import { type EntityModel, labelOf, type RelationModel } from '../metadata/model.js';
import type { PropertyName, Scalar } from './rows/row-types.js';

/** The entity type that a relation property holds. */
export type Target<V> =
  NonNullable<V> extends Scalar
    ? NonNullable<V>
    : NonNullable<V> extends ReadonlyMap<unknown, infer Member>
      ? Member
      : NonNullable<V> extends Iterable<infer Member>
        ? Member
        : NonNullable<V>;

/** What to load: `true` for a relation or a lazy column, or an object to go on from a relation. */
export type Include<T> = {
  readonly [K in PropertyName<T> as NonNullable<Target<T[K]>> extends Scalar
    ? undefined extends T[K]
      ? K
      : never
    : K]?: NonNullable<Target<T[K]>> extends Scalar ? boolean : boolean | Include<Target<T[K]>>;
};

/** Makes a name in `I` that is no relation of `T` a compile error, at any depth. */
export type KnownIn<T, I> = I extends object
  ? { readonly [K in keyof I]: K extends keyof Include<T> & keyof T ? KnownIn<Target<T[K]>, I[K]> : never }
  : I;

/** What `get`, `getOrThrow` and `merge` take last. */
export interface IncludeOptions<T, I> {
  /** The relations and lazy columns to take along, as in `{ author: true, tags: true }`. */
  readonly include?: I & KnownIn<T, I>;
}

/** A `T` whose relations in `I` are loaded, and so no longer optional. */
export type Loaded<T, I> = keyof I extends never
  ? T
  : {
      -readonly [K in keyof I & keyof T as I[K] extends true | object ? K : never]-?: LoadedValue<
        Exclude<T[K], undefined>,
        I[K]
      >;
    } & T;

type LoadedValue<V, I> = I extends object
  ? V extends readonly (infer Member)[]
    ? V extends unknown[]
      ? Loaded<Member, I>[]
      : readonly Loaded<Member, I>[]
    : V extends ReadonlyMap<infer K, infer Member>
      ? V extends Map<K, Member>
        ? Map<K, Loaded<Member, I>>
        : ReadonlyMap<K, Loaded<Member, I>>
      : V extends null
        ? null
        : V extends Iterable<infer Member>
          ? Iterable<Loaded<Member, I>> & V
          : Loaded<V, I>
  : V;

/** A checked include. */
export type IncludeTree = ReadonlyMap<RelationModel | FieldModel, IncludeTree>;

export const NOTHING_INCLUDED: IncludeTree = new Map();

/** Checks includes against the model, and merges them. */
export function resolveIncludes(entity: EntityModel, includes: readonly unknown[]): IncludeTree {
  if (includes.length === 0) return NOTHING_INCLUDED;
  const nested = new Map<RelationModel | FieldModel, unknown[]>();
  const loadable = [...entity.relations, ...[...entity.fields.values()].filter(({ isLazy }) => isLazy)];
  for (const include of includes) {
    for (const [relation, onward] of includedOf(entity.name, loadable, include)) {
      if (onward !== true && !('target' in relation)) throw notARelation(labelOf(relation));
      nested.set(relation, [...(nested.get(relation) ?? []), ...(onward === true ? [] : [onward])]);
    }
  }
  return new Map(
    [...nested].map(([relation, onward]) => [
      relation,
      'target' in relation ? resolveIncludes(relation.target, onward) : NOTHING_INCLUDED,
    ]),
  );
}

/** The members that one level of an include asks for, each with `true` or with the next level. */
export function includedOf<Member extends { readonly property: string }>(
  entityName: string,
  loadable: readonly Member[],
  include: unknown,
): [Member, unknown][] {
  if (!isPlainObject(include))
    throw new QueryError(
      `An include for ${entityName} is an object such as { author: true }, but got ${sortOf(include)}.`,
    );
  const included: [Member, unknown][] = [];
  for (const [property, onward] of Object.entries(include)) {
    const member = loadable.find((known) => known.property === property);
    if (!member) {
      const names = loadable.map((known) => known.property);
      throw new QueryError(
        `${entityName} has no relation ${JSON.stringify(property)} to include. ${suggest(property, names)}`,
      );
    }
    if (onward !== false && onward !== undefined) included.push([member, onward]);
  }
  return included;
}

export function notARelation(label: string): QueryError {
  return new QueryError(`${label} is a lazy column. Include it with true.`);
}
