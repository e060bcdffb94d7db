import { isPlainObject } from '../../errors/wording.js';
import { BadValue, type ColumnType } from '../../types/column-type.js';
import type { RowCallback } from '../declarations.js';
import type { ColumnModel, EntityModel, NamedType, TableModel } from '../model.js';
import type { NamedTypeSettings } from '../options.js';
import { checkOptions, draft, type Site } from './draft.js';

/** The native enum or the domain that a column's options name. */
export function namedTypeOf(
  site: Site,
  entity: EntityModel,
  type: ColumnType,
  { nativeEnum, domain }: NamedTypeSettings,
): NamedType | undefined {
  if (nativeEnum === undefined && domain === undefined) return undefined;
  if (nativeEnum !== undefined && domain !== undefined)
    throw new BadValue('A column has one type. Keep either { nativeEnum } or { domain }.');
  const tableSchema = schemaOf(site, entity);

  if (nativeEnum !== undefined) {
    const { name, schema = tableSchema } = definitionOf('nativeEnum', nativeEnum, []);
    const { kind, members } = type.element ?? type;
    if (kind !== 'text' || !members)
      throw new BadValue("A native enum holds strings. Give the column a type such as enumOf('a', 'b').");
    return Object.freeze({ kind: 'enum', name, schema, members: members as readonly string[] });
  }
  const { name, schema = tableSchema, check } = definitionOf('domain', domain, ['check']);
  if (check !== undefined && typeof check !== 'function')
    throw new BadValue("A domain's check is a callback, such as (value) => value.gt(0).");
  return Object.freeze({ kind: 'domain', name, schema, base: type, check });
}

export function sqlTypeOf({ sqlType, nativeEnum, domain }: NamedTypeSettings): string | undefined {
  if (sqlType === undefined) return undefined;
  if (typeof sqlType !== 'string' || sqlType.trim() === '')
    throw new BadValue("Give sqlType as the table declares it, as in { sqlType: 'inet' }.");
  if (nativeEnum !== undefined || domain !== undefined)
    throw new BadValue('A column has one type. Keep either { sqlType }, or { nativeEnum } or { domain }.');
  return sqlType.trim();
}

/** A native enum compares with nothing but itself, and so may a `sqlType`. So a foreign key shares its target's. */
export function shareDeclaredTypes(table: TableModel): void {
  for (const column of table.columns) {
    const { namedType, sqlType } = declarerOf(column, new Set()) ?? {};
    if (namedType?.kind === 'enum') draft(column).namedType = namedType;
    if (column.property === undefined) draft(column).sqlType = sqlType;
  }
}

function declarerOf(column: ColumnModel, seen: Set<ColumnModel>): ColumnModel | undefined {
  if (column.namedType || column.sqlType) return column;
  if (seen.has(column)) return undefined;
  seen.add(column);
  const key = column.table.foreignKeys
    .concat(column.table.partOf?.foreignKeys ?? [])
    .find(({ columns }) => columns.includes(column));
  const target = key?.targetKey.columns[key.columns.indexOf(column)];
  return target && declarerOf(target, seen);
}

function definitionOf(
  option: string,
  given: unknown,
  more: readonly string[],
): { name: string; schema?: string; check?: RowCallback } {
  const definition = isPlainObject(given) ? given : { name: given };
  checkOptions(definition, ['name', 'schema', ...more]);
  const { name, schema = name } = definition as Record<string, unknown>;
  if (![name, schema].every((part) => typeof part === 'string' && part !== '' && !part.includes('\0')))
    throw new BadValue(`Name the type, as in { ${option}: 'name' } or { ${option}: { name, schema } }.`);
  return definition as { name: string };
}

/** As declared, since an engine without schemas has folded it into the table's name. */
function schemaOf(site: Site, entity: EntityModel): string | undefined {
  return (
    site.declared.get(entity)?.entity?.schema ?? (entity.base && schemaOf(site, entity.table.entity ?? entity.base))
  );
}
