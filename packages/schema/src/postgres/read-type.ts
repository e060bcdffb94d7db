import type { TypeReading } from '../model/schema.js';
import { known, UNKNOWN } from '../model/types.js';

const PLAIN = new Map<string, TypeReading>([
  ['text', known('text')],
  ['uuid', known('uuid')],
  ['smallint', known('integer', { bits: 16 })],
  ['integer', known('integer')],
  ['bigint', known('bigint')],
  ['real', known('double')],
  ['double precision', known('double')],
  ['boolean', known('boolean')],
  ['timestamp with time zone', known('timestamp')],
  ['timestamp without time zone', known('timestamp')],
  ['date', known('date')],
  ['time without time zone', known('time')],
  ['json', known('json')],
  ['jsonb', known('json')],
  ['bytea', known('bytes')],
]);

/** Reads a type as `format_type` writes it. */
export function readType(sql: string): TypeReading {
  if (sql.endsWith('[]')) return { ...readType(sql.slice(0, -2)), isArray: true };
  const name = sql.replace(/\(.*\)/, '');
  const [size, scale] = /\((.*)\)/.exec(sql)?.[1].split(',').map(Number) ?? [];
  if (name === 'character varying' || name === 'character') return known('text', size ? { length: size } : {});
  if (name !== 'numeric') return PLAIN.get(name) ?? UNKNOWN;
  return known('decimal', size && scale >= 0 && scale <= size ? { precision: size, scale } : {});
}
