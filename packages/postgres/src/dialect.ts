import {
  type ColumnModel,
  type ColumnType,
  type Dialect,
  type InListNode,
  quote,
  quoteTable,
  type SqlNode,
  type SqlWriter,
  type Stored,
} from 'tenon-orm/driver';
import { BASIC, quoteType, textLiteral } from 'tenon-orm/internal';
import { aggregate, CASTABLE, call } from './calls.js';
import { instant, mayDifferInZone } from './instants.js';
import { castType, schemaDialect } from './schema-dialect.js';
import { readerOf, toArrayText, toText } from './values.js';

/** `unicodeCollation` is one under which upper() knows every alphabet, if the server has one. */
export function createDialect(unicodeCollation: string | undefined): Dialect {
  const collate = unicodeCollation ? ` collate ${quote(unicodeCollation)}` : '';
  return {
    name: 'postgres',
    nullsSortFirst: false,
    noLimit: 'all',
    canDeferUniques: true,
    hasRowLocks: true,
    hasQuantifiers: true,
    explain: 'explain',
    // An index is written as people write it, since ON CONFLICT finds it only by the very same expression.
    schema: { ...schemaDialect, indexExpressions: { call: (node, writer) => call(node, writer, '') } },
    placeholder: (position) => `$${position}`,
    reader: readerOf,
    parameter: toText,
    // A parameter takes the type of what it meets, which suits columns of any type.
    typed(placeholder, { value, type, standalone }): string {
      if (isWide(value, type)) return `${placeholder}::bigint`;
      if (!standalone || !CASTABLE.has(type.kind)) return placeholder;
      return `${placeholder}::${type.kind === 'integer' ? 'integer' : castType(type)}`;
    },
    literal: (value, type) =>
      CASTABLE.has(type.kind) && type.kind !== 'bytes' ? String(value) : textLiteral(toText(value, type)),
    comparable,
    inList,
    call: (node, writer) => call(node, writer, collate),
    aggregate,
    single: (select) => `(${select})`,
    pack: (columns, order, writer) =>
      `coalesce(json_agg(array[${columns.map((column) => `${writer.operand(column)}::text`).join(', ')}]${order()})::text, '[]')`,
    // A cast to text spells every type as the protocol does, but for this one.
    unpack: (member, { kind }) => (kind === 'boolean' ? (member as string)[0] : member),
    match({ operand, pattern, ignoreCase }, writer): string {
      // The cast is for native enums, and for citext, which would ignore case unasked.
      const text = `${writer.operand(operand)}::text`;
      return ignoreCase
        ? `upper(${text}${collate}) like upper(${writer.bind(pattern)}::text${collate})`
        : `${text} like ${writer.bind(pattern)}`;
    },
  };
}

function comparable(sql: string, node: SqlNode, other?: SqlNode): string {
  const { type } = node;
  // The type json has no equality.
  if (type?.kind === 'json') return `${sql}::jsonb`;
  if (!type || !other?.type) return sql;
  if (type.kind === 'timestamp') return mayDifferInZone(node, other) ? instant(sql) : sql;
  // A native enum compares with nothing but itself.
  if (node.kind === 'column' && other.kind === 'column' && enumOf(node.column) !== enumOf(other.column))
    return `${sql}::text${type.kind === 'array' ? '[]' : ''}`;
  const isEnum = type.kind === 'text' && type.members !== undefined && type !== other.type;
  return isEnum && String(type.members) !== String(other.type.members) ? `${sql}::text` : sql;
}

function enumOf({ namedType }: ColumnModel): string | undefined {
  return namedType?.kind === 'enum' ? quoteType(namedType) : undefined;
}

// a = any($1)
// (a, b) in (select * from unnest($1::bigint[], $2::bigint[]))
function inList({ operands, lists }: InListNode, writer: SqlWriter): string {
  const left = operands.map((operand) => writer.comparable(operand)).join(', ');
  const types = operands.map(({ type = BASIC.text }) => type);
  const arrays = lists.map((list, i) => writer.bind(toArrayText(list, types[i])));
  const [first] = operands;
  if (types[0].kind === 'array' && first.kind === 'column' && needsOwnType(first.column.type))
    return `${left} in (select ${arrayFromText(first.column, 'v')} from unnest(${arrays[0]}::text[]) as v)`;
  if (types[0].kind === 'array')
    return `${left}::${castType(types[0])} in (select unnest(${arrays[0]}::text[])::${castType(types[0])})`;
  if (operands.length === 1)
    return `${left} = any(${arrays[0]}${lists[0].some((value) => isWide(value, types[0])) ? '::bigint[]' : ''})`;
  const typed = operands.map((operand, i) =>
    operand.kind === 'column' ? arrayFor(operand.column, arrays[i]) : `${arrays[i]}::${castType(types[i])}[]`,
  );
  return `(${left}) in (select * from unnest(${typed.join(', ')}))`;
}

/** Gives an array parameter the type that suits a column. Arrays of arrays travel as text: unnest flattens them. */
export function arrayFor({ type, name, table }: ColumnModel, placeholder: string): string {
  if (type.kind === 'array') return `${placeholder}::text[]`;
  if (CASTABLE.has(type.kind)) return `${placeholder}::${castType(type)}[]`;
  // The subquery never runs. It is there so that the server infers the column's real type.
  return `coalesce(${placeholder}, array(select ${quote(name)} from ${quoteTable(table)} limit 0))`;
}

/** Turns the text of an array into a value for a column. */
export function arrayFromText({ type, name, table }: ColumnModel, text: string): string {
  if (!needsOwnType(type)) return `${text}::${castType(type)}`;
  // The table's row type parses the text as the column's real type. A cast to it would find a built-in type of the
  // same name first, such as line or path.
  const row = `(select coalesce(own.*) from ${quoteTable(table)} as own limit 0)`;
  return `(jsonb_populate_record(${row}, jsonb_build_object(${textLiteral(name)}, ${text}))).${quote(name)}`;
}

/** A cast would shift times in a column that has no zone, and cannot reach a native enum. */
function needsOwnType({ element }: ColumnType): boolean {
  return element?.kind === 'timestamp' || element?.members !== undefined;
}

/** Whether a number is too large for its column. A filter on it should match nothing, not fail. */
function isWide(value: Stored, { kind, options: { bits } }: ColumnType): boolean {
  if (value === null || (kind !== 'integer' && kind !== 'bigint')) return false;
  const bound = bits === 16 ? 2 ** 15 : 2 ** 31;
  return (value as number) >= bound || (value as number) < -bound;
}
