import { toHex } from './bytes.js';
import type { Stored } from './column-type.js';

/** Stands for one or more stored values in a Map: equal values, and only those, have equal identities. */
export type Identity = string | number | bigint | boolean | null;

export function identityOf(values: readonly Stored[]): Identity {
  const first = values[0];
  return values.length === 1 && (typeof first !== 'object' || first === null) ? first : spell(values);
}

function spell(value: Stored): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  return value instanceof Uint8Array ? `x${toHex(value)}` : `[${value.map(spell).join()}]`;
}
