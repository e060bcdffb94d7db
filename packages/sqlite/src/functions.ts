import type { Database } from 'better-sqlite3';
import { DatabaseError } from 'tenon-orm';
import { type ColumnType, canonicalDecimal, canonicalJson, type TypeName } from 'tenon-orm/driver';
import { BASIC } from 'tenon-orm/internal';
import { registerAggregates } from './aggregates.js';
import { cast, datePart, store } from './conversions.js';
import {
  absolute,
  divide,
  EXACT_DIGITS,
  format,
  fromSortKey,
  minus,
  parse,
  plus,
  round,
  sortKey,
  times,
} from './decimals.js';
import { checkWhole } from './overflow.js';
import { readerOf, toParameter } from './values.js';

/** What Tenon's SQL needs and SQLite lacks. Each gives null where an argument is. Integers arrive as bigints. */
const FUNCTIONS: Record<string, (...values: never[]) => unknown> = {
  // SQLite's own stop at ASCII.
  tenon_upper: (text: string) => String(text).toUpperCase(),
  tenon_lower: (text: string) => String(text).toLowerCase(),
  tenon_replace: (text: string, search: string, replacement: string) =>
    search === '' ? text : String(text).replaceAll(search, () => replacement),
  tenon_whole: checkWhole,
  // SQLite may round the last digit of a double differently from JavaScript, in both directions.
  tenon_number: (text: string) => Number(text),
  tenon_text: (value: number) => String(value),
  tenon_json: (text: string) => exactJson(String(text)),
  tenon_json_value: jsonValue,
  tenon_normal: normal,
  tenon_cast: cast,
  tenon_store: store,
  tenon_date_part: datePart,
  tenon_several_rows(): never {
    throw new DatabaseError(
      'A subquery that stands for one value gave several rows. Add limit(1), or use an aggregate.',
    );
  },
  tenon_decimal_plus: (a: unknown, b: unknown) => format(plus(parse(a), parse(b))),
  tenon_decimal_minus: (a: unknown, b: unknown) => format(minus(parse(a), parse(b))),
  tenon_decimal_times: (a: unknown, b: unknown) => format(times(parse(a), parse(b))),
  tenon_decimal_divide(a: unknown, b: unknown, places: bigint): string | null {
    const quotient = divide(parse(a), parse(b), Number(places));
    return quotient && format(quotient);
  },
  tenon_decimal_round: (a: unknown, places: bigint) => format(round(parse(a), Number(places))),
  tenon_decimal_abs: (a: unknown) => format(absolute(parse(a))),
  tenon_decimal_key: (a: unknown) => sortKey(parse(a)),
  tenon_decimal_of: fromSortKey,
};

export function registerFunctions(database: Database): void {
  for (const [name, compute] of Object.entries(FUNCTIONS)) {
    database.function(name, { deterministic: true, varargs: true, safeIntegers: true }, (...values) =>
      values.includes(null) ? null : compute(...(values as never[])),
    );
  }
  registerAggregates(database);
}

/** Respells a value as Tenon would have stored it. */
function normal(value: unknown, kind: TypeName, storedAs: ColumnType['options']['storedAs']): unknown {
  const stored = readerOf({ ...BASIC[kind], options: { storedAs } })(value);
  return toParameter(stored, { ...BASIC[kind], options: { precision: EXACT_DIGITS } });
}

/** As `canonicalJson`, but a number that a double would round keeps its digits, as it does on PostgreSQL. */
function exactJson(text: string): string {
  if (!/[\d.]{16}/.test(text)) return canonicalJson(text);
  // Such a number passes through as a string that starts with NUL, which no stored string holds.
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi, (token) => {
    if (token[0] === '"' || !Number.isFinite(Number(token))) return token;
    const exact = canonicalDecimal(token, 0);
    return exact === canonicalDecimal(String(Number(token)), 0) ? token : `"\\u0000${exact}"`;
  });
  return canonicalJson(marked).replace(/"(?:[^"\\]|\\.)*"/g, (token) =>
    token.startsWith('"\\u0000') ? token.slice(7, -1) : token,
  );
}

/** A number is taken from the text itself, since parsing would round it. */
function jsonValue(json: unknown, kind: TypeName): unknown {
  const value = BASIC.json.decode(String(json));
  if (kind === 'text') return typeof value === 'string' ? value : null;
  if (kind === 'boolean') return typeof value === 'boolean' ? BigInt(value) : null;
  if (typeof value !== 'number') return null;
  return kind === 'decimal' ? format(parse(String(json))) : value;
}
