import {
  BadValue,
  type ColumnType,
  canonicalDecimal,
  formatInstant,
  type Kind,
  parseInstant,
  type Reader,
  type Stored,
} from 'tenon-orm/driver';
import { BASIC, expected, toHex } from 'tenon-orm/internal';

/** A double keeps any decimal of this many digits exactly. */
export const EXACT_DIGITS = 15;

const UNITS = Array.from({ length: EXACT_DIGITS + 1 }, (_, scale) => Number(`1e${scale}`));

const BOOLEANS = new Map<unknown, boolean>([
  ...['1', 'true', 't', 'yes', 'y'].map((word) => [word, true] as const),
  ...['0', 'false', 'f', 'no', 'n'].map((word) => [word, false] as const),
]);

/** A stored value as it is bound, and so as the database holds it. Users' files hold these spellings. */
export function toParameter(value: Stored, type: ColumnType): unknown {
  const { storedAs } = type.options;
  switch (type.kind) {
    case 'boolean':
      // A number is bound as a double, which a text column would keep as '1.0'.
      return storedAs === 'text' ? String(value) : value ? 1n : 0n;
    case 'decimal':
      return isComputedDecimal(type) ? canonicalDecimal(value as string, 0) : toExactNumber(value as string);
    case 'timestamp':
      if (storedAs === 'epoch-ms' || storedAs === 'epoch-seconds')
        return (value as number) / (storedAs === 'epoch-ms' ? 1 : 1000);
      if (storedAs === 'iso') return formatInstant(value as number);
      // As CURRENT_TIMESTAMP writes it, so that the two compare rightly as text.
      return formatInstant(value as number)
        .replace('T', ' ')
        .replace(/(?:\.000)?Z$/, '');
    case 'array':
      return JSON.stringify(
        (value as Stored[]).map((member) => (member === null ? null : toMember(member, type.element as ColumnType))),
      );
    default:
      return value;
  }
}

/** A decimal column has a precision, and holds doubles. Any other decimal is exact text. */
export function isComputedDecimal(type: ColumnType | undefined): boolean {
  return type?.kind === 'decimal' && type.options.precision === undefined;
}

export function isBoundAsStored({ kind }: ColumnType): boolean {
  return kind !== 'boolean' && kind !== 'decimal' && kind !== 'timestamp' && kind !== 'array';
}

function toExactNumber(text: string): number {
  const number = Number(text);
  if (
    text.length <= EXACT_DIGITS ||
    canonicalDecimal(number.toPrecision(EXACT_DIGITS), 0) === canonicalDecimal(text, 0)
  )
    return number;
  throw new BadValue(
    `SQLite cannot compare a decimal of more than ${EXACT_DIGITS} significant digits exactly. Round it first.`,
  );
}

function toMember(value: Stored, { kind }: ColumnType): unknown {
  if (kind === 'bigint') return String(value);
  if (kind === 'timestamp') return formatInstant(value as number);
  if (kind === 'bytes') return toHex(value as Uint8Array);
  return kind === 'json' ? JSON.parse(value as string) : value;
}

function fromMember(member: unknown, { kind }: ColumnType): unknown {
  if (kind === 'bytes') return Buffer.from(text(member), 'hex');
  if (kind === 'json') return JSON.stringify(member);
  return kind === 'boolean' ? String(member) : member;
}

// Any column can hold any value, so every reader checks.
// Integers arrive as bigints in a statement that has a bigint column.
const READERS: Record<Kind, (type: ColumnType) => Reader> = {
  text: () => text,
  json: () => (raw) => (Number.isFinite(raw) ? String(raw) : text(raw)),
  uuid: () => (raw) => BASIC.uuid.encode(raw),
  time: () => (raw) => BASIC.time.encode(raw),
  date: () => (raw) =>
    BASIC.date.encode(
      typeof raw === 'string' && raw.length > 10 ? raw.replace(/[T ]00:00(?::00(?:\.0+)?)?Z?$/, '') : raw,
    ),
  integer: () => (raw) =>
    Number.isSafeInteger(raw) ? (raw as number) : BASIC.integer.encode(typeof raw === 'bigint' ? Number(raw) : raw),
  double: () => (raw) => number(raw),
  bigint: () => (raw) =>
    Number.isSafeInteger(raw) || (typeof raw === 'string' && /^-?\d+$/.test(raw))
      ? BigInt(raw as string)
      : BASIC.bigint.encode(raw),
  decimal:
    ({ options: { scale = 0 } }) =>
    (raw) =>
      typeof raw === 'number' ? decimalOf(raw, scale) : canonicalDecimal(text(raw), scale),
  boolean: () => (raw) => {
    const value = raw === 1 ? true : raw === 0 ? false : BOOLEANS.get(String(raw).toLowerCase());
    if (value === undefined) throw new BadValue('Expected 0 or 1, or a word such as true or false.');
    return value;
  },
  timestamp: ({ options: { storedAs } }) => {
    if (storedAs === 'epoch-ms' || storedAs === 'epoch-seconds') {
      return (raw) => {
        if (typeof raw === 'string')
          throw new BadValue(
            `It holds text, and the mapping says { storedAs: '${storedAs}' }. Mend the row or the option.`,
          );
        const time = storedAs === 'epoch-ms' ? number(raw) : Math.round(number(raw) * 1e6) / 1000;
        BASIC.timestamp.encode(new Date(time));
        return time;
      };
    }
    return (raw) => {
      if (typeof raw === 'string') return parseInstant(raw);
      throw new BadValue(
        "It holds a number. Say what that counts, with { storedAs: 'epoch-seconds' } or { storedAs: 'epoch-ms' }.",
      );
    };
  },
  bytes: () => (raw) => {
    if (raw instanceof Uint8Array) return raw;
    throw expected('a blob', raw);
  },
  array: (type) => {
    const element = type.element as ColumnType;
    const read = readerOf(element.kind === 'timestamp' ? BASIC.timestamp : element);
    return (raw) => {
      const members = BASIC.json.decode(text(raw));
      if (!Array.isArray(members)) throw expected('a JSON array', members);
      return members.map((member) => (member === null ? null : read(fromMember(member, element))));
    };
  },
};

export function readerOf(type: ColumnType): Reader {
  return READERS[type.kind](type);
}

function text(raw: unknown): string {
  if (typeof raw === 'string') return raw;
  // A column with numeric affinity turns text that looks like a number into one.
  if (typeof raw === 'bigint' || (typeof raw === 'number' && Math.abs(raw) <= Number.MAX_SAFE_INTEGER))
    return String(raw);
  throw expected('text', raw);
}

function number(raw: unknown): number {
  if (typeof raw === 'number' || typeof raw === 'bigint') return Number(raw);
  throw expected('a number', raw);
}

function decimalOf(value: number, scale: number): string {
  // Whole numbers become text much faster than fractions do.
  const unit = UNITS[scale];
  const scaled = Math.round(value * unit);
  if (scaled >= 0 && scaled < 1e15 && scaled / unit === value) {
    const fraction = scaled % unit;
    const whole = String((scaled - fraction) / unit);
    return scale === 0 ? whole : `${whole}.${fraction * 10 < unit ? String(fraction).padStart(scale, '0') : fraction}`;
  }
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw new BadValue(`It has more than the ${EXACT_DIGITS} digits that SQLite keeps exactly.`);
  return canonicalDecimal(Number.isInteger(value) ? String(value) : value.toPrecision(EXACT_DIGITS), scale);
}
