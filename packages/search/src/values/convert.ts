import type { ColumnType } from 'tenon-orm';
import { type Kind, parseInstant, type Stored } from 'tenon-orm/driver';
import { BASIC } from 'tenon-orm/internal';
import type { Field } from '../fields.js';
import { UNSIGNED_OFFSET } from '../request/habits.js';
import type { Scalar } from '../request/request.js';
import type { Zone } from './zone.js';

/** A value is not in a form that its field accepts. The message is for the client. */
export class Refused extends Error {}

/** A bare date that is compared with a timestamp. `end` is the start of the next day. */
export class Day {
  constructor(
    readonly start: Date | undefined,
    readonly end: Date | undefined,
  ) {}
}

const ACCEPTED: Partial<Record<Kind, string>> = {
  text: 'text with no NUL or broken character',
  uuid: 'a UUID, such as 123e4567-e89b-12d3-a456-426614174000',
  integer: 'a whole number of up to 15 digits with no separators, such as 1234',
  bigint: 'a whole number of up to 18 digits with no separators, such as 1234',
  double: 'a number with a point and no other separators, such as 1234.5',
  decimal: 'a number with a point and no other separators, such as 1234.50',
  boolean: 'true or false',
  date: 'a date as year-month-day, such as 2026-04-03',
  time: 'a time of day from 00:00 to 23:59:59, such as 13:45',
  timestamp: 'a date as year-month-day, perhaps with a time and an offset, such as 2026-04-03 or 2026-04-03T13:45:00Z',
};

/** `1.000` is a thousand in much of the world, so it is not taken for 1. */
const WHOLE = /^[+-]?\d+(?:\.00?)?$/;
const TRIMMED = /[^\s\u200b](?:.*[^\s\u200b])?/s;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['yes', true],
  ['1', true],
  ['on', true],
  ['false', false],
  ['no', false],
  ['0', false],
  ['off', false],
]);

/** What a client's value means to a field: a value of its property's type, null, or a Day. Throws Refused. */
export function convert({ type, trim = true }: Field, given: Scalar, zone: Zone): unknown {
  if (given === null) return null;
  if (given instanceof Date && Number.isNaN(given.getTime())) throw unfit(type);
  const raw = given instanceof Date ? given.toISOString() : String(given);
  const text = raw.replaceAll('\u200b', '').trim();
  if (type.members) return memberNamed(type, text);

  if (typeof given === 'number' && isAlteredByJson(given, type.kind))
    throw new Refused('JSON does not keep the digits of such a number. Send it in quotes.');
  try {
    const stored =
      type.kind === 'text' ? (trim && TRIMMED.exec(raw)?.[0]) || raw : parse(type.kind, text.replace(/^−/, '-'), zone);
    if (stored instanceof Day && !type.isCustom) return stored;
    if (stored !== undefined && !(stored instanceof Day)) {
      const value = type.decode(stored);
      type.encode(value);
      return value;
    }
  } catch (error) {
    // Other messages are written for the programmer, and may tell how the value is stored.
    if (error instanceof Refused) throw error;
  }
  throw unfit(type);
}

function unfit({ kind, isCustom }: ColumnType): Refused {
  return new Refused(`Expected ${isCustom ? 'a value that this field can hold, as ' : ''}${ACCEPTED[kind]}.`);
}

/** A long number has been rounded already, and as text 1.10 has become 1.1. */
function isAlteredByJson(given: number, kind: Kind): boolean {
  if (Number.isSafeInteger(given)) return false;
  if (kind === 'decimal') return Math.abs(given) >= 2 ** 53 || Number(given.toPrecision(15)) !== given;
  return kind === 'text' || (kind === 'bigint' && Number.isInteger(given));
}

function parse(kind: Kind, text: string, zone: Zone): Stored | Day | undefined {
  switch (kind) {
    case 'integer':
      return WHOLE.test(text) ? Number(text) + 0 : undefined;
    case 'bigint':
      return WHOLE.test(text) ? BigInt(text.split('.')[0]) : undefined;
    case 'double':
      // A number too small for a double must not pass for 0.
      return NUMBER.test(text) && (Number(text) !== 0 || !/^[^e]*[1-9]/i.test(text)) ? Number(text) : undefined;
    case 'decimal':
      return NUMBER.test(text) ? BASIC.decimal.encode(text) : undefined;
    case 'boolean':
      return BOOLEANS.get(text.toLowerCase());
    case 'time':
      return BASIC.time.encode(text.replace(/^\d:/, '0$&'));
    case 'timestamp':
      return parseTime(text.toUpperCase().replace(/\s+/g, ' '), zone);
    default:
      return BASIC[kind as 'date' | 'uuid'].encode(text);
  }
}

function parseTime(text: string, zone: Zone): number | Day | undefined {
  if (/:\d\d(?:\.\d+)? \d\d(?::?\d\d)?$/.test(text))
    throw new Refused(`Expected ${ACCEPTED.timestamp}. ${UNSIGNED_OFFSET}`);
  const wall = parseInstant(text);
  if (!text.includes(':')) {
    // An end of the calendar bounds nothing.
    const [start, end] = zone.dayAt(wall).map((time) => new Date(time));
    const inCalendar = (date: Date): Date | undefined =>
      date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date : undefined;
    return new Day(inCalendar(start), inCalendar(end));
  }
  if (/\.\d{3}0*[1-9]/.test(text)) throw new Refused('A time has at most three digits after the point.');
  const offset = /[Z+-].*/.exec(text.slice(10))?.[0];
  if (offset) return /^(?:Z|.(?:0\d|1[0-5])(?::?[0-5]\d)*)$/.test(offset) ? wall : undefined;

  const instants = zone.instantsAt(wall);
  if (instants.length === 1) return instants[0];
  throw new Refused(
    `In ${zone.name} the clocks ${instants.length === 0 ? 'skipped this time' : 'showed this time twice'}. Add an offset, such as +01:00.`,
  );
}

/** What a client calls each member of an enum, and its value in the program. */
export function choicesOf(type: ColumnType): { readonly name: string; readonly value: unknown }[] {
  return (type.members ?? []).map((stored) => {
    const value = type.decode(stored);
    return {
      name:
        typeof value === 'string'
          ? value
          : (type.names?.get(stored) ?? String(typeof value === 'object' ? stored : value)),
      value,
    };
  });
}

/** An exact spelling wins, so that members which differ only in case can each be named. */
function memberNamed(type: ColumnType, text: string): unknown {
  const choices = choicesOf(type);
  const spellings = choices.map(({ name, value }, i) => [
    name,
    String(value),
    type.names?.get((type.members as Stored[])[i]) ?? name,
  ]);
  const exact = choices.filter(({ name }) => name === text);
  const alike = choices.filter((_, i) =>
    spellings[i].some((spelling) => spelling.toLowerCase() === text.toLowerCase()),
  );
  const found = exact.length > 0 ? exact : alike;
  if (found.length === 1) return found[0].value;
  throw new Refused(`Expected one of: ${choices.map(({ name }) => name).join(', ')}.`);
}
