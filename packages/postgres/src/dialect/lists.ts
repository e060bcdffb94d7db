import {
  type ColumnModel,
  type ColumnType,
  type InListNode,
  quote,
  quoteTable,
  type SqlWriter,
} from 'tenon-orm/driver';
import { BASIC, textLiteral } from 'tenon-orm/internal';
import { toArrayText } from '../values.js';
import { CASTABLE, castType, isWide } from './type-names.js';

// A list of any length is one array parameter, in a filter and in a batch.

// a = any($1)
// (a, b) in (select * from unnest($1::bigint[], $2::bigint[]))
export function inList({ operands, lists }: InListNode, writer: SqlWriter): string {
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
