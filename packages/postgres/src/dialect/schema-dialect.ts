import type { SchemaDialect, TableModel } from 'tenon-orm/driver';
import { checkNameOf, type NamedType } from 'tenon-orm/internal';
import { columnType } from './type-names.js';

const LONGEST_NAME = 63;

export const schemaDialect: SchemaDialect = {
  hasNamedTypes: true,
  inlineGeneratedKey: false,
  // The number spells "tenon" in ASCII.
  lock: 'select pg_advisory_xact_lock(499917942638)',
  columnType,
  withEqualNulls: (terms) => `(${terms.join(', ')}) nulls not distinct`,
};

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
