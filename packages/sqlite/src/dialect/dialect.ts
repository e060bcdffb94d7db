import type { ColumnType, Dialect, InListNode, MatchNode, SqlWriter } from 'tenon-orm/driver';
import { BASIC, toHex } from 'tenon-orm/internal';
import { isComputedDecimal, readerOf, toParameter } from '../values.js';
import { aggregate, call } from './calls.js';
import { comparable, globOf, literal } from './operands.js';
import { pack, unpack } from './packing.js';
import { schemaDialect } from './schema-dialect.js';

export const dialect: Dialect = {
  name: 'sqlite',
  nullsSortFirst: true,
  noLimit: '-1',
  canDeferUniques: false,
  hasRowLocks: false,
  hasQuantifiers: false,
  explain: 'explain query plan',
  schema: schemaDialect,
  placeholder: () => '?',
  reader: readerOf,
  parameter: toParameter,
  // better-sqlite3 binds every number as a double, which would turn 7 / 2 into 3.5.
  typed: (placeholder, { standalone, type }) =>
    standalone && (type.kind === 'integer' || type.kind === 'boolean')
      ? `cast(${placeholder} as integer)`
      : placeholder,
  literal,
  comparable,
  inList,
  match,
  call,
  aggregate,
  // Left alone, SQLite takes the first of several rows.
  single: (select) =>
    `(select iif(count(*) > 1, tenon_several_rows(count(*)), max(c0)) from (select c0 from (${select}) limit 2))`,
  pack,
  unpack,
};

// a in (select value from json_each(?))
// (a, b) in (select value ->> 0, value ->> 1 from json_each(?))
function inList({ operands, lists }: InListNode, writer: SqlWriter): string {
  const left = operands.map((operand) => writer.comparable(operand)).join(', ');
  const types = operands.map(({ type = BASIC.text }) => type);
  const columns = lists.map((list, i) => list.map((value) => listMember(toParameter(value, types[i]), types[i])));
  const rows =
    columns.length === 1 ? columns[0] : columns[0].map((_, i) => `[${columns.map((column) => column[i]).join()}]`);
  const right = types.map((type, i) => fromList(types.length === 1 ? 'value' : `value ->> ${i}`, type)).join(', ');
  return `${operands.length === 1 ? left : `(${left})`} in (select ${right} from json_each(${writer.bind(`[${rows.join()}]`)}))`;
}

function listMember(parameter: unknown, { kind }: ColumnType): string {
  if (parameter instanceof Uint8Array) return `"${toHex(parameter)}"`;
  if (typeof parameter === 'string') return JSON.stringify(parameter);
  return kind === 'double' || kind === 'decimal' ? `"${parameter}"` : String(parameter);
}

function fromList(sql: string, type: ColumnType): string {
  const { kind } = type;
  if (isComputedDecimal(type)) return `tenon_decimal_key(${sql})`;
  if (kind === 'bytes') return `unhex(${sql})`;
  if (kind === 'double' || kind === 'decimal') return `tenon_number(${sql})`;
  return kind === 'json' || kind === 'array' ? `tenon_json(${sql})` : sql;
}

/** GLOB, because SQLite's LIKE ignores the case of ASCII letters. */
function match({ operand, pattern, ignoreCase }: MatchNode, writer: SqlWriter): string {
  const glob = globOf(ignoreCase ? pattern.toUpperCase() : pattern);
  const text = writer.operand(operand);
  return `${ignoreCase ? `tenon_upper(${text})` : text} glob ${writer.bind(glob)}`;
}
