import { sortOf } from '../errors/wording.js';

/** The JavaScript type of each built-in column type. */
export interface BuiltInTypes {
  text: string;
  uuid: string;
  integer: number;
  double: number;
  bigint: bigint;
  decimal: string;
  boolean: boolean;
  timestamp: Date;
  date: string;
  time: string;
  json: unknown;
  bytes: Uint8Array;
}

/**
 * The built-in column types. A `decimal`, a `date` and a `time` are strings in JavaScript, and a `timestamp` a Date.
 */
export type TypeName = keyof BuiltInTypes;

/** What an engine has to store. Enums and custom types borrow the kind of their base. */
export type Kind = TypeName | 'array';

/**
 * A value in the one form that all engines share, and that no entity can edit: snapshots, keys and
 * parameters hold these. A timestamp is milliseconds since 1970, with microseconds as a fraction.
 * JSON is its text, and a decimal is canonical text.
 */
export type Stored = string | number | bigint | boolean | Uint8Array | readonly Stored[] | null;

/** How an engine without a native type spells values, for a column that Tenon did not create. */
export type StoredAs = 'iso' | 'epoch-seconds' | 'epoch-ms' | 'text' | 'any';

/** What a column can add to its type. */
export interface TypeOptions {
  /** For `text`: the most characters that a value may have. */
  readonly length?: number;
  /** For `decimal`: the most digits in all. */
  readonly precision?: number;
  /** For `decimal`: the digits after the point. 0 where only `precision` is given. */
  readonly scale?: number;
  /** For `integer`: the width of the column, 32 unless given. At 64, values stay within safe integers. */
  readonly bits?: 16 | 32 | 64;
  /** How an existing SQLite column spells its values. PostgreSQL ignores it. */
  readonly storedAs?: StoredAs;
}

/**
 * A column type whose values are `T`, as `enumOf`, `arrayOf` and `defineType` make one. A program only passes it on;
 * its members are for drivers, and no method is ever given null.
 */
export interface ColumnType<T = unknown> {
  /** What the engine stores. For an enum or a custom type, the kind of its base. */
  readonly kind: Kind;
  /** Its sizes and its spelling, as far as the mapping gave them. */
  readonly options: TypeOptions;
  /** The type of an array's members. */
  readonly element?: ColumnType;
  /** The stored values that an enum allows. */
  readonly members?: readonly Stored[];
  /** For an enum made from an object: the name of each stored value. */
  readonly names?: ReadonlyMap<Stored, string>;
  /** True where `decode` returns its argument, so that mappers can skip it. */
  readonly plain: boolean;
  /** True for a type made by `defineType`, whose values are not those of its kind. */
  readonly isCustom: boolean;
  /** Checks the form of a value and converts it. Throws {@link BadValue}. */
  encode(value: unknown): Stored;
  /** Makes a fresh value, which shares nothing with `stored`. */
  decode(stored: Stored): T;
  /** Checks the column's limits, which bind writes but not filters. Throws {@link BadValue}. */
  fit(stored: Stored): void;
  /** @internal Whether writing `next` over `current` would change nothing. */
  same(next: Stored, current: Stored): boolean;
}

/** A type's name or a type object, as `@Column` takes it. */
export type TypeSpec = TypeName | ColumnType;

export type ValueOf<S> = S extends TypeName ? BuiltInTypes[S] : S extends ColumnType<infer T> ? T : never;

/** A type's complaint about a value. The caller knows the entity and property, and adds them. */
export class BadValue extends Error {}

export function expected(what: string, value: unknown): BadValue {
  return new BadValue(`Expected ${what}, but got ${sortOf(value)}.`);
}

/** Completes a type whose values are immutable primitives, unless `parts` says otherwise. */
export function columnType<T>(
  kind: Kind,
  options: TypeOptions,
  parts: Pick<ColumnType<T>, 'encode'> & Partial<ColumnType<T>>,
): ColumnType<T> {
  return Object.freeze({
    kind,
    options,
    element: parts.element,
    members: parts.members,
    names: parts.names,
    plain: parts.decode === undefined,
    isCustom: parts.isCustom ?? false,
    encode: parts.encode,
    decode: parts.decode ?? ((stored: Stored): T => stored as T),
    fit: parts.fit ?? ((): void => {}),
    same: parts.same ?? ((next: Stored, current: Stored): boolean => next === current),
  });
}

/** Undefined stands for a column that is not loaded, and stays so. */
export function decodeOrNull(type: ColumnType, stored: Stored | undefined): unknown {
  return stored === null || stored === undefined ? stored : type.decode(stored);
}

/** Whether a property's value still is what a snapshot holds. A value that the type refuses is a change. */
export function isUnchanged(type: ColumnType, value: unknown, stored: Stored): boolean {
  if (value === stored && type.plain) return true;
  if (stored === null || stored === undefined || value === undefined) return value === stored;
  try {
    // JSON's own null reads as null too.
    return value === null ? type.decode(stored) === null : type.same(type.encode(value), stored);
  } catch {
    return false;
  }
}
