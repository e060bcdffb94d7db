import { DatabaseError } from 'tenon-orm';
import {
  BadValue,
  canonicalDecimal,
  type DatePart,
  formatInstant,
  parseInstant,
  type Stored,
  type TypeName,
  type TypeOptions,
} from 'tenon-orm/driver';
import { BASIC, messageOf, resolveType } from 'tenon-orm/internal';
import { format, parse, round, truncate } from './decimals.js';
import { readerOf, toParameter } from './values.js';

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

const formats = new Map<string, Intl.DateTimeFormat>();

export function datePart(raw: unknown, part: DatePart, timeZone = 'UTC'): bigint {
  const text = String(raw);
  const instant = Math.floor(parseInstant(text[2] === ':' ? `2000-01-01 ${text}` : text));
  const clock = new Date(timeZone === 'UTC' ? instant : instant + offsetAt(instant, timeZone));
  const parts: Record<DatePart, () => number> = {
    year: () => clock.getUTCFullYear(),
    quarter: () => Math.floor(clock.getUTCMonth() / 3) + 1,
    month: () => clock.getUTCMonth() + 1,
    day: () => clock.getUTCDate(),
    dayOfWeek: () => clock.getUTCDay() || 7,
    dayOfYear: () => Math.round((clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / 86_400_000) + 1,
    hour: () => clock.getUTCHours(),
    minute: () => clock.getUTCMinutes(),
    second: () => clock.getUTCSeconds(),
  };
  return BigInt(parts[part]());
}

function offsetAt(instant: number, timeZone: string): number {
  // Zones ignore case, so this keeps one entry for each at most.
  const zone = timeZone.toLowerCase();
  const known = formats.get(zone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(zone, known);
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(known.format(instant)) ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function refusing<R>(what: string, convert: () => R): R {
  try {
    return convert();
  } catch (error) {
    throw new DatabaseError(`${what} ${error instanceof BadValue ? messageOf(error) : 'It is out of range.'}`);
  }
}
