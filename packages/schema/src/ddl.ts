import {
  type ColumnModel,
  checkCondition,
  columnIn,
  compileCheck,
  type Dialect,
  type ForeignKeyModel,
  generatedValue,
  homeOf,
  type IndexModel,
  indexDefinition,
  quote,
  quoteAll,
  quoteTable,
  type TableModel,
} from 'tenon-orm/driver';
import { columnCheck, createType, declaredType, type TypeUse } from './named-types.js';
import { inOrderOfUse } from './view-order.js';

const DEFERRED = ' deferrable initially deferred';

/**
 * The statements that create these types, tables and views. Foreign keys come late where the engine allows, since tables
 * may form a cycle.
 */
export function schemaStatements(all: readonly TableModel[], types: readonly TypeUse[], dialect: Dialect): string[] {
  const schemas = new Set([...all, ...types.map(({ type }) => type)].flatMap(({ schema }) => schema ?? []));
  const tables = all.filter(({ view }) => view === undefined);
  return [
    ...[...schemas].map((schema) => `create schema if not exists ${quote(schema)}`),
    ...types.flatMap((use) => createType(use, dialect) ?? []),
    ...tables.map((table) => createTable(table, dialect)),
    ...tables.flatMap((table) => [
      ...storedIn(table, 'uniques')
        .filter(({ rule }) => rule)
        .map((unique) => createIndex(table, unique, 'unique index', dialect)),
      // Classes that share a column each ask for its index.
      ...new Set(storedIn(table, 'indexes').map((index) => createIndex(table, index, 'index', dialect))),
    ]),
    ...(dialect.schema.inlineForeignKeys ? [] : tables).flatMap((table) =>
      foreignKeyClauses(table).map((clause) => `alter table ${quoteTable(table)} add ${clause}`),
    ),
    ...inOrderOfUse(all.filter(({ view }) => view !== undefined)).map(
      (table) => `create view ${quoteTable(table)} as ${table.view}`,
    ),
  ];
}

/** A hierarchy keeps its constraints in one list, though each belongs to the table that has its columns. */
function storedIn<K extends 'uniques' | 'indexes' | 'foreignKeys'>(
  table: TableModel,
  list: K,
): TableModel[K][number][] {
  const whole = table.partOf ?? table;
  const shared = whole[list].filter(({ columns }) => homeOf(whole, columns) === table);
  return table.partOf ? [...table[list], ...shared] : shared;
}

function createTable(table: TableModel, dialect: Dialect): string {
  const [primary, ...uniques] = storedIn(table, 'uniques').filter(({ rule }) => !rule);
  const hasInlineKey =
    dialect.schema.inlineGeneratedKey && table.key.some(({ fallback }) => fallback?.kind === 'sequence');
  const stored = table.columns.filter((column) => column.table === table && !column.isVirtual);
  // Classes in a single table can share a column.
  const columns = stored.filter((column) => column === stored.find(({ name }) => name === column.name));
  const checkOf = (column: ColumnModel): string => {
    const wanted = new Set(stored.filter(({ name }) => name === column.name).map((one) => columnCheck(one, dialect)));
    return wanted.size === 1 ? [...wanted][0] : '';
  };
  const checks = (table.partOf ?? table).checks.filter(({ entity }) => entity.home === table);

  const parts = [
    ...columns.map((column) => `${quote(column.name)} ${columnDefinition(column, dialect)}${checkOf(column)}`),
    ...(hasInlineKey || table.key.length === 0
      ? []
      : [`constraint ${quote(primary.name)} primary key (${quoteAll(primary.columns)})`]),
    ...uniques.map(
      ({ name, columns: unique, deferrable }) =>
        `constraint ${quote(name)} unique (${namesIn(table, unique)})${deferrable && dialect.canDeferUniques ? DEFERRED : ''}`,
    ),
    ...checks.map(
      (check) => `constraint ${quote(check.name)} check (${compileCheck(checkCondition(check), table, dialect)})`,
    ),
    ...(dialect.schema.inlineForeignKeys ? foreignKeyClauses(table) : []),
  ];
  return `create table ${quoteTable(table)} (\n  ${parts.join(',\n  ')}\n)`;
}

function columnDefinition(column: ColumnModel, dialect: Dialect): string {
  const { type, fallback, table, entity, none } = column;
  if (fallback?.kind === 'sequence') return dialect.schema.generatedKey(column);

  const isOfSomeRows = !table.partOf && entity !== table.entity;
  const definition =
    declaredType(column, dialect) + (isOfSomeRows || (column.nullable && none === undefined) ? '' : ' not null');
  if (column.formula)
    return `${definition} generated always as (${compileCheck(generatedValue(column), table, dialect)}) stored`;
  if (fallback?.kind === 'sql') return `${definition} ${dialect.schema.defaultSql(fallback.sql)}`;
  // Rows of other classes would get it too.
  const constant =
    fallback?.kind === 'constant' && (!isOfSomeRows || column.isReadOnly) ? (fallback.value ?? none) : undefined;
  return constant === undefined || constant === null
    ? definition
    : `${definition} default ${dialect.literal(constant, type)}`;
}

function createIndex(table: TableModel, { name, columns, rule }: IndexModel, kind: string, dialect: Dialect): string {
  const head = `create ${kind} ${quote(name)} on ${quoteTable(table)}`;
  return `${head} ${rule ? indexDefinition(rule, table, dialect, 'create') : `(${namesIn(table, columns)})`}`;
}

function foreignKeyClauses(table: TableModel): string[] {
  const enforced = storedIn(table, 'foreignKeys').filter(({ isEnforced }) => isEnforced);
  return [...new Set(enforced.map((foreignKey) => foreignKeyClause(table, foreignKey)))];
}

function foreignKeyClause(
  table: TableModel,
  { name, columns, target, parent, targetKey, onDelete, deferrable }: ForeignKeyModel,
): string {
  const rules = (onDelete === 'no action' ? '' : ` on delete ${onDelete}`) + (deferrable ? DEFERRED : '');
  const referenced = targetKey.columns === target.key ? parent.home : homeOf(target, targetKey.columns);
  return `constraint ${quote(name)} foreign key (${namesIn(table, columns)}) references ${quoteTable(referenced)} (${namesIn(referenced, targetKey.columns)})${rules}`;
}

function namesIn(table: TableModel, columns: readonly ColumnModel[]): string {
  return quoteAll(columns.map((column) => columnIn(table, column)));
}
