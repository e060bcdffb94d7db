import type { ColumnType, TypeName } from 'tenon-orm';
import type { Dialect } from 'tenon-orm/driver';
import type { DatabaseColumn, TypeReading } from '../model/schema.js';
import { declarationOf, isWhole, known, UNKNOWN } from '../model/types.js';

const KINDS: readonly [RegExp, TypeName][] = [
  [/^(?:unsigned )?big ?int\b|^int8$/, 'bigint'],
  [/^(?:tiny|small|medium)?int(?:eger|\d)?\b/, 'integer'],
  [/char|clob|text/, 'text'],
  [/^blob|binary/, 'bytes'],
  [/^(?:real|float|double)/, 'double'],
  [/^(?:decimal|numeric)/, 'decimal'],
  [/^bool/, 'boolean'],
  [/^(?:datetime|timestamp)/, 'timestamp'],
  [/^date$/, 'date'],
  [/^time$/, 'time'],
  [/^jsonb?$/, 'json'],
  [/^(?:uuid|guid)$/, 'uuid'],
];

/** SQLite takes any words for a type. These are the ones that people write. */
export function readType(declared: string): TypeReading {
  const name = declared.toLowerCase().replace(/\s*\(.*/s, '');
  const kind = KINDS.find(([pattern]) => pattern.test(name))?.[1];
  const [size, scale = 0] = /\((.*)\)/s.exec(declared)?.[1].split(',').map(Number) ?? [];
  if (kind === 'text' && size > 0) return known(kind, { length: size });
  if (kind === 'decimal' && size > 0 && scale <= size) return known(kind, { precision: size, scale });
  return kind ? known(kind) : UNKNOWN;
}

/** How a column converts what is stored in it, by SQLite's own rules. */
export function affinityOf(declared: string): 'text' | 'number' | 'none' {
  if (/int/i.test(declared)) return 'number';
  if (/char|clob|text/i.test(declared)) return 'text';
  return /^$|blob|^any$/i.test(declared) ? 'none' : 'number';
}

/** People keep dates in TEXT and booleans in INTEGER, and a STRICT table has no other types. */
export function holds({ type: declared, reading }: DatabaseColumn, type: ColumnType, dialect: Dialect): boolean {
  const { kind, options } = type;
  const affinity = affinityOf(declared);
  if (!reading.isKnown) return affinity === 'none' || (affinity === 'number' && kind !== 'text' && kind !== 'bytes');
  if (declarationOf(reading, dialect) === dialect.schema.columnType(type))
    return kind !== 'text' || affinity === 'text';
  const isCount = options.storedAs?.startsWith('epoch') === true;
  if (isWhole(reading))
    return isCount || kind === 'integer' || kind === 'bigint' || (kind === 'boolean' && options.storedAs !== 'text');
  if (reading.kind === 'decimal')
    return reading.options.precision === undefined && ['integer', 'double', 'decimal'].includes(kind);
  if (reading.kind !== 'text') return false;
  if (kind === 'uuid') return (reading.options.length ?? 36) >= 36;
  const isSpelt =
    kind === 'timestamp' ? !isCount : kind === 'date' || kind === 'time' || options.storedAs !== undefined;
  return isSpelt && reading.options.length === undefined;
}
