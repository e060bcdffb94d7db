import { BadValue } from '../../types/column-type.js';
import { foldName } from '../fold-name.js';
import { isRelated } from '../hierarchy.js';
import type { ColumnModel, EntityModel, TableModel } from '../model.js';
import { checkName, draft, type Site } from './draft.js';

export function addTable(site: Site, name: string, schema: string | undefined, label: string): TableModel {
  const isFolded = schema !== undefined && !site.advisers.hasSchemas;
  const table: TableModel = {
    name: isFolded ? `${checkName(schema)}.${checkName(name)}` : checkName(name),
    schema: schema === undefined || isFolded ? undefined : checkName(schema),
    ignoresCase: site.advisers.ignoresCase,
    label,
    entity: undefined,
    rank: 0,
    columns: [],
    key: [],
    keyParts: [],
    lookups: [],
    version: undefined,
    deletedAt: undefined,
    discriminator: undefined,
    parts: [],
    partOf: undefined,
    foreignKeys: [],
    referencedBy: [],
    relations: [],
    filters: [],
    unmapped: [],
    uniques: [],
    indexes: [],
    checks: [],
    isReadOnly: false,
    view: undefined,
    readBack: [],
    isPlain: true,
  };
  draft(table).lookups.push({ table, columns: table.key });
  site.tables.push(table);
  return table;
}

type ColumnParts = Pick<ColumnModel, 'name' | 'type' | 'nullable' | 'label'> & Partial<ColumnModel>;

/** What the table declares of a column. Classes that share one have to agree on all of it. */
function definitionOf(column: ColumnParts): unknown[] {
  const { name, type, namedType, sqlType, fallback, formula, isVirtual, isReadOnly } = column;
  const { kind, options } = type.element ?? type;
  return [
    ...[name, type.kind, kind, options.length, options.precision, options.scale, options.bits, options.storedAs],
    ...[namedType?.name, namedType?.schema, sqlType, isVirtual ? undefined : formula],
    fallback?.kind === 'sql' ? fallback.sql : fallback?.kind === 'constant' && isReadOnly ? fallback.value : undefined,
  ];
}

function isStoredAlike(a: ColumnParts, b: ColumnParts): boolean {
  const other = definitionOf(b);
  return definitionOf(a).every((trait, i) => trait === other[i]);
}

/** Adds a column to a link table, or to a class and all that extend it. */
export function addColumn(owner: TableModel | EntityModel, parts: ColumnParts): ColumnModel {
  const [entity, table] = 'class' in owner ? [owner, owner.table] : [undefined, owner];
  const home = entity?.home ?? table;
  const twins = home.columns.filter(
    (column) => column.table === home && foldName(home, column.name) === foldName(home, checkName(parts.name)),
  );
  // Classes that no row can both be may keep values of one type in the same column.
  const isOfSibling = (column: ColumnModel): boolean =>
    !!entity && !!column.entity && !isRelated(entity, column.entity);
  const twin = twins.find((column) => !isOfSibling(column) || !isStoredAlike(column, parts));
  if (twin) {
    const sharing = isOfSibling(twin)
      ? ' To share it, give both the same type, size, SQL default and { generated }.'
      : '';
    throw new BadValue(
      `The column "${twin.name}" is already mapped by ${twin.label}. Give one of them another name.${sharing}`,
    );
  }

  const column: ColumnModel = {
    property: undefined,
    fallback: undefined,
    holder: undefined,
    requiredIn: undefined,
    none: undefined,
    isReadOnly: false,
    isVirtual: false,
    formula: undefined,
    isLazy: false,
    isHidden: false,
    isUpdatedAt: false,
    name: checkName(parts.name),
    type: parts.type,
    nullable: parts.nullable,
    label: parts.label,
    table: home,
    entity,
    index: table.columns.length,
  };
  Object.assign(column, parts);
  for (const holder of new Set([table, home, ...(entity?.family ?? [])])) draft(holder).columns.push(column);
  return column;
}
