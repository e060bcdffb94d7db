import { sortOf, suggest } from '../errors/wording.js';
import { BadValue } from '../types/column-type.js';
import {
  type ColumnDeclaration,
  declarationsOf,
  type FieldDeclaration,
  isEntityClass,
  type OnDelete,
  type RelationDeclaration,
  type RelationKind,
} from './declarations.js';
import { addColumn, addTable, checkOptions, draft, FollowOn, pickedProperties, relyOn, type Site } from './draft.js';
import {
  type ColumnModel,
  type EntityModel,
  type ForeignKeyModel,
  type RelationModel,
  relationNamed,
  type TableModel,
} from './model.js';
import { snakeCase } from './naming.js';

type Declared = RelationDeclaration & FieldDeclaration;

const KEY_OPTIONS = ['column', 'nullable', 'onDelete', 'deferrable'];
const REMOVAL_OPTIONS = ['cascadeRemove', 'orphanRemoval'];
const ON_DELETE: readonly OnDelete[] = ['no action', 'restrict', 'cascade', 'set null'];
const OWNER_KIND: Partial<Record<RelationKind, RelationKind>> = {
  'one-to-many': 'many-to-one',
  'one-to-one': 'one-to-one',
  'many-to-many': 'many-to-many',
};

/** Adds a relation that defines its foreign key or link table. */
export function buildOwningSide(site: Site, entity: EntityModel, field: Declared): void {
  const target = targetOf(site, field.target);
  if (field.kind === 'one-to-many') {
    throw new BadValue(
      `@OneToMany needs the other side, as in @OneToMany(() => ${target.name}, (x) => x.${entity.name.replace(/^./, (first) => first.toLowerCase())}).`,
    );
  }
  if (field.kind === 'many-to-many') buildLink(site, entity, target, field);
  else buildToOne(site, entity, target, field);
}

/** Adds a relation that mirrors one on its target. All owning sides are built by now. */
export function buildInverseSide(site: Site, entity: EntityModel, field: Declared): void {
  const target = targetOf(site, field.target);
  const wanted = OWNER_KIND[field.kind];
  if (!wanted || !field.owner)
    throw new BadValue('@ManyToOne takes no second callback. Only the @OneToMany names its other side.');
  const [name] = pickedProperties(field.owner);
  relyOn(site, target, ({ property }) => property === name);
  const owner = ownerOf(entity, target, name, wanted);
  checkOptions(field.options, owner.onwardKey ? [] : REMOVAL_OPTIONS);
  draft(owner).inverse = addRelation(entity, target, field, {
    keyHolder: owner.onwardKey ? 'link' : 'target',
    foreignKey: owner.onwardKey ?? owner.foreignKey,
    onwardKey: owner.onwardKey && owner.foreignKey,
    inverse: owner,
  });
}

function ownerOf(entity: EntityModel, target: EntityModel, name: string, wanted: RelationKind): RelationModel {
  const label = `${target.name}.${name}`;
  const { fields } = declarationsOf(target.class);
  const declared = fields.find(({ property }) => property === name);
  if (!declared) {
    throw new BadValue(
      `${label} is not a mapped property. ${suggest(
        name,
        fields.map(({ property }) => property),
      )}`,
    );
  }
  if (declared.role === 'relation' && declared.kind === wanted && declared.owner) {
    throw new BadValue(`${label} names an other side too. Remove the callback from the side that defines the columns.`);
  }
  const owner = relationNamed(target, name);
  if (owner?.kind !== wanted || owner.target !== entity) {
    throw new BadValue(`${label} is not a ${wanted} relation to ${entity.name}. Pick the property that is.`);
  }
  if (owner.inverse) throw new BadValue(`${owner.inverse.label} is already the other side of ${label}. Keep one.`);
  return owner;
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
  if (entity.table.foreignKeys.some(({ columns }) => columns.length === 1 && columns[0] === column)) {
    throw new BadValue('A relation already makes this column a foreign key. Remove { references }.');
  }
  relyOnKey(site, target);
  if (target.table.key.length > 1)
    throw new BadValue(`${target.name} has a composite key. Refer to it with @ManyToOne.`);
  const columns = target.table.key.map((key) => keyColumn(entity.table, column.name, key, property, column.nullable));
  addForeignKey(entity.table, columns, target.table, options.onDelete ?? 'no action', false);
}

function targetOf(site: Site, given: () => unknown): EntityModel {
  if (typeof given !== 'function' || isEntityClass(given)) {
    throw new BadValue('Give the target as an arrow function, as in () => Author.');
  }
  const targetClass = given();
  const target = site.entities.get(targetClass);
  if (target) return target;
  if (site.brokenClasses.has(targetClass)) throw new FollowOn();
  throw new BadValue(
    typeof targetClass === 'function'
      ? `Its target ${targetClass.name} is not among the entities. Decorate it with @Entity, and add it to \`entities\`.`
      : `Its target is ${sortOf(targetClass)}, not a class. Check the import.`,
  );
}

function relyOnKey(site: Site, entity: EntityModel): void {
  if (entity.table.key.length === 0) throw new FollowOn();
  relyOn(site, entity, ({ role }) => role === 'key');
}

function buildToOne(site: Site, entity: EntityModel, target: EntityModel, field: Declared): void {
  const { property, options } = field;
  const { table } = entity;
  checkOptions(options, field.kind === 'one-to-one' ? [...KEY_OPTIONS, ...REMOVAL_OPTIONS] : KEY_OPTIONS);
  const { nullable = false, onDelete = 'no action', deferrable = false } = options;
  relyOnKey(site, target);

  const names = columnNames(options.column, target, (key) => site.naming.foreignKey(property, key.label, table.name));
  const columns = target.table.key.map((key, i) => keyColumn(table, names[i], key, property, nullable));
  const open = columns.filter((column) => column.nullable);
  if (nullable !== open.length > 0) {
    throw new BadValue(
      `The relation and its column "${(open[0] ?? columns[0]).name}" disagree. Make both nullable, or neither.`,
    );
  }

  const foreignKey = addForeignKey(table, columns, target.table, onDelete, deferrable);
  draft(foreignKey).relation = addRelation(entity, target, field, {
    keyHolder: 'self',
    foreignKey,
    onwardKey: undefined,
    inverse: undefined,
  });
  if (field.kind === 'one-to-one') draft(table).uniques.push({ name: '', columns, deferrable: false });
}

/** The column that holds one part of a foreign key. A property or another relation may map it already. */
function keyColumn(table: TableModel, name: string, key: ColumnModel, label: string, nullable: boolean): ColumnModel {
  const shared = table.columns.find((column) => column.name === name);
  if (!shared)
    return addColumn(table, { name, type: key.type, nullable, property: undefined, label, fallback: undefined });
  if (shared.type.kind !== key.type.kind) {
    throw new BadValue(
      `Its column "${name}" has the type '${shared.type.kind}' in ${shared.label}, but the key of ${key.table.label} has '${key.type.kind}'. Make them agree.`,
    );
  }
  // Keys are matched by their text, and the scale is part of that.
  if ((shared.type.options.scale ?? 0) !== (key.type.options.scale ?? 0)) {
    throw new BadValue(
      `Its column "${name}" has another scale in ${shared.label} than the key of ${key.table.label}. Make them agree.`,
    );
  }
  // A key that comes from another row cannot be generated as well.
  if (table.key.includes(shared)) draft(shared).fallback = undefined;
  return shared;
}

function buildLink(site: Site, entity: EntityModel, target: EntityModel, field: Declared): void {
  const { property, options } = field;
  const { naming } = site;
  checkOptions(options, ['table', 'column', 'targetColumn']);
  relyOnKey(site, entity);
  relyOnKey(site, target);
  const name = options.table ?? naming.linkTable(entity.table.name, property, target.table.name);
  const link = addTable(site, name, entity.table.schema, `${entity.name}.${property}`);
  const side = (end: EntityModel, given: string | readonly string[] | undefined, prefix: string): ForeignKeyModel => {
    const names = columnNames(given, end, (key) => naming.linkColumn(prefix, key.label));
    const columns = end.table.key.map((key, i) => keyColumn(link, names[i], key, names[i], false));
    return addForeignKey(link, columns, end.table, 'cascade', false);
  };
  const foreignKey = side(entity, options.column, entity.table.name);
  const onwardKey = side(target, options.targetColumn, entity === target ? snakeCase(property) : target.table.name);
  if (link.columns.length === foreignKey.columns.length) {
    throw new BadValue('Both sides of the link table have the same columns. Name them with { column, targetColumn }.');
  }
  draft(link).key = [...link.columns];
  addRelation(entity, target, field, { keyHolder: 'link', foreignKey, onwardKey, inverse: undefined });
}

function columnNames(
  given: string | readonly string[] | undefined,
  target: EntityModel,
  fallback: (key: ColumnModel) => string,
): readonly string[] {
  const { key } = target.table;
  const names = given === undefined ? key.map(fallback) : [given].flat();
  if (names.length === key.length) return names;
  throw new BadValue(
    `Name one column for each part of the key of ${target.name}: ${key.map(({ label }) => label).join(', ')}.`,
  );
}

function addForeignKey(
  table: TableModel,
  columns: ColumnModel[],
  target: TableModel,
  onDelete: OnDelete,
  deferrable: boolean,
): ForeignKeyModel {
  const twin = table.foreignKeys.find(
    (other) => other.columns.length === columns.length && other.columns.every((column, i) => column === columns[i]),
  );
  if (twin?.relation) {
    throw new BadValue(`${twin.relation.label} already has this foreign key's columns. Give each its own { column }.`);
  }
  if (!ON_DELETE.includes(onDelete)) throw new BadValue(`onDelete is one of: ${ON_DELETE.join(', ')}.`);
  if (onDelete === 'set null' && !columns.every((column) => column.nullable)) {
    throw new BadValue(
      "onDelete: 'set null' needs every column of the foreign key to be nullable. Add { nullable: true }.",
    );
  }
  const foreignKey: ForeignKeyModel = {
    name: '',
    index: table.foreignKeys.length,
    table,
    columns,
    target,
    onDelete,
    deferrable,
    clearable: [],
    relation: undefined,
  };
  draft(table).foreignKeys.push(foreignKey);
  draft(target).referencedBy.push(foreignKey);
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

function addRelation(
  entity: EntityModel,
  target: EntityModel,
  { kind, property, options }: Declared,
  storage: Pick<RelationModel, 'keyHolder' | 'foreignKey' | 'onwardKey' | 'inverse'>,
): RelationModel {
  const relation: RelationModel = {
    kind,
    property,
    label: `${entity.name}.${property}`,
    index: entity.relations.length,
    entity,
    target,
    many: kind === 'one-to-many' || kind === 'many-to-many',
    ...storage,
    cascadeRemove: options.cascadeRemove === true || options.orphanRemoval === true,
    orphanRemoval: options.orphanRemoval === true,
  };
  draft(entity).relations.push(relation);
  return relation;
}
