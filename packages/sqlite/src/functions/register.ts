import type { Database } from 'better-sqlite3';
import { DatabaseError } from 'tenon-orm';
import type { ColumnType, TypeName } from 'tenon-orm/driver';
import { BASIC } from 'tenon-orm/internal';
import { EXACT_DIGITS, readerOf, toParameter } from '../values.js';
import { registerAggregates } from './aggregates.js';
import { cast, store } from './conversions.js';
import { datePart } from './date-parts.js';
import { absolute, divide, format, fromSortKey, minus, parse, plus, round, sortKey, times } from './decimals.js';
import { exactJson, jsonValue } from './json.js';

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

function checkWhole(result: number | bigint): number | bigint {
  if (typeof result === 'bigint' || Math.abs(result) < 2 ** 63) return result;
  throw new DatabaseError("A whole number grew beyond 64 bits. Compute it exactly, with .cast('decimal').");
}
