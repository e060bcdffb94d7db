import { suggest } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import type { ColumnDeclaration, FieldDeclaration } from '../declarations.js';
import { isKeyPart } from '../declarations.js';
import { homeOf, isA } from '../hierarchy.js';
import type { ColumnModel, EntityModel, ForeignKeyModel, Lookup, TableModel } from '../model.js';
import { isSameList, labelOf } from '../model.js';
import type { ManyToOneOptions, OnDelete } from '../options.js';
import { targetOf } from './build-relations.js';
import { addColumn } from './build-tables.js';
import type { Site } from './draft.js';
import { draft, FollowOn, relyOn } from './draft.js';

const ON_DELETE: readonly OnDelete[] = ['no action', 'restrict', 'cascade', 'set null'];

/** Adds the columns and the foreign key of a to-one relation. */
export function buildRelationKey(
  site: Site,
  entity: EntityModel,
  target: EntityModel,
  property: string,
  options: ManyToOneOptions,
): ForeignKeyModel {
  const { none, dangling = 'error', nullable = none !== undefined } = options;
  if (dangling !== 'error' && dangling !== 'null') throw new BadValue("dangling is 'error' or 'null'.");

  const targetKey = lookupOf(site, target, options.targetKey);
  const names = columnNames(options.column, targetKey.columns, target, (key) =>
    site.naming.foreignKey(property, stemOf(key), entity.home.name),
  );
  const columns = targetKey.columns.map((key, i) => keyColumn(entity, names[i], key, property, nullable));
  const open = columns.filter((column) => column.nullable);
  if (nullable !== open.length > 0)
    throw new BadValue(
      `The relation and its column "${(open[0] ?? columns[0]).name}" disagree. Make both nullable, or neither.`,
    );
  if (none !== undefined) {
    if (open.length !== 1)
      throw new BadValue('{ none } needs a foreign key with exactly one nullable column. Change the mapping to that.');
    draft(open[0]).none = open[0].type.encode(none);
    draft(open[0]).fallback ??= { kind: 'constant', value: null };
  }

  const { constraint = none === undefined && dangling === 'error', onDelete, deferrable } = options;
  return addForeignKey(entity, columns, target, {
    targetKey,
    onDelete: onDelete ?? 'no action',
    deferrable: deferrable === true,
    isEnforced: constraint,
    mayDangle: dangling === 'null',
  });
}

/** Adds the foreign key of a column with `references`. */
export function buildReference(
  site: Site,
  entity: EntityModel,
  { property, options }: ColumnDeclaration & FieldDeclaration,
): void {
  const column = entity.fields.get(property);
  if (!options.references && options.onDelete) throw new BadValue('onDelete needs { references: () => Target }.');
  if (!options.references || !column) return;

  const target = targetOf(site, options.references);
  if (entity.foreignKeys.some(({ columns }) => isSameList(columns, [column])))
    throw new BadValue('A relation already makes this column a foreign key. Remove { references }.');
  if (lookupOf(site, target).columns.length > 1)
    throw new BadValue(`${target.name} has a composite key. Refer to it with @ManyToOne.`);
  scalarForeignKey(site, entity, [column], target, options.onDelete);
}

/** The foreign key that some properties hold. It is added if nothing else has declared it. */
export function scalarForeignKey(
  site: Site,
  entity: EntityModel,
  fields: readonly ColumnModel[],
  target: EntityModel,
  onDelete: OnDelete = 'no action',
): ForeignKeyModel {
  const known = entity.foreignKeys.find(({ columns }) => isSameList(columns, fields));
  if (known && isA(target, known.parent)) return known;
  if (known)
    throw new BadValue(
      `${labelOf(fields[0])} refers to ${known.parent.name}, not to ${target.name}. Pick the property that does.`,
    );

  const key = lookupOf(site, target).columns;
  if (key.length !== fields.length)
    throw new BadValue(
      `Pick one property for each part of the key of ${target.name}: ${key.map(({ label }) => label).join(', ')}.`,
    );
  for (const [i, field] of fields.entries()) checkHolds(field, key[i]);
  return addForeignKey(entity, fields, target, { onDelete });
}

/** The columns that a foreign key holds: the target's key, or the named properties. */
export function lookupOf(site: Site, target: EntityModel, properties?: string | readonly string[]): Lookup {
  const { table } = target;
  if (properties === undefined) {
    relyOn(site, target, isKeyPart);
    if (table.key.length > 0) return table.lookups[0];
    throw table.isReadOnly
      ? new BadValue(`${target.name} has no key to refer to. Give it a @PrimaryKey.`)
      : new FollowOn();
  }

  const names = [properties].flat();
  relyOn(site, target, ({ property }) => names.includes(property));
  const columns = names.map((name) => {
    const field = target.fields.get(name);
    if (field && !field.isLazy && !field.isVirtual) return field;
    throw new BadValue(
      `targetKey names columns of ${target.name} that are stored and not lazy. ${suggest(String(name), target.fields.keys())}`,
    );
  });
  const known = table.lookups.find((lookup) => isSameList(lookup.columns, columns));
  return known ?? table.lookups[draft(table).lookups.push({ table, columns }) - 1];
}

/** What a key's column contributes to the names of the columns that refer to it. */
export function stemOf({ property, holder, name }: ColumnModel): string {
  return property === undefined || holder ? name : property.replace(/^#/, '');
}

export function columnNames(
  given: string | readonly string[] | undefined,
  key: readonly ColumnModel[],
  target: EntityModel,
  fallback: (key: ColumnModel) => string,
): readonly string[] {
  const names = given === undefined ? key.map(fallback) : [given].flat();
  if (names.length === key.length) return names;
  throw new BadValue(
    `Name one column for each part of the key of ${target.name}: ${key.map(({ label }) => label).join(', ')}.`,
  );
}

/** The column that holds one part of a foreign key. A property or another relation may map it already. */
export function keyColumn(
  owner: TableModel | EntityModel,
  name: string,
  key: ColumnModel,
  label: string,
  nullable: boolean,
): ColumnModel {
  const shared = owner.columns.findLast((column) => column.name === name);
  return shared ? checkHolds(shared, key) : addColumn(owner, { name, type: key.type, nullable, label });
}

function checkHolds(column: ColumnModel, key: ColumnModel): ColumnModel {
  const { name, type, label } = column;
  if (column.isLazy || column.isReadOnly)
    throw new BadValue(
      `Its column "${name}" is lazy or read-only in ${label}, which a foreign key cannot be. Remove that option.`,
    );
  if (type.kind !== key.type.kind) {
    throw new BadValue(
      `Its column "${name}" has the type '${type.kind}' in ${label}, but the key of ${key.table.label} has '${key.type.kind}'. Make them agree.`,
    );
  }
  // Keys are matched by their text, and the scale is part of that.
  if ((type.options.scale ?? 0) !== (key.type.options.scale ?? 0))
    throw new BadValue(
      `Its column "${name}" has another scale in ${label} than the key of ${key.table.label}. Make them agree.`,
    );
  return column;
}

export function foreignKeyOf(
  table: TableModel,
  entity: EntityModel | undefined,
  columns: readonly ColumnModel[],
  parent: EntityModel,
  rules: Partial<ForeignKeyModel>,
): ForeignKeyModel {
  const {
    target = parent.table,
    targetKey = parent.table.lookups[0],
    onDelete = 'no action',
    mayDangle = false,
  } = rules;
  // A view can neither have a constraint nor be the target of one, and a read-only entity may be a view.
  const isEnforced = (rules.isEnforced ?? true) && !target.isReadOnly && !table.isReadOnly;
  return {
    name: '',
    index: table.foreignKeys.length,
    table,
    entity,
    columns,
    target,
    parent,
    targetKey,
    onDelete,
    // What is never checked need not hold between statements either.
    deferrable: rules.deferrable === true || !isEnforced,
    isEnforced,
    mayDangle,
    clearable: [],
    relation: undefined,
    followers: [],
  };
}

export function addForeignKey(
  owner: TableModel | EntityModel,
  columns: readonly ColumnModel[],
  parent: EntityModel,
  rules: Partial<ForeignKeyModel>,
): ForeignKeyModel {
  const [entity, table] = 'class' in owner ? [owner, owner.table] : [undefined, owner];
  const twin = owner.foreignKeys.find((other) => isSameList(other.columns, columns));
  if (twin?.relation)
    throw new BadValue(`${twin.relation.label} already has this foreign key's columns. Give each its own { column }.`);
  const foreignKey = foreignKeyOf(table, entity, columns, parent, rules);
  if (entity) checkOnDelete(entity, foreignKey);
  for (const holder of [table, ...(entity?.family ?? [])]) draft(holder).foreignKeys.push(foreignKey);
  draft(parent.table).referencedBy.push(foreignKey);

  // One null is enough to point nowhere, so columns that other keys need are spared.
  for (const key of table.foreignKeys) {
    const open = key.columns.filter((column) => column.nullable);
    const own = open.filter((column) =>
      table.foreignKeys.every((other) => other === key || !other.columns.includes(column)),
    );
    draft(key).clearable = own.length > 0 ? own : open;
  }
  return foreignKey;
}

function checkOnDelete({ table }: EntityModel, { onDelete, columns, isEnforced }: ForeignKeyModel): void {
  if (!ON_DELETE.includes(onDelete)) throw new BadValue(`onDelete is one of: ${ON_DELETE.join(', ')}.`);
  if (onDelete !== 'no action' && !isEnforced)
    throw new BadValue(
      'onDelete is a rule of a constraint, and this foreign key has none. Remove it, or use cascadeRemove.',
    );
  if (onDelete === 'set null' && !columns.every((column) => column.nullable && column.none === undefined))
    throw new BadValue(
      "onDelete: 'set null' needs every column of the foreign key to be nullable. Add { nullable: true }.",
    );
  if (onDelete === 'cascade' && homeOf(table, columns) !== table)
    throw new BadValue(
      `The database would delete the subclass's part of a row, and leave the rest in "${table.name}". Use cascadeRemove on the other side.`,
    );
}
