import pg from 'pg';
import { readBytes, readInstant } from '../values.js';

type Parser = (text: string) => unknown;

const asText: Parser = (text) => text;
const asInteger: Parser = (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));

// pg reports a parser's error as the statement's, though a write has been stored by then. So none of these throws.
function asDate(text: string): Date | string {
  try {
    return new Date(Math.floor(readInstant(text)));
  } catch {
    return text;
  }
}

const { builtins } = pg.types;

const DIRECT = new Map<number, Parser>([
  [builtins.INT8, asInteger],
  [builtins.NUMERIC, asText],
  [builtins.DATE, asText],
  [builtins.TIMESTAMP, asDate],
  [builtins.TIMESTAMPTZ, asDate],
  [builtins.BYTEA, (text) => (text.startsWith('\\x') ? readBytes(text) : pg.types.getTypeParser(builtins.BYTEA)(text))],
]);

/** For raw SQL: pg's own parsers, except where they lose digits or depend on the time zone of the process. */
export const DIRECT_PARSERS = {
  getTypeParser: (oid: number) => DIRECT.get(oid) ?? pg.types.getTypeParser(oid),
} as pg.CustomTypesConfig;
