import { quote } from 'tenon-orm/driver';
import { isUndoing, lossOfColumn, type Pair } from '../diff/changes.js';
import type { DatabaseColumn, DatabaseTable } from '../model/schema.js';
import { isNumber, isWhole, known } from '../model/types.js';

// What happens to the values of a column that gets another type.

/** The column's affinity converts between text and numbers. CAST would make 0 of what it cannot read. */
export function converted({ from, to }: Pair<DatabaseColumn>): string {
  const value = quote(from.name);
  const [a, b] = [from.reading, to.reading];
  if (from.type === to.type) return value;
  if (a.kind === 'date' && b.kind === 'timestamp')
    return `coalesce(${b.options.storedAs === 'iso' ? `strftime('%Y-%m-%dT%H:%M:%fZ', ${value})` : `datetime(${value})`}, ${value})`;
  if (a.kind === 'timestamp' && b.kind === 'date') return `coalesce(date(${value}), ${value})`;
  if (a.kind === 'boolean' && (b.kind === 'text' || b.options.storedAs === 'text'))
    return `case ${value} when 1 then 'true' when 0 then 'false' else ${value} end`;
  if (a.kind === 'text' && b.kind === 'boolean')
    return `case lower(${value}) when 'true' then 1 when 'false' then 0 else ${value} end`;
  // Bytes become hexadecimal and a text becomes its UTF-8, so neither is the way back of the other.
  if (isUndoing({ from, to })) {
    if (a.kind === 'bytes' && b.kind === 'text') return `cast(${value} as text)`;
    if (a.kind === 'text' && b.kind === 'bytes')
      return `coalesce(iif(${value} glob '\\x*', unhex(substr(${value}, 3)), null), cast(${value} as blob))`;
  }
  if (a.kind === 'bytes' && b.kind === 'text') return `iif(${value} is null, null, '\\x' || lower(hex(${value})))`;
  if (a.kind === 'text' && b.kind === 'bytes') return `cast(${value} as blob)`;
  // Affinity keeps just 15 digits of a double.
  if (b.kind === 'text' && a.kind !== 'text' && !isWhole(a)) {
    const exact = `iif(typeof(${value}) = 'real', quote(${value}), ${value})`;
    const { scale } = a.options;
    return scale ? `iif(round(${value}, ${scale}) = ${value}, printf('%.${scale}f', ${value}), ${exact})` : exact;
  }
  if (isNumber(a) && b.kind === 'boolean') return `${value} <> 0`;
  const places = isWhole(b) ? 0 : b.options.scale;
  // The comparison holds for a text that is a number.
  if (a.kind === 'text' && b.kind === 'decimal' && places !== undefined)
    return `iif(${value} = cast(${value} as real), round(${value}, ${places}), ${value})`;
  const isCut = isNumber(a) && !isWhole(a) && places !== undefined && places < (a.options.scale ?? Infinity);
  return isCut ? `round(${value}, ${places})` : value;
}

/** The condition that a value does not suit its column. SQLite would store it, where PostgreSQL refuses it. */
export function misfit({ name, reading }: DatabaseColumn): string | undefined {
  const value = quote(name);
  const { kind, options } = reading;
  const notWhole = `typeof(${value}) not in ('integer', 'null')`;
  if (reading.isArray) return `${value} is not null and not (json_valid(${value}) and ${value} like '[%')`;
  if (options.storedAs) return options.storedAs.startsWith('epoch') ? notWhole : undefined;
  if (kind === 'json') return `${value} is not null and not json_valid(${value})`;
  if (kind === 'bytes') return `typeof(${value}) not in ('blob', 'null')`;
  if (kind === 'text')
    return `typeof(${value}) = 'blob'${options.length === undefined ? '' : ` or length(${value}) > ${options.length}`}`;
  if (kind === 'uuid') return `length(${value}) <> 36`;
  if (kind === 'boolean') return `${value} not in (0, 1)`;
  if (isWhole(reading)) return notWhole;
  // SQLite's own functions take a time for a date, and February 30 for a day in March.
  if (kind === 'date') return `date(${value}, '+0 days') is not ${value}`;
  if (kind === 'time') return `${value} is not null and (time(${value}) is null or ${value} not like '__:__%')`;
  if (kind === 'timestamp') {
    const day = `substr(${value}, 1, 10)`;
    return `${value} is not null and (julianday(${value}) is null or date(${day}, '+0 days') is not ${day})`;
  }
  const isTooLarge =
    options.precision === undefined ? '' : ` or abs(${value}) >= 1e${options.precision - (options.scale ?? 0)}`;
  return `typeof(${value}) in ('text', 'blob')${isTooLarge}`;
}

/** Whatever it is declared as, an integer may have 64 bits, which a double cannot hold. */
export function lossOf(table: DatabaseTable, from: DatabaseColumn, to: DatabaseColumn | undefined): string | undefined {
  const isRounded = isWhole(from.reading) && to?.reading.kind === 'double';
  return lossOfColumn(table, isRounded ? { ...from, reading: known('bigint') } : from, to);
}
