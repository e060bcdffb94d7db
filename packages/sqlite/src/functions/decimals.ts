import { canonicalDecimal } from 'tenon-orm/driver';
import { EXACT_DIGITS } from '../values.js';

// Exact arithmetic for computed decimals. They travel through SQLite as canonical text, which no affinity touches.

/** The value `units` / 10^`scale`. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

export const ZERO: Decimal = { units: 0n, scale: 0 };

/** From a decimal column, a whole number, or a computed decimal. */
export function parse(raw: unknown): Decimal {
  const text =
    typeof raw === 'number' && !Number.isSafeInteger(raw) ? raw.toPrecision(EXACT_DIGITS) : String(raw).trim();
  const [whole, fraction = ''] = canonicalDecimal(text, 0).split('.');
  return { units: BigInt(whole + fraction), scale: fraction.length };
}

export function format({ units, scale }: Decimal): string {
  const digits = String(magnitude(units)).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return canonicalDecimal(`${units < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`, 0);
}

export function plus(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export function minus(a: Decimal, b: Decimal): Decimal {
  return plus(a, { units: -b.units, scale: b.scale });
}

export function times(a: Decimal, b: Decimal): Decimal {
  return { units: a.units * b.units, scale: a.scale + b.scale };
}

export function divide(a: Decimal, b: Decimal, places: number): Decimal | null {
  if (b.units === 0n) return null;
  // One more place, truncated, is enough to round rightly.
  const scale = places + 1;
  return round(
    { units: (a.units * 10n ** BigInt(scale + b.scale)) / (b.units * 10n ** BigInt(a.scale)), scale },
    places,
  );
}

/** Halves go away from zero. */
export function round(a: Decimal, places: number): Decimal {
  if (a.scale <= places) return a;
  const unit = 10n ** BigInt(a.scale - places);
  const rounded = (magnitude(a.units) + unit / 2n) / unit;
  return { units: a.units < 0n ? -rounded : rounded, scale: places };
}

export function truncate(a: Decimal): bigint {
  return unitsAt(a, 0);
}

export function absolute({ units, scale }: Decimal): Decimal {
  return { units: magnitude(units), scale };
}

/** Text that sorts as the number does. The number itself follows a space, so that `fromSortKey` can give it back. */
export function sortKey(a: Decimal): string {
  const text = format(a);
  const [whole, fraction = ''] = text.replace('-', '').split('.');
  const digits = String(whole.length).padStart(6, '0') + whole + fraction;
  // Among negative numbers more digits mean less, so the digits are inverted, and their end sorts last.
  return `${a.units < 0n ? `-${digits.replace(/\d/g, (digit) => String(9 - Number(digit)))}~` : digits} ${text}`;
}

export function fromSortKey(key: string): string {
  return key.slice(key.indexOf(' ') + 1);
}

function unitsAt({ units, scale }: Decimal, wanted: number): bigint {
  return wanted >= scale ? units * 10n ** BigInt(wanted - scale) : units / 10n ** BigInt(scale - wanted);
}

function magnitude(units: bigint): bigint {
  return units < 0n ? -units : units;
}
