import type { Catalogue } from '../engine.js';
import { checkOf } from '../model/describe-columns.js';
import { quoteName } from '../model/names.js';
import type {
  DatabaseColumn,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseTable,
  DatabaseType,
  DatabaseView,
  QualifiedName,
} from '../model/schema.js';
import type { Send } from '../send.js';
import { readIndexClause } from '../sql/index-clause.js';
import { isWord, textOf, tokenize, withoutBrackets } from '../sql/tokens.js';
import * as catalogue from './catalogue.js';
import { readType } from './read-type.js';

const ACTIONS: Record<string, string> = {
  a: 'no action',
  r: 'restrict',
  c: 'cascade',
  n: 'set null',
  d: 'set default',
};
const VIEWS = { v: 'view', m: 'materialized view', f: 'foreign table' } as const;

type Types = ReadonlyMap<number, catalogue.TypeRow>;

export async function introspect(send: Send, others: readonly string[]): Promise<Catalogue> {
  // Compiling these queries would take longer than running them.
  await send('set local jit = off');
  const [place] = await send<catalogue.PlaceRow>(catalogue.PLACE);
  const relations = await send<catalogue.RelationRow>(catalogue.RELATION_LIST, others);
  const typeRows = await send<catalogue.TypeRow>(catalogue.TYPES, others);
  const columns = byTable(await send<catalogue.ColumnRow>(catalogue.COLUMNS, others));
  const constraints = byTable(await send<catalogue.ConstraintRow>(catalogue.CONSTRAINTS, others));
  const indexes = byTable(await send<catalogue.IndexRow>(catalogue.INDEXES, others));

  const isNamedType = ({ kind }: catalogue.TypeRow): boolean => kind === 'e' || kind === 'd';
  const types: Types = new Map(typeRows.filter(isNamedType).map((row) => [row.id, row]));
  const [tables, views]: [DatabaseTable[], DatabaseView[]] = [[], []];
  for (const row of relations) {
    const own = columns(row.id).map((column) => readColumn(column, types));
    const kind = viewKindOf(row);
    if (kind) views.push(readView(row, kind, own));
    else tables.push(readTable(row, own, constraints(row.id), indexes(row.id)));
  }
  const otherTypes = [
    ...place.builtIn.map((name) => ({ name })),
    ...typeRows.filter((row) => !isNamedType(row)).map(nameOf),
  ];
  const shadowed = place.builtIn.map((name): [string, string] => [name, 'pg_catalog']);
  return {
    schemas: place.schemas,
    types: [...types.values()].map((row) => readNamedType(row, types)),
    tables,
    views,
    takenTypeNames: new Set(otherTypes.map(quoteName)),
    spelling: {
      table: shortener(new Map(homesOf(relations)), place.current),
      type: shortener(new Map([...shadowed, ...homesOf(typeRows)]), place.current),
      column: (_, column) => column,
    },
  };
}

function homesOf(rows: readonly catalogue.NamedRow[]): [string, string][] {
  return rows.filter(({ isVisible }) => isVisible).map(({ name, schema }) => [name, schema]);
}

/** Leaves the schema out of a name that finds the same object without it. */
function shortener(homes: ReadonlyMap<string, string>, current: string | null): (name: QualifiedName) => QualifiedName {
  return ({ name, schema }) => ({ name, schema: schema === (homes.get(name) ?? current) ? undefined : schema });
}

function nameOf({ name, schema, isVisible }: catalogue.NamedRow): QualifiedName {
  return { name, schema: isVisible ? undefined : schema };
}

function byTable<Row extends { readonly table: number }>(rows: readonly Row[]): (table: number) => readonly Row[] {
  const groups = new Map<number, Row[]>();
  for (const row of rows) (groups.get(row.table) ?? groups.set(row.table, []).get(row.table))?.push(row);
  return (table) => groups.get(table) ?? [];
}

function viewKindOf({ kind, isPartition, isOfExtension }: catalogue.RelationRow): DatabaseView['kind'] | undefined {
  if (isOfExtension) return 'part of an extension';
  if (isPartition) return 'partition';
  return kind === 'r' || kind === 'p' ? undefined : VIEWS[kind];
}

function readView(
  row: catalogue.RelationRow,
  kind: DatabaseView['kind'],
  columns: readonly DatabaseColumn[],
): DatabaseView {
  if (kind !== 'view') return { ...nameOf(row), kind, columns };
  const options = row.options ? `with (${row.options.join(', ')})` : undefined;
  const select = row.select?.trim().replace(/;$/, '');
  return { ...nameOf(row), kind, columns, select, options, triggers: row.triggers ?? [] };
}

function typeOf(type: string, id: number | null, types: Types): Pick<DatabaseColumn, 'type' | 'reading' | 'namedType'> {
  const named = types.get(id ?? 0);
  if (!named) return { type, reading: readType(type) };
  const isArray = type.endsWith('[]');
  const base = named.base === null ? readType('text') : typeOf(named.base, named.baseId, types).reading;
  return {
    type: quoteName(nameOf(named)) + (isArray ? '[]' : ''),
    reading: { ...base, isArray: isArray || base.isArray },
    namedType: nameOf(named),
  };
}

function readColumn(row: catalogue.ColumnRow, types: Types): DatabaseColumn {
  const { name, expression, generated, identity } = row;
  const isSerial = row.sequence !== null && expression?.startsWith('nextval(');
  return {
    name,
    ...typeOf(row.type, row.typeId, types),
    nullable: !row.isRequired,
    default: generated || expression === null || /^NULL(?:::[^:]+)?$/.test(expression) ? undefined : expression,
    generated: generated ? { expression: bare(expression ?? ''), isStored: generated === 's' } : undefined,
    counter: isSerial ? 'serial' : identity === 'a' ? 'always identity' : identity === 'd' ? 'identity' : undefined,
    sequence: row.sequence ?? undefined,
    collation: row.collation ?? undefined,
  };
}

function readNamedType(row: catalogue.TypeRow, types: Types): DatabaseType {
  if (row.base === null) return { ...nameOf(row), kind: 'enum', members: row.members };
  return {
    ...nameOf(row),
    kind: 'domain',
    base: {
      name: 'value',
      ...typeOf(row.base, row.baseId, types),
      nullable: !row.isRequired,
      default: row.default ?? undefined,
    },
    checks: (row.checks ?? []).map(([name, condition]) => checkOf(name, true, bare(condition))),
  };
}

function readTable(
  row: catalogue.RelationRow,
  columns: readonly DatabaseColumn[],
  constraints: readonly catalogue.ConstraintRow[],
  indexes: readonly catalogue.IndexRow[],
): DatabaseTable {
  const index = (name: string, kind: DatabaseIndex['kind'], clause: string): DatabaseIndex => ({
    name,
    isNamed: true,
    kind,
    ...readIndexClause(clause, 'postgres', (given) => columns.find((column) => column.name === given)?.name),
  });
  const ofKind = (...kinds: string[]): catalogue.ConstraintRow[] =>
    constraints.filter(({ kind }) => kinds.includes(kind));
  return {
    ...nameOf(row),
    columns,
    options: row.partitioning === null ? undefined : `partition by ${row.partitioning}`,
    indexes: [
      ...ofKind('p').map(({ name, clause }) => index(name, 'primary key', clause)),
      ...ofKind('u', 'x').map(({ name, clause }) => index(name, 'unique', clause)),
      ...indexes.map(({ name, isUnique, isValid, definition }) => {
        const { start } = tokenize(definition, 'postgres').find((token) => isWord(token, 'using')) ?? {};
        const clause = definition.slice(start).replace(/^USING btree /, '');
        return { ...index(name, isUnique ? 'unique index' : 'index', clause), isInvalid: !isValid };
      }),
    ],
    checks: ofKind('c').map(({ name, clause, condition, isInherited }) => ({
      ...checkOf(name, true, bare(condition ?? '')),
      clause,
      isOpaque: isInherited,
    })),
    foreignKeys: ofKind('f').map(readForeignKey),
  };
}

function readForeignKey(row: catalogue.ConstraintRow): DatabaseForeignKey {
  const { name, clause, columns, targetColumns, isDeferred } = row;
  return {
    name,
    isNamed: true,
    clause,
    columns,
    target: { name: row.target, schema: row.targetSchema ?? undefined },
    targetColumns,
    onDelete: ACTIONS[row.onDelete],
    onUpdate: ACTIONS[row.onUpdate],
    isDeferred,
    isOpaque: row.onDelete === 'd' || clause.includes('ON DELETE SET NULL ('),
  };
}

function bare(expression: string): string {
  return textOf(withoutBrackets(tokenize(expression, 'postgres')));
}
