import type { ColumnType, Kind, SchemaDialect, TableModel } from 'tenon-orm/driver';
import { checkNameOf, type NamedType } from 'tenon-orm/internal';

const LONGEST_NAME = 63;

const TYPES: Record<Exclude<Kind, 'array'>, string> = {
  text: 'text',
  uuid: 'uuid',
  integer: 'integer',
  bigint: 'bigint',
  double: 'double precision',
  decimal: 'numeric',
  boolean: 'boolean',
  timestamp: 'timestamptz',
  date: 'date',
  time: 'time',
  json: 'jsonb',
  bytes: 'bytea',
};

export const schemaDialect: SchemaDialect = {
  hasNamedTypes: true,
  inlineGeneratedKey: false,
  // The number spells "tenon" in ASCII.
  lock: 'select pg_advisory_xact_lock(499917942638)',
  columnType,
  withEqualNulls: (terms) => `(${terms.join(', ')}) nulls not distinct`,
};

function columnType({ kind, element, options: { length, precision, scale = 0, bits } }: ColumnType): string {
  if (kind === 'array') return `${columnType(element as ColumnType)}[]`;
  if (length !== undefined) return `varchar(${length})`;
  if (precision !== undefined) return `numeric(${precision}, ${scale})`;
  return bits === 16 ? 'smallint' : bits === 64 ? 'bigint' : TYPES[kind];
}

/** The type to cast to. It has no size, since a cast would cut or round a value to fit without a word. */
export function castType({ kind, element }: ColumnType): string {
  return kind === 'array'
    ? `${columnType({ ...(element as ColumnType), options: { bits: element?.options.bits } })}[]`
    : kind === 'integer'
      ? 'bigint'
      : TYPES[kind];
}

function namesIn(type: NamedType): readonly string[] {
  const inner = type.kind === 'enum' ? type.members : type.check ? [checkNameOf(type)] : [];
  return [type.name, type.schema ?? '', ...inner];
}

export function review(table: TableModel): string[] {
  const named = [
    { name: table.schema ?? '' },
    table,
    ...table.columns,
    ...table.columns.flatMap(({ namedType }) => (namedType ? namesIn(namedType).map((name) => ({ name })) : [])),
    ...table.uniques,
    ...table.indexes,
    ...table.checks,
  ];
  return named
    .filter(({ name }) => Buffer.byteLength(name) > LONGEST_NAME)
    .map(
      ({ name }) =>
        `${table.label}: PostgreSQL would cut the name "${name}" to ${LONGEST_NAME} bytes. Give a shorter one.`,
    );
}
