import { type ColumnType, quoteText, type SqlNode, type Stored } from 'tenon-orm/driver';
import { toHex } from 'tenon-orm/internal';
import { isComputedDecimal, toParameter } from '../values.js';
import { normal } from './calls.js';

export function literal(value: Stored, type: ColumnType): string {
  const parameter = toParameter(value, type);
  if (parameter instanceof Uint8Array) return `x'${toHex(parameter)}'`;
  return typeof parameter === 'string' ? quoteText(parameter) : String(parameter);
}

export function comparable(sql: string, node: SqlNode, other?: SqlNode): string {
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

/** A LIKE pattern in the syntax of GLOB. */
export function globOf(pattern: string): string {
  return pattern.replace(/\\(.)|[%_*?[]/gs, (token, escaped: string = token) => {
    if (token === '%' || token === '_') return token === '%' ? '*' : '?';
    return '*?['.includes(escaped) ? `[${escaped}]` : escaped;
  });
}
