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
import { BASIC, decimalPattern, toHex } from 'tenon-orm/internal';

// Values travel as text both ways, and are converted by the mapped type. pg's global parsers play no part.

const FOUR_CENTURIES = 146_097 * 86_400_000;

export function toText(value: Stored, type: ColumnType): string {
  switch (type.kind) {
    case 'timestamp':
      // A column without a time zone ignores the Z, and so holds UTC.
      return formatInstant(value as number);
    case 'bytes':
      return `\\x${toHex(value as Uint8Array)}`;
    case 'array':
      return toArrayText(value as Stored[], type.element as ColumnType);
    default:
      return String(value);
  }
}

export function toArrayText(values: readonly Stored[], type: ColumnType): string {
  const { kind } = type;
  if (kind === 'integer' || kind === 'bigint' || kind === 'double' || kind === 'decimal' || kind === 'boolean') {
    return `{${(values.includes(null) ? values.map((value) => value ?? 'NULL') : values).join()}}`;
  }
  if (kind !== 'array' && values.length > 0 && values.every(isPlainText)) return `{"${values.join('","')}"}`;
  return `{${values.map((value) => (value === null ? 'NULL' : `"${toText(value, type).replace(/["\\]/g, '\\$&')}"`)).join()}}`;
}

function isPlainText(value: Stored): boolean {
  return typeof value === 'string' && !value.includes('"') && !value.includes('\\');
}

const READERS: Record<Kind, (type: ColumnType) => (text: string) => Stored> = {
  text: () => (text) => text,
  json: () => (text) => text,
  uuid: () => (text) => {
    // Only a text column can hold another spelling, and no filter or update would find that row.
    if (BASIC.uuid.encode(text) !== text)
      throw new BadValue("The UUID is not in lower case. Change the column's type to uuid, or map it as 'text'.");
    return text;
  },
  date: () => (text) => BASIC.date.encode(text.length > 10 ? text.replace(/ 00:00:00$/, '') : text),
  time: () => (text) => BASIC.time.encode(text),
  integer: () => (text) => {
    const value = Number(text);
    return Number.isSafeInteger(value) && text !== '' ? value : BASIC.integer.encode(text === '' ? text : value);
  },
  double: () => (text) => {
    const value = Number(text);
    if (Number.isNaN(value) || text === '') throw new BadValue('It is not a number.');
    return value;
  },
  bigint: () => (text) => {
    if (!/^-?\d+$/.test(text)) throw new BadValue('Expected a whole number.');
    return BigInt(text);
  },
  decimal: ({ options: { scale = 0 } }) => {
    const canonical = decimalPattern(scale);
    return (text) => (canonical.test(text) ? text : canonicalDecimal(text, scale));
  },
  boolean: () => (text) => {
    if (text !== 't' && text !== 'f')
      throw new BadValue('Expected a boolean column. For another type, use defineType.');
    return text === 't';
  },
  timestamp: () => readInstant,
  bytes: () => readBytes,
  array: (type) => {
    const read = readerOf(type.element as ColumnType);
    return (text) => splitArray(text).map((member) => (member === null ? null : read(member)));
  },
};

export function readerOf(type: ColumnType): Reader {
  const read = READERS[type.kind](type);
  return (raw) => (type.kind === 'integer' && Number.isSafeInteger(raw) ? (raw as number) : read(String(raw)));
}

export function readInstant(text: string): number {
  // In the server's time zone, the first and last instants that Tenon allows can fall into the years beside them.
  if (text.endsWith(' BC') && text.startsWith('0001-12-31'))
    return parseInstant(`0400${text.slice(4, -3)}`) - FOUR_CENTURIES;
  if (text.startsWith('10000-01-01')) return parseInstant(`9600${text.slice(5)}`) + FOUR_CENTURIES;
  return parseInstant(text);
}

export function readBytes(text: string): Uint8Array {
  if (!text.startsWith('\\x'))
    throw new BadValue("Expected a bytea column, and the server's bytea_output set to 'hex'.");
  return Buffer.from(text.slice(2), 'hex');
}

function splitArray(text: string): (string | null)[] {
  if (!text.startsWith('{') || text.startsWith('{{'))
    throw new BadValue('Expected an array with one dimension, that counts from 1.');
  const members: (string | null)[] = [];
  for (let start = 1; start < text.length - 1; ) {
    const isQuoted = text[start] === '"';
    let end = start + 1;
    if (isQuoted) while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    else while (end < text.length - 1 && text[end] !== ',') end++;
    const member = text.slice(isQuoted ? start + 1 : start, end);
    members.push(isQuoted ? member.replace(/\\(.)/gs, '$1') : member === 'NULL' ? null : member);
    start = end + (isQuoted ? 2 : 1);
  }
  return members;
}
