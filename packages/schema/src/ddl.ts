import {
  type ColumnModel,
  checkCondition,
  compileCheck,
  type Dialect,
  type ForeignKeyModel,
  quote,
  quoteAll,
  quoteTable,
  type TableModel,
} from 'tenon-orm/driver';

const DEFERRED = ' deferrable initially deferred';

/**
 * The statements that create these tables. Foreign keys come last where the engine allows, since tables may form
 * a cycle.
 */
export function schemaStatements(tables: readonly TableModel[], dialect: Dialect): string[] {
  const schemas = new Set(tables.flatMap(({ schema }) => schema ?? []));
  const foreignKeys = dialect.schema.inlineForeignKeys ? [] : tables.flatMap((table) => table.foreignKeys);
  return [
    ...[...schemas].map((schema) => `create schema if not exists ${quote(schema)}`),
    ...tables.map((table) => createTable(table, dialect)),
    ...tables.flatMap((table) =>
      table.indexes.map(
        ({ name, columns }) => `create index ${quote(name)} on ${quoteTable(table)} (${quoteAll(columns)})`,
      ),
    ),
    ...foreignKeys.map(
      (foreignKey) => `alter table ${quoteTable(foreignKey.table)} add ${foreignKeyClause(foreignKey)}`,
    ),
  ];
}

function createTable(table: TableModel, dialect: Dialect): string {
  const { entity } = table;
  const [primary, ...uniques] = table.uniques;
  const hasInlineKey =
    dialect.schema.inlineGeneratedKey && table.key.some(({ fallback }) => fallback?.kind === 'sequence');
  const parts = [
    ...table.columns.map((column) => `${quote(column.name)} ${columnDefinition(column, dialect)}`),
    ...(hasInlineKey ? [] : [`constraint ${quote(primary.name)} primary key (${quoteAll(primary.columns)})`]),
    ...uniques.map(
      ({ name, columns, deferrable }) =>
        `constraint ${quote(name)} unique (${quoteAll(columns)})${deferrable && dialect.canDeferUniques ? DEFERRED : ''}`,
    ),
    ...(entity
      ? table.checks.map(
          (check) => `constraint ${quote(check.name)} check (${compileCheck(checkCondition(entity, check), dialect)})`,
        )
      : []),
    ...(dialect.schema.inlineForeignKeys ? table.foreignKeys.map(foreignKeyClause) : []),
  ];
  return `create table ${quoteTable(table)} (\n  ${parts.join(',\n  ')}\n)`;
}

function columnDefinition(column: ColumnModel, dialect: Dialect): string {
  const { type, nullable, fallback } = column;
  if (fallback?.kind === 'sequence') return dialect.schema.generatedKey(column);
  const definition = dialect.schema.columnType(type) + (nullable ? '' : ' not null');
  if (fallback?.kind === 'sql') return `${definition} ${dialect.schema.defaultSql(fallback.sql)}`;
  return fallback?.kind === 'constant' && fallback.value !== null
    ? `${definition} default ${dialect.literal(fallback.value, type)}`
    : definition;
}

function foreignKeyClause({ name, columns, target, onDelete, deferrable }: ForeignKeyModel): string {
  const rules = (onDelete === 'no action' ? '' : ` on delete ${onDelete}`) + (deferrable ? DEFERRED : '');
  return `constraint ${quote(name)} foreign key (${quoteAll(columns)}) references ${quoteTable(target)} (${quoteAll(target.key)})${rules}`;
}
