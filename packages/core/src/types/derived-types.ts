import { MappingError } from '../errors/errors.js';
import { messageOf, unknownOptions } from '../errors/wording.js';
import {
  BadValue,
  type ColumnType,
  columnType,
  decodeOrNull,
  expected,
  type Stored,
  type TypeOptions,
  type TypeSpec,
  type ValueOf,
} from './column-type.js';
import { resolveType, TYPE_OPTIONS } from './resolve-type.js';

/**
 * A column that holds one of a fixed set of members. A Map gives the string or whole number that is stored for each.
 *
 * @example
 * enumOf('draft', 'sent');
 * enumOf(Status); // a TypeScript enum, a const object or an array
 * enumOf(new Map([['draft', 'D'], ['sent', 'S']] as const)); // each member, with the code that is stored for it
 */
export function enumOf<const M>(codes: ReadonlyMap<M, string> | ReadonlyMap<M, number>): ColumnType<M>;
/** A column that holds one of the listed strings, or whole numbers. Any other value is refused. */
export function enumOf<const M extends string | number>(...members: readonly M[]): ColumnType<M>;
/** The same, from an array. Declare it `as const` to keep the members' types. */
export function enumOf<const M extends string | number>(members: readonly M[]): ColumnType<M>;
/** The same, from the values of a TypeScript enum or a const object. */
export function enumOf<E extends Record<string, string | number>>(members: E): ColumnType<E[keyof E]>;
export function enumOf(...given: readonly unknown[]): ColumnType {
  if (given[0] instanceof Map) return codedEnum(given[0]);
  const named =
    typeof given[0] === 'object' && given[0] && !Array.isArray(given[0]) ? namedMembers(given[0]) : undefined;
  const members = [...new Set(named?.keys() ?? (Array.isArray(given[0]) ? given[0] : given))] as Stored[];
  const isText = members.every((member) => typeof member === 'string');
  if (members.length === 0 || !(isText || members.every(Number.isSafeInteger))) {
    throw new MappingError(['enumOf needs at least one member, and either strings alone or whole numbers alone.']);
  }
  const allowed = new Set<unknown>(members);
  const check = (value: unknown): Stored => {
    if (!allowed.has(value)) throw new BadValue(`Expected one of: ${members.join(', ')}.`);
    return value as Stored;
  };
  const isWide = members.some((member) => typeof member === 'number' && (member | 0) !== member);
  return columnType(isText ? 'text' : 'integer', isWide ? { bits: 64 } : {}, {
    members,
    names: named,
    encode: check,
    decode: check,
  });
}

function codedEnum(codes: ReadonlyMap<unknown, string | number>): ColumnType {
  const base = enumOf([...codes.values()]);
  const members = new Map([...codes].map(([member, code]) => [code, member]));
  if (members.size < codes.size) throw new MappingError(['enumOf needs a different code for each member.']);
  return defineType({
    base,
    toDatabase(member: unknown): string | number {
      if (!codes.has(member)) throw new BadValue(`Expected one of: ${[...codes.keys()].join(', ')}.`);
      return codes.get(member) as string | number;
    },
    fromDatabase: (code) => members.get(code),
  });
}

function namedMembers(source: object): Map<Stored, string> {
  const named = source as Record<string, unknown>;
  // A numeric TypeScript enum also maps each number back to its name.
  const isReverse = (key: string): boolean => typeof named[key] === 'string' && named[named[key]] === Number(key);
  const keys = Object.keys(named).filter((key) => !isReverse(key));
  return new Map(keys.map((key) => [named[key] as Stored, key]));
}

/** A column that holds a list of one type. Members may be null. `options` apply to each member. */
export function arrayOf<S extends TypeSpec>(
  member: S,
  options?: TypeOptions,
): ColumnType<readonly (ValueOf<S> | null)[]> {
  checkOptions('arrayOf', options ?? {}, TYPE_OPTIONS);
  const element = baseType('arrayOf', member, options);
  if (element.kind === 'array')
    throw new MappingError(["arrayOf cannot hold arrays. Use the type 'json' for nested lists."]);
  return columnType(
    'array',
    {},
    {
      element,
      encode(value: unknown): Stored[] {
        if (!Array.isArray(value)) throw expected('an array', value);
        return Array.from(value, (item) => (item === null ? null : element.encode(item)));
      },
      decode: (items: Stored[]) => items.map((item) => decodeOrNull(element, item) as ValueOf<S> | null),
      fit(items: Stored[]): void {
        for (const item of items) if (item !== null) element.fit(item);
      },
      same: (next: Stored[], current: Stored[]): boolean =>
        next.length === current.length &&
        next.every((item, i) =>
          item === null || current[i] === null ? item === current[i] : element.same(item, current[i]),
        ),
    },
  );
}

/** Describes a custom column type. Neither conversion is ever given null. */
export interface TypeDefinition<T, S extends TypeSpec> extends TypeOptions {
  /** The type that the database stores. */
  readonly base: S;
  /** Gives a value of the base type. It also runs to detect changes and for filters, so keep it cheap. */
  readonly toDatabase: (value: T) => ValueOf<S>;
  /** Gives the property's value. Return a fresh object each time, so that entities share none. */
  readonly fromDatabase: (value: ValueOf<S>) => T;
  /** Needed only where `toDatabase` gives a different result each time, as encryption does. */
  readonly equals?: (a: T, b: T) => boolean;
}

/**
 * Makes a column type for a class of your own. Writes, filters, defaults and keys all pass through it.
 *
 * @example
 * const url = defineType({ base: 'text', toDatabase: (u: URL) => u.href, fromDatabase: (s) => new URL(s) });
 */
export function defineType<T, S extends TypeSpec>(definition: TypeDefinition<T, S>): ColumnType<T> {
  const { toDatabase, fromDatabase, equals } = definition;
  if (typeof toDatabase !== 'function' || typeof fromDatabase !== 'function') {
    throw new MappingError(['defineType needs the functions toDatabase and fromDatabase.']);
  }
  checkOptions('defineType', definition, ['base', 'toDatabase', 'fromDatabase', 'equals', ...TYPE_OPTIONS]);
  const base = baseType('defineType', definition.base, definition);
  const encode = (value: unknown): Stored => base.encode(toDatabase(value as T));
  const decode = (stored: Stored): T => {
    // JSON has a null of its own.
    const value = base.decode(stored) as ValueOf<S>;
    return value === null ? (null as T) : fromDatabase(value);
  };
  return columnType(base.kind, base.options, {
    element: base.element,
    members: base.members,
    isCustom: true,
    encode,
    decode,
    fit: base.fit,
    // Another program may have spelt the stored value in a way that toDatabase would not.
    same: (next: Stored, current: Stored): boolean =>
      base.same(next, current) ||
      (equals ? equals(decode(next), decode(current)) : base.same(next, encode(decode(current)))),
  });
}

function checkOptions(caller: string, options: object, known: readonly string[]): void {
  const problems = unknownOptions(options, known);
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `${caller}: ${problem}`));
}

function baseType(caller: string, spec: TypeSpec, options: TypeOptions | undefined): ColumnType {
  try {
    return resolveType(spec, options);
  } catch (error) {
    throw new MappingError([`${caller}: ${messageOf(error)}`]);
  }
}
