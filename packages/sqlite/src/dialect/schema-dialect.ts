import type { ColumnType, Kind, SchemaDialect, TableModel } from 'tenon-orm/driver';
import { labelOf } from 'tenon-orm/internal';
import { EXACT_DIGITS } from '../values.js';
import { schemaExpressions } from './schema-expressions.js';

// A declared type only sets a column's affinity. JSON is declared as text, since "json" would mean numeric.
const TYPES: Record<Kind, string> = {
  text: 'text',
  uuid: 'text',
  json: 'text',
  array: 'text',
  integer: 'integer',
  bigint: 'bigint',
  double: 'real',
  decimal: 'decimal',
  boolean: 'boolean',
  timestamp: 'datetime',
  date: 'date',
  time: 'time',
  bytes: 'blob',
};

export const schemaDialect: SchemaDialect = {
  hasNamedTypes: false,
  inlineGeneratedKey: true,
  expressions: schemaExpressions,
  columnType({ kind, options: { length, precision, scale = 0 } }: ColumnType): string {
    if (length !== undefined) return `varchar(${length})`;
    return precision === undefined ? TYPES[kind] : `decimal(${precision}, ${scale})`;
  },
  // No value of another type equals an empty blob, and the first term tells a null from that blob itself.
  withEqualNulls: (terms) =>
    `(${terms
      .map((term) => term.replace(/ desc$/, ''))
      .map((term) => `${term} is null, ifnull(${term}, x'')`)
      .join(', ')})`,
};

export function review(table: TableModel): string[] {
  const problems: string[] = [];
  for (const column of table.partOf ? [] : table.columns) {
    const { type, fallback, property } = column;
    if (
      property !== undefined &&
      type.kind === 'decimal' &&
      (type.options.precision ?? Number.POSITIVE_INFINITY) > EXACT_DIGITS
    ) {
      problems.push(
        `${labelOf(column)}: SQLite keeps ${EXACT_DIGITS} digits of a decimal exactly. Give it a precision up to that, as in { precision: ${EXACT_DIGITS}, scale: 2 }, or store it as 'text'.`,
      );
    }
    if (fallback?.kind === 'sequence' && table.key.length > 1) {
      problems.push(
        `${labelOf(column)}: SQLite cannot generate one part of a composite key. Assign it, or make it a 'uuid'.`,
      );
    }
  }
  return problems;
}
