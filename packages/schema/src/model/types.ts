import type { ColumnType, TypeName, TypeOptions } from 'tenon-orm';
import type { Dialect } from 'tenon-orm/driver';
import { BASIC } from 'tenon-orm/internal';
import type { TypeReading } from './schema.js';

export function known(kind: TypeName, options: TypeOptions = {}): TypeReading {
  return { kind, options, isArray: false, isKnown: true };
}

export const UNKNOWN: TypeReading = { ...known('text'), isKnown: false };

export function readingOf({ kind, options, element }: ColumnType): TypeReading {
  return kind === 'array' ? { ...readingOf(element as ColumnType), isArray: true } : known(kind, options);
}

/** The type that Tenon would declare for a column that reads so. */
export function declarationOf({ kind, options, isArray }: TypeReading, { schema }: Dialect): string {
  const type = { ...BASIC[kind], options };
  return schema.columnType(isArray ? { ...type, kind: 'array', options: {}, element: type } : type);
}

/** Whether each value of one type is exactly a value of the other. */
export function isWidening(from: TypeReading, to: TypeReading): boolean {
  if (!to.isKnown) return false;
  if (to.kind === 'text' && !to.isArray && to.options.length === undefined) return true;
  if (from.isArray !== to.isArray || !from.isKnown) return false;
  if (from.kind === 'text' && to.kind === 'text')
    return (to.options.length ?? Infinity) >= (from.options.length ?? Infinity);
  if (isWhole(from) && isWhole(to)) return bitsOf(to) >= bitsOf(from);
  if (isWhole(from) && to.kind === 'double') return bitsOf(from) < 64;
  if ((isWhole(from) || from.kind === 'decimal') && to.kind === 'decimal')
    return digitsOf(to).every((digits, i) => digits >= digitsOf(from)[i]);
  return from.kind === to.kind || (from.kind === 'date' && to.kind === 'timestamp');
}

export function isWhole({ kind }: Pick<TypeReading, 'kind'>): boolean {
  return kind === 'integer' || kind === 'bigint';
}

export function isNumber(reading: TypeReading): boolean {
  return !reading.isArray && (isWhole(reading) || reading.kind === 'double' || reading.kind === 'decimal');
}

function bitsOf({ kind, options }: TypeReading): number {
  return kind === 'bigint' ? 64 : (options.bits ?? 32);
}

/** Before the point, and after it. */
function digitsOf(reading: TypeReading): [number, number] {
  if (isWhole(reading)) return [String(2 ** (bitsOf(reading) - 1)).length, 0];
  const { precision, scale = 0 } = reading.options;
  return precision === undefined ? [Infinity, Infinity] : [precision - scale, scale];
}
