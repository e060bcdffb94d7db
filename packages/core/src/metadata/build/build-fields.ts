import { messageOf } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import { resolveType, TYPE_OPTIONS } from '../../types/resolve-type.js';
import type { ColumnDeclaration, EmbeddedDeclaration, EntityClass, FieldDeclaration } from '../declarations.js';
import { declarationsOf, isEntityClass, isKeyPart } from '../declarations.js';
import type { EmbeddedModel, EntityModel, FieldModel } from '../model.js';
import { namedTypeOf, sqlTypeOf } from './build-named-types.js';
import { addColumn } from './build-tables.js';
import { checkOptions, draft, type Site } from './draft.js';
import { fallbackOf, inferType } from './field-defaults.js';

type Declared = ColumnDeclaration & FieldDeclaration;

const OPTIONS: Record<Declared['role'], readonly string[]> = {
  column: [
    'name',
    'nullable',
    'unique',
    'index',
    'default',
    'references',
    'onDelete',
    'readOnly',
    'generated',
    'lazy',
    'hidden',
    'nativeEnum',
    'domain',
    'sqlType',
    ...TYPE_OPTIONS,
  ],
  key: ['name', 'generated', 'nativeEnum', 'sqlType', ...TYPE_OPTIONS],
  version: ['name', 'bits'],
  formula: ['nullable', 'lazy', 'hidden', ...TYPE_OPTIONS],
  'created at': ['name', 'index', 'hidden', 'storedAs'],
  'updated at': ['name', 'nullable', 'index', 'hidden', 'storedAs'],
  'deleted at': ['name', 'index', 'hidden', 'storedAs'],
};

/** Where a property is declared: in a value object, whose options also name its columns. */
interface Within {
  readonly holder: EmbeddedModel;
  readonly isKey: boolean;
  readonly prefix: string;
  readonly names: Readonly<Record<string, string | undefined>>;
}

/** Adds the column of a property, or the columns of a value object. A relation has its turn later. */
export function buildValue(site: Site, entity: EntityModel, field: FieldDeclaration, within?: Within): void {
  if (field.role === 'relation' && !within) return;
  if (
    within &&
    (field.role === 'relation' || field.role === 'version' || field.role === 'deleted at' || isKeyPart(field))
  )
    throw new BadValue(`A value object holds columns and value objects alone. Move ${field.property} to the entity.`);
  if (lacksSetter((within?.holder ?? entity).class.prototype, field.property))
    throw new BadValue('It has a getter and no setter, so a row cannot be loaded into it. Add a setter.');
  if (field.role === 'relation') return;

  const built =
    field.role === 'embedded' ? buildEmbedded(site, entity, field, within) : buildField(site, entity, field, within);
  if (within) draft(within.holder).members.set(field.property, built);
  else if ('members' in built) draft(entity).embedded.set(field.property, built);
}

function buildEmbedded(
  site: Site,
  entity: EntityModel,
  field: EmbeddedDeclaration & FieldDeclaration,
  within: Within | undefined,
): EmbeddedModel {
  const { property, options } = field;
  checkOptions(options, ['prefix', 'columns', 'nullable', 'primary', 'create']);
  const valueClass = typeof field.target === 'function' && !field.target.prototype ? field.target() : undefined;
  if (typeof valueClass !== 'function') throw new BadValue('Give the class as an arrow function, as in () => Address.');
  if (isEntityClass(valueClass))
    throw new BadValue(`${valueClass.name} is an entity. Take @Entity off it, or use a relation.`);
  for (let outer = within?.holder; outer; outer = outer.holder)
    if (outer.class === valueClass)
      throw new BadValue(`${valueClass.name} would contain itself. Store it as 'json', or as an entity.`);

  const { fields, constraints, hooks, problems } = declarationsOf(valueClass);
  if (problems.length > 0) throw new BadValue(problems.join(' '));
  if (fields.length === 0)
    throw new BadValue(`${valueClass.name} has no columns. Decorate its properties with @Column.`);
  if (constraints.length + hooks.length > 0)
    throw new BadValue(
      `${valueClass.name} has a constraint or a hook, which only an entity can. Move it to ${entity.name}.`,
    );
  const names = (options.columns ?? {}) as Within['names'];
  checkOptions(
    names,
    fields.filter(({ role }) => role !== 'embedded').map((member) => member.property),
  );

  const holder: EmbeddedModel = {
    property: pathOf(property, within),
    class: valueClass as EntityClass,
    create: options.create,
    holder: within?.holder,
    nullable: options.nullable === true,
    members: new Map(),
    columns: [],
  };
  const prefix = (within?.prefix ?? '') + (options.prefix ?? `${columnName(site, entity, property)}_`);
  for (const member of fields) {
    try {
      buildValue(site, entity, member, { holder, isKey: isKeyPart(field) || !!within?.isKey, prefix, names });
    } catch (error) {
      throw new BadValue(`In ${valueClass.name}.${member.property}: ${messageOf(error)}`);
    }
  }
  return holder;
}

function buildField(site: Site, entity: EntityModel, field: Declared, within: Within | undefined): FieldModel {
  const { role, options, formula } = field;
  const table = draft(entity.table);
  const property = pathOf(field.property, within);
  checkDeclaration(field, within !== undefined);

  const type = resolveType(field.type ?? inferType(field), options);
  if ((role === 'key' || within?.isKey) && (type.kind === 'json' || type.kind === 'array'))
    throw new BadValue(`A key cannot have the type '${type.kind}'. Use a key of one or more simple columns.`);
  const rival = role === 'version' ? table.version : role === 'deleted at' ? table.deletedAt : undefined;
  if (rival)
    throw new BadValue(
      role === 'version'
        ? `${rival.label} is already the version. Keep one @Version.`
        : `${rival.label} already marks deleted rows. Keep one @DeletedAt.`,
    );

  const nullable = options.nullable === true || role === 'deleted at';
  let optional = within?.holder;
  while (optional && !optional.nullable) optional = optional.holder;
  if (optional && (role === 'updated at' || (options.readOnly && options.default !== undefined)))
    throw new BadValue(`It would get a value even where ${optional.property} is null. Move it to the entity.`);
  const column = addColumn(entity, {
    name:
      within?.names[field.property] ??
      (within?.prefix ?? '') + (options.name ?? columnName(site, entity, field.property)),
    type,
    namedType: namedTypeOf(site, entity, type, options),
    sqlType: sqlTypeOf(options),
    nullable: nullable || optional !== undefined,
    property,
    label: property,
    fallback: fallbackOf(field, type, site.declared.get(entity)?.fields.filter(isKeyPart).length === 1),
    holder: within?.holder,
    requiredIn: nullable ? undefined : optional,
    isReadOnly: options.readOnly === true || formula !== undefined,
    isVirtual: role === 'formula',
    formula,
    isLazy: options.lazy === true,
    isHidden: options.hidden === true,
    isUpdatedAt: role === 'updated at',
  }) as FieldModel;

  draft(entity).fields.set(property, column);
  for (let holder = within?.holder; holder; holder = holder.holder) draft(holder).columns.push(column);
  if (role === 'version') table.version = column;
  if (role === 'deleted at') table.deletedAt = column;
  if (options.unique) table.uniques.push({ name: '', columns: [column], deferrable: false });
  else if (options.index) table.indexes.push({ name: '', columns: [column] });
  return column;
}

function checkDeclaration({ role, options, formula }: Declared, isEmbedded: boolean): void {
  if ('type' in options) throw new BadValue("The type is not an option. Give it first, as in @Column('text', { … }).");
  checkOptions(options, OPTIONS[role]);
  if ((role === 'formula' || (role === 'column' && options.generated !== undefined)) && typeof formula !== 'function')
    throw new BadValue(
      'Give the value as a callback, such as (line) => line.price.times(line.quantity). For a column that the database fills by itself, write { readOnly: true }.',
    );
  if (formula && options.default !== undefined)
    throw new BadValue('A generated column has no default. Remove one of the two.');
  if (options.readOnly && typeof options.default === 'function')
    throw new BadValue('Tenon never writes a read-only column. Give its default as a value, or as sql`…`.');
  if (options.lazy && options.unique)
    throw new BadValue('A commit needs the values of a unique column to order its writes. Remove { lazy: true }.');
  if (isEmbedded && (options.lazy || formula || options.references))
    throw new BadValue('A lazy, computed or foreign key column cannot be in a value object. Move it to the entity.');
}

function pathOf(property: string, within: Within | undefined): string {
  return within ? `${within.holder.property}.${property}` : property;
}

function columnName(site: Site, { home }: EntityModel, property: string): string {
  return site.naming.column(property.replace(/^#/, ''), home.name);
}

function lacksSetter(holder: object | null, property: string): boolean {
  if (!holder) return false;
  const descriptor = Object.getOwnPropertyDescriptor(holder, property);
  return descriptor ? !descriptor.set && !descriptor.writable : lacksSetter(Object.getPrototypeOf(holder), property);
}
