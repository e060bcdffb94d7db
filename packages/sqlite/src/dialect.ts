import {
  BASIC,
  type ColumnType,
  type Dialect,
  type InListNode,
  type MatchNode,
  quoteText,
  type SqlNode,
  type SqlWriter,
  type Stored,
  toHex,
} from 'tenon-orm/driver';
import { aggregate, call, normal, pack, unpack } from './calls.js';
import { schemaDialect } from './schema-dialect.js';
import { isComputedDecimal, readerOf, toParameter } from './values.js';

export const dialect: Dialect = {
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

function literal(value: Stored, type: ColumnType): string {
  const parameter = toParameter(value, type);
  if (parameter instanceof Uint8Array) return `x'${toHex(parameter)}'`;
  return typeof parameter === 'string' ? quoteText(parameter) : String(parameter);
}

function comparable(sql: string, node: SqlNode, other?: SqlNode): string {
  if (!node.type) return sql;
  const {
    kind,
    options: { storedAs },
  } = node.type;
  if (kind === 'json' || kind === 'array')
    return node.kind === 'call' && node.name === 'normal' ? sql : normal(sql, node.type);
  if (isComputedDecimal(node.type) || isComputedDecimal(other?.type)) {
    // A double, or raw SQL, has no exact digits to meet.
    if (kind === 'double') return sql;
    return other && (other.type?.kind ?? 'double') === 'double' ? `tenon_number(${sql})` : `tenon_decimal_key(${sql})`;
  }
  // A rowid has no collation, and SQLite seeks on the whole of (a, rowid) > (?, ?) only if each pair has one.
  if (node.kind === 'echo' && !other && (kind === 'integer' || kind === 'bigint')) return `${sql} collate binary`;
  if (storedAs === undefined || node.kind === 'value') return sql;
  const isAlike = storedAs !== 'any' && (!other?.type || other.type.options.storedAs === storedAs);
  return isAlike ? sql : normal(sql, node.type);
}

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
  const glob = (ignoreCase ? pattern.toUpperCase() : pattern).replace(
    /\\(.)|[%_*?[]/gs,
    (token, escaped: string = token) => {
      if (token === '%' || token === '_') return token === '%' ? '*' : '?';
      return '*?['.includes(escaped) ? `[${escaped}]` : escaped;
    },
  );
  const text = writer.operand(operand);
  return `${ignoreCase ? `tenon_upper(${text})` : text} glob ${writer.bind(glob)}`;
}
