import { type ColumnModel, type Dialect, quote, type SqlNode } from 'tenon-orm/driver';
import { quoteType, textLiteral } from 'tenon-orm/internal';
import { readerOf, toText } from '../values.js';
import { aggregate, call } from './calls.js';
import { instant, mayDifferInZone } from './instants.js';
import { inList } from './lists.js';
import { schemaDialect } from './schema-dialect.js';
import { CASTABLE, castType, isWide } from './type-names.js';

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
