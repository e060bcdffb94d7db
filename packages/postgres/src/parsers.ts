import pg from 'pg';
import { readBytes, readInstant } from './values.js';

type Parser = (text: string) => unknown;

const asText: Parser = (text) => text;
const asDate: Parser = (text) => (text.endsWith('infinity') ? text : new Date(Math.floor(readInstant(text))));
const asInteger: Parser = (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));

const { builtins } = pg.types;

const DIRECT = new Map<number, Parser>([
  [builtins.INT8, asInteger],
  [builtins.NUMERIC, asText],
  [builtins.DATE, asText],
  [builtins.TIMESTAMP, asDate],
  [builtins.TIMESTAMPTZ, asDate],
  [builtins.BYTEA, readBytes],
]);

/** For raw SQL: pg's own parsers, except where they lose digits or depend on the time zone of the process. */
export const DIRECT_PARSERS = {
  getTypeParser: (oid: number) => DIRECT.get(oid) ?? pg.types.getTypeParser(oid),
} as pg.CustomTypesConfig;
