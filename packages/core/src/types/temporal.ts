import { isDate } from 'node:util/types';
import { BadValue, type ColumnType, columnType, expected, type TypeOptions } from './column-type.js';

const FIRST_INSTANT = Date.parse('0001-01-01T00:00:00.000Z');
const LAST_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');
const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME = /^((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d)?(?:(?<=:\d\d:\d\d)\.(\d{1,6}))?$/;
const INSTANT =
  /^\d{4}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)? ?(?:Z|[+-]\d\d(?::?\d\d)?(?::\d\d)?)?)?$/;
const ZERO = '0'.charCodeAt(0);
const FOUR_CENTURIES = 146_097 * 86_400_000;

export function timestampType(options: TypeOptions): ColumnType<Date> {
  return columnType('timestamp', options, {
    encode(value: unknown): number {
      if (!(value instanceof Date || isDate(value))) throw expected('a Date', value);
      const time = value.getTime();
      if (Number.isNaN(time)) throw new BadValue('The Date is invalid.');
      if (time < FIRST_INSTANT || time > LAST_INSTANT) throw new BadValue('The Date is outside the years 1 to 9999.');
      return time;
    },
    decode: (time: number): Date => new Date(Math.floor(time)),
    // A Date has no microseconds, so one that was loaded from a finer value is no edit.
    same: (next: number, current: number): boolean => Math.floor(next) === Math.floor(current),
    fit(time: number): void {
      if (options.storedAs === 'epoch-seconds' && time % 1000 !== 0) {
        throw new BadValue('The column keeps whole seconds. Call setMilliseconds(0) first.');
      }
    },
  });
}

export function dateType(options: TypeOptions): ColumnType<string> {
  return columnType('date', options, {
    encode(value: unknown): string {
      if (typeof value !== 'string') throw expected("a date as a string, such as '2026-01-31'", value);
      const parts = DATE.exec(value);
      if (!parts || Number.isNaN(midnight(+parts[1], +parts[2], +parts[3]))) {
        throw new BadValue("Expected a date that exists, written as '2026-01-31'.");
      }
      return value;
    },
  });
}

export function timeType(options: TypeOptions): ColumnType<string> {
  return columnType('time', options, {
    encode(value: unknown): string {
      if (typeof value !== 'string') throw expected("a time as a string, such as '13:45:00'", value);
      const parts = TIME.exec(value);
      if (!parts) throw new BadValue("Expected a time of day, written as '13:45:00'.");
      const fraction = (parts[3] ?? '').replace(/0+$/, '');
      return `${parts[1]}${parts[2] ?? ':00'}${fraction && '.'}${fraction}`;
    },
  });
}

/** Reads ISO 8601 or SQL text as a stored timestamp. Text with no zone is UTC. */
export function parseInstant(text: string): number {
  // The parts are read at their places in '2026-01-31 13:45:00.123456'. Capturing them takes twice as long.
  const day = INSTANT.test(text) ? midnight(digits(text, 0, 4), digits(text, 5, 2), digits(text, 8, 2)) : Number.NaN;
  if (Number.isNaN(day)) throw new BadValue("Expected a time such as '2026-01-31 13:45:00', in the years 1 to 9999.");
  const hasSeconds = text.startsWith(':', 16);
  const seconds = digits(text, 11, 2) * 3600 + digits(text, 14, 2) * 60 + (hasSeconds ? digits(text, 17, 2) : 0);
  const micros = text.startsWith('.', 19) ? digits(text, 20, 6) : 0;
  const millis = day + (seconds - offsetIn(text)) * 1000 + Math.floor(micros / 1000);
  const exact = millis + (micros % 1000) / 1000;
  // Far from 1970 a double cannot tell microseconds apart, and must not round up into the next millisecond.
  return Math.floor(exact) === millis ? exact : millis;
}

/** Writes a stored timestamp as ISO 8601 in UTC, with microseconds only where it has some. */
export function formatInstant(time: number): string {
  const millis = Math.floor(time);
  const text = new Date(millis).toISOString();
  if (millis === time) return text;
  return `${text.slice(0, -1)}${String(Math.round((time - millis) * 1000)).padStart(3, '0')}Z`;
}

/** The number of `count` digits from `start`. Where the digits end sooner, zeros take their place. */
function digits(text: string, start: number, count: number): number {
  let number = 0;
  let i = 0;
  for (; i < count && start + i < text.length; i++) {
    const digit = text.charCodeAt(start + i) - ZERO;
    if (digit < 0 || digit > 9) break;
    number = number * 10 + digit;
  }
  for (; i < count; i++) number *= 10;
  return number;
}

/** How many seconds the zone of a well-formed instant is ahead of UTC. */
function offsetIn(text: string): number {
  const sign = Math.max(text.indexOf('+', 16), text.indexOf('-', 16));
  if (sign < 0) return 0;
  const minutes = text.startsWith(':', sign + 3) ? sign + 4 : sign + 3;
  const seconds = digits(text, sign + 1, 2) * 3600 + digits(text, minutes, 2) * 60 + digits(text, minutes + 3, 2);
  return text[sign] === '-' ? -seconds : seconds;
}

/** The start of a day in UTC, or NaN where the calendar has no such day. */
function midnight(year: number, month: number, day: number): number {
  // Date.UTC takes years below 100 for 19xx. The calendar repeats after 400 years.
  const time = Date.UTC(year + 400, month - 1, day);
  const exists =
    year > 0 && month > 0 && month <= 12 && day > 0 && (day <= 28 || time < Date.UTC(year + 400, month, 1));
  return exists ? time - FOUR_CENTURIES : Number.NaN;
}
