import { DatabaseError } from 'tenon-orm';
import {
  BadValue,
  canonicalDecimal,
  formatInstant,
  parseInstant,
  type Stored,
  type TypeName,
  type TypeOptions,
} from 'tenon-orm/driver';
import { BASIC, messageOf, resolveType } from 'tenon-orm/internal';
import { readerOf, toParameter } from '../values.js';
import { format, parse, round, truncate } from './decimals.js';

// SQLite's own CAST makes 0 of whatever it cannot read, and a column takes whatever it is given.
// These fail, as PostgreSQL does.

export function cast(raw: unknown, from: TypeName, to: TypeName, scale: bigint): unknown {
  return refusing(`Cannot cast a value to '${to}'.`, () => {
    if (to === 'text') return toText(raw, from, Number(scale));
    if (from === 'text' && /[^ -~]/.test(String(raw))) throw new BadValue('It holds an unexpected character.');
    // A double keeps every digit that JavaScript would print.
    if (to === 'decimal') return format(parse(from === 'double' ? String(raw) : raw));
    if (to === 'double') return typeof raw === 'string' ? BASIC.double.encode(Number(format(parse(raw)))) : Number(raw);
    if (to === 'timestamp') return toParameter(parseInstant(String(raw)), BASIC.timestamp);
    if (to === 'date' && from === 'timestamp') return formatInstant(parseInstant(String(raw))).slice(0, 10);
    if (to !== 'integer' && to !== 'bigint') return BASIC[to].encode(raw);
    if (from === 'text' && !/^\s*[+-]?\d+\s*$/.test(String(raw))) throw new BadValue('Expected a whole number.');
    return BASIC.bigint.encode(from === 'double' ? BigInt(Math.trunc(Number(raw))) : truncate(parse(raw)));
  });
}

function toText(raw: unknown, from: TypeName, scale: number): string {
  if (from === 'decimal') return canonicalDecimal(format(parse(raw)), scale);
  if (from === 'timestamp') return formatInstant(Math.floor(parseInstant(String(raw))));
  return String(readerOf(BASIC[from === 'integer' ? 'bigint' : from])(raw));
}

/** A computed value, as a column with these options must hold it. A decimal is rounded to its scale. */
export function store(raw: unknown, kind: TypeName, options: string): unknown {
  return refusing('A computed value does not fit its column.', () => {
    const type = resolveType(kind, JSON.parse(options) as TypeOptions);
    const value: Stored =
      kind === 'decimal' ? type.encode(format(round(parse(raw), type.options.scale ?? 0))) : readerOf(BASIC[kind])(raw);
    type.fit(value);
    return toParameter(value, type);
  });
}

function refusing<R>(what: string, convert: () => R): R {
  try {
    return convert();
  } catch (error) {
    throw new DatabaseError(`${what} ${error instanceof BadValue ? messageOf(error) : 'It is out of range.'}`);
  }
}
