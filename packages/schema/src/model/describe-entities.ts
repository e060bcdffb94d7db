import type { ColumnModel, Dialect, TableModel } from 'tenon-orm/driver';
import {
  checkCondition,
  columnIn,
  compileCheck,
  type ForeignKeyModel,
  homeOf,
  type IndexModel,
  indexDefinition,
  type UniqueModel,
} from 'tenon-orm/internal';
import { DEFERRED, foreignKeyClause } from '../ddl.js';
import { readIndexClause } from '../sql/index-clause.js';
import { type EngineName, trimEnd } from '../sql/tokens.js';
import { checkOf, type Describing, describeColumn, describeType, domainCheck } from './describe-columns.js';
import type { MappedSchema, MappedTable, MappedView } from './mapped.js';
import { byName, quoteList } from './names.js';
import type { DatabaseConstraint, DatabaseForeignKey, DatabaseIndex } from './schema.js';
import type { Spelling } from './spelling.js';

/** The schema that these tables of a mapping stand for. */
export function describeEntities(models: readonly TableModel[], dialect: Dialect, spelling: Spelling): MappedSchema {
  const context = { dialect, spelling };
  const columns = dialect.schema.hasNamedTypes ? models.flatMap((table) => table.columns) : [];
  const types = [...byName(columns.flatMap((column) => describeType(column, context) ?? [])).values()];
  const tables = models.filter(({ view }) => view === undefined).map((table) => describeTable(table, context));
  const views = models.filter(({ view }) => view !== undefined).map((table) => describeView(table, context));
  const schemas = [...new Set([...tables, ...views, ...types].flatMap(({ schema }) => schema ?? []))];
  return { schemas, types, tables, views };
}

function describeView(table: TableModel, context: Describing): MappedView {
  const columns = storedColumns(table).map(([column]) => describeColumn(column, context));
  const select = trimEnd(table.view ?? '', context.dialect.name as EngineName);
  return { ...context.spelling.table(table), kind: 'view', label: table.label, isMapped: true, columns, select };
}

function describeTable(table: TableModel, context: Describing): MappedTable {
  const { dialect, spelling } = context;
  const whole = table.partOf ?? table;
  const stored = storedColumns(table);
  const [primary, ...uniques] = storedIn(table, 'uniques');
  const columnChecks = (dialect.schema.hasNamedTypes ? [] : stored).flatMap((sharers) => {
    const [first, ...others] = sharers.map((column) => domainCheck(column, quoteList([column.name]), dialect));
    return first && others.every((other) => other?.clause === first.clause) ? first : [];
  });
  return {
    ...spelling.table(table),
    label: table.label,
    role: !table.entity ? 'link' : whole.isReadOnly ? 'read-only' : 'entity',
    unmapped: whole.unmapped,
    columns: stored.map(([column]) => describeColumn(column, context)),
    indexes: distinct([
      ...(table.key.length > 0 ? [describeIndex(table, primary, 'primary key', context)] : []),
      ...uniques.map((unique) => describeIndex(table, unique, unique.rule ? 'unique index' : 'unique', context)),
      ...storedIn(table, 'indexes').map((index) => describeIndex(table, index, 'index', context)),
    ]),
    checks: [
      ...columnChecks,
      ...whole.checks
        .filter(({ entity }) => entity.home === table)
        .map((check) => {
          const condition = compileCheck(checkCondition(check), table, dialect);
          return checkOf(check.name, check.isNamed === true, trimEnd(condition, dialect.name as EngineName));
        }),
    ],
    foreignKeys: distinct(
      storedIn(table, 'foreignKeys')
        .filter(({ isEnforced }) => isEnforced)
        .map((foreignKey) => describeForeignKey(table, foreignKey, spelling)),
    ),
  };
}

/** For each column of the table, the properties that map it. Classes in a single table can share one. */
function storedColumns(table: TableModel): ColumnModel[][] {
  const sharers = new Map<string, ColumnModel[]>();
  for (const column of table.columns)
    if (column.table === table && !column.isVirtual)
      sharers.set(column.name, [...(sharers.get(column.name) ?? []), column]);
  return [...sharers.values()];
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

function describeIndex(
  table: TableModel,
  { name, isNamed = false, isImplied, columns, rule, deferrable }: IndexModel & Partial<UniqueModel>,
  kind: DatabaseIndex['kind'],
  { dialect, spelling }: Describing,
): DatabaseIndex {
  const list = rule
    ? indexDefinition(rule, table, dialect, 'create')
    : `(${quoteList(namesIn(table, columns, spelling))})`;
  const clause = kind.endsWith('index')
    ? list
    : `${kind} ${list}${deferrable && dialect.canDeferUniques ? DEFERRED : ''}`;
  const known = namesIn(table, table.columns, spelling);
  const columnNamed = (given: string): string | undefined =>
    known.find((column) => column === spelling.column(table, given));
  return { name, isNamed, isImplied, kind, ...readIndexClause(clause, dialect.name as EngineName, columnNamed) };
}

function describeForeignKey(
  table: TableModel,
  { name, columns, target, parent, targetKey, onDelete, deferrable }: ForeignKeyModel,
  spelling: Spelling,
): DatabaseForeignKey {
  const referenced = targetKey.columns === target.key ? parent.home : homeOf(target, targetKey.columns);
  const parts = {
    columns: namesIn(table, columns, spelling),
    target: spelling.table(referenced),
    targetColumns: namesIn(referenced, targetKey.columns, spelling),
    onDelete,
    onUpdate: 'no action',
    isDeferred: deferrable,
  };
  return { name, isNamed: false, clause: foreignKeyClause(parts), ...parts };
}

function namesIn(table: TableModel, columns: readonly ColumnModel[], spelling: Spelling): string[] {
  return columns.map((column) => spelling.column(table, columnIn(table, column).name));
}

/** Classes that share a column each ask for its constraints. */
function distinct<T extends DatabaseConstraint>(constraints: readonly T[]): T[] {
  return [...new Map(constraints.map((one) => [`${one.name}\0${one.clause}`, one])).values()];
}
