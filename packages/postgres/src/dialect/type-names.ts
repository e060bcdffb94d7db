import type { ColumnType, Kind, Stored } from 'tenon-orm/driver';

const TYPES: Record<Exclude<Kind, 'array'>, string> = {
  text: 'text',
  uuid: 'uuid',
  integer: 'integer',
  bigint: 'bigint',
  double: 'double precision',
  decimal: 'numeric',
  boolean: 'boolean',
  timestamp: 'timestamptz',
  date: 'date',
  time: 'time',
  json: 'jsonb',
  bytes: 'bytea',
};

/** Kinds whose columns all take a value of the standard type. Others may be an enum, or have no time zone. */
export const CASTABLE: ReadonlySet<Kind> = new Set(['integer', 'bigint', 'double', 'decimal', 'boolean', 'bytes']);

export function columnType({ kind, element, options: { length, precision, scale = 0, bits } }: ColumnType): string {
  if (kind === 'array') return `${columnType(element as ColumnType)}[]`;
  if (length !== undefined) return `varchar(${length})`;
  if (precision !== undefined) return `numeric(${precision}, ${scale})`;
  return bits === 16 ? 'smallint' : bits === 64 ? 'bigint' : TYPES[kind];
}

/** The type to cast to. It has no size, since a cast would cut or round a value to fit without a word. */
export function castType({ kind, element }: ColumnType): string {
  return kind === 'array'
    ? `${columnType({ ...(element as ColumnType), options: { bits: element?.options.bits } })}[]`
    : kind === 'integer'
      ? 'bigint'
      : TYPES[kind];
}

/** Whether a number is too large for its column. A filter on it should match nothing, not fail. */
export function isWide(value: Stored, { kind, options: { bits } }: ColumnType): boolean {
  if (value === null || (kind !== 'integer' && kind !== 'bigint')) return false;
  const bound = bits === 16 ? 2 ** 15 : 2 ** 31;
  return (value as number) >= bound || (value as number) < -bound;
}
