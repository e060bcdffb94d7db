import type { Database } from 'better-sqlite3';
import { BASIC, type ColumnType, canonicalJson, type TypeName } from 'tenon-orm/driver';
import { readerOf, toParameter } from './values.js';

/** What Tenon's SQL needs and SQLite lacks. Each gives null for null. */
const FUNCTIONS: Record<string, (value: never, ...rest: never[]) => unknown> = {
  // SQLite's own upper() stops at ASCII.
  tenon_upper: (text: string) => String(text).toUpperCase(),
  tenon_json: (text: string) => canonicalJson(String(text)),
  // SQLite's parser may round the last digit of a double differently from JavaScript's.
  tenon_number: (text: string) => Number(text),
  /** Respells a value as Tenon would have stored it. */
  tenon_normal(value: unknown, kind: TypeName, storedAs: ColumnType['options']['storedAs']): unknown {
    return toParameter(readerOf({ ...BASIC[kind], options: { storedAs } })(value), BASIC[kind]);
  },
};

export function registerFunctions(database: Database): void {
  for (const [name, compute] of Object.entries(FUNCTIONS)) {
    database.function(name, { deterministic: true, varargs: true }, (value, ...rest) =>
      value === null ? null : compute(value as never, ...(rest as never[])),
    );
  }
}
