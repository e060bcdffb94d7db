import { isDate, isUint8Array } from 'node:util/types';
import { BadValue, type ColumnType, type Stored } from './column-type.js';
import { formatInstant, parseInstant } from './temporal.js';

// How values travel in a request or a response. `serialize` writes this form, and `merge` reads it.

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

/** A value as JSON-safe data. Only a custom type has to be known; any other value tells its own form. */
export function toJsonForm(value: unknown, type: ColumnType | undefined): unknown {
  if (value === null || value === undefined || isJsonScalar(value)) return value;
  if (type?.isCustom) return storedToJson(type, type.encode(value));
  if (typeof value === 'bigint') return String(value);
  if (isDate(value)) return value.toISOString();
  if (isUint8Array(value)) return Buffer.from(value).toString('base64');
  if (Array.isArray(value) && type?.kind === 'array') return value.map((item) => toJsonForm(item, type.element));
  return JSON.parse(JSON.stringify(value));
}

function storedToJson({ kind, element }: ColumnType, stored: Stored): unknown {
  if (stored === null) return null;
  if (kind === 'timestamp') return formatInstant(stored as number);
  if (kind === 'json') return JSON.parse(stored as string);
  if (kind === 'array') return (stored as Stored[]).map((item) => storedToJson(element as ColumnType, item));
  return toJsonForm(stored, undefined);
}

/** Encodes a value that may be in its JSON form. Throws BadValue, or whatever a custom type throws. */
export function encodeJsonForm(type: ColumnType, given: unknown): Stored {
  if (given === null) return null;
  if (type.isCustom) return encodeCustom(type, given);
  if (type.kind === 'array' && Array.isArray(given))
    return Array.from(given, (item) => encodeJsonForm(type.element as ColumnType, item));
  const isText = typeof given === 'string' && ['timestamp', 'bigint', 'bytes'].includes(type.kind);
  const isWhole = type.kind === 'bigint' && Number.isSafeInteger(given);
  return type.encode(isText || isWhole ? type.decode(jsonToStored(type, given)) : given);
}

/** `toDatabase` trusts its argument, and may turn the wrong form into nonsense. So the form is told first. */
function encodeCustom(type: ColumnType, given: unknown): Stored {
  // An import of node:util would load all that it has, which takes longer than a tenth of Tenon does.
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util');
  const direct = attempt(() => type.encode(given));
  if (direct !== undefined && attempt(() => isDeepStrictEqual(type.decode(direct), given))) return direct;
  const value = attempt(() => type.decode(jsonToStored(type, given)));
  if (value !== undefined && value !== null && !isJsonScalar(value)) return type.encode(value);

  const stored = type.encode(given);
  if (typeof type.decode(stored) !== typeof given)
    throw new BadValue('Expected a value of its custom type, or the form in which that is stored.');
  return stored;
}

function jsonToStored({ kind, element }: ColumnType, given: unknown): Stored {
  if (given === null) return null;
  if (typeof given === 'object' && ![Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(given)))
    throw new BadValue('Expected JSON.');
  if (kind === 'json') return JSON.stringify(given);
  if (kind === 'array' && Array.isArray(given)) return given.map((item) => jsonToStored(element as ColumnType, item));
  if (kind === 'bigint') {
    if (typeof given !== 'object' && /^-?\d{1,19}$/.test(String(given))) return BigInt(String(given));
    throw new BadValue("Expected a whole number, such as '12'.");
  }
  const sort = kind === 'boolean' ? 'boolean' : kind === 'integer' || kind === 'double' ? 'number' : 'string';
  if (kind === 'array' || typeof given !== sort) throw new BadValue(`Expected a ${sort}.`);
  if (kind === 'timestamp') return parseInstant(given as string);
  if (kind !== 'bytes') return given as Stored;
  if ((given as string).length % 4 !== 0 || !BASE64.test(given as string))
    throw new BadValue('Expected bytes, written in base64.');
  return new Uint8Array(Buffer.from(given as string, 'base64'));
}

function isJsonScalar(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
}

function attempt<R>(work: () => R): R | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
