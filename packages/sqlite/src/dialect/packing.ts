import type { ColumnType, SqlNode, SqlWriter } from 'tenon-orm/driver';
import { isComputedDecimal } from '../values.js';

/** Packs rows as JSON, with what JSON would round, refuse or nest as text. */
export function pack(columns: readonly SqlNode[], order: () => string, writer: SqlWriter): string {
  const member = (column: SqlNode): string => {
    const sql = writer.operand(column);
    const kind = column.type?.kind;
    if (kind === 'bytes') return `iif(${sql} is null, null, hex(${sql}))`;
    if (kind === 'double' || kind === 'decimal' || kind === 'bigint') return `tenon_text(${sql})`;
    return kind === 'json' || kind === 'array' || kind === 'text' ? `${sql} || ''` : sql;
  };
  return `json_group_array(json_array(${columns.map(member).join(', ')})${order()})`;
}

export function unpack(member: unknown, type: ColumnType): unknown {
  if (type.kind === 'bytes') return Buffer.from(member as string, 'hex');
  const wasNumber = type.kind === 'double' || (type.kind === 'decimal' && !isComputedDecimal(type));
  return wasNumber && String(Number(member)) === member ? Number(member) : member;
}
