import { sortOf, suggest } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import type { CollectionDeclaration, FieldDeclaration, RelationDeclaration, RelationKind } from '../declarations.js';
import { declarationsOf, isEntityClass } from '../declarations.js';
import { isA, isRelated } from '../hierarchy.js';
import type { ColumnModel, EntityModel, ForeignKeyModel, RelationModel } from '../model.js';
import { labelOf, relationNamed } from '../model.js';
import { snakeCase } from '../naming.js';
import type { Container } from '../options.js';
import {
  addForeignKey,
  buildRelationKey,
  columnNames,
  keyColumn,
  lookupOf,
  scalarForeignKey,
  stemOf,
} from './build-foreign-keys.js';
import { addTable } from './build-tables.js';
import type { Site } from './draft.js';
import { checkOptions, draft, FollowOn, relyOn } from './draft.js';
import { pickedProperties } from './picked-properties.js';

type Declared = RelationDeclaration & FieldDeclaration;

const KEY_OPTIONS = [
  'column',
  'nullable',
  'onDelete',
  'deferrable',
  'primary',
  'targetKey',
  'none',
  'dangling',
  'constraint',
];
const REMOVAL_OPTIONS = ['cascadeRemove', 'orphanRemoval'];
const COLLECTION_OPTIONS = ['where', 'orderBy', 'readOnly', 'keyBy', 'container'];
const OWNER_KIND: Partial<Record<RelationKind, RelationKind>> = {
  'one-to-many': 'many-to-one',
  'one-to-one': 'one-to-one',
  'many-to-many': 'many-to-many',
};

/** Adds a relation that defines its foreign key or link table. */
export function buildOwningSide(site: Site, entity: EntityModel, field: Declared): void {
  const { kind, property, options } = field;
  const target = targetOf(site, field.target);
  if (kind === 'one-to-many') {
    throw new BadValue(
      `@OneToMany needs the other side, as in @OneToMany(() => ${target.name}, (x) => x.${entity.name.replace(/^./, (first) => first.toLowerCase())}).`,
    );
  }
  if (kind === 'many-to-many') {
    buildLink(site, entity, target, field);
    return;
  }

  checkOptions(options, kind === 'one-to-one' ? [...KEY_OPTIONS, ...REMOVAL_OPTIONS] : KEY_OPTIONS);
  const foreignKey = buildRelationKey(site, entity, target, property, options);
  draft(foreignKey).relation = addRelation(entity, target, field, { keyHolder: 'self', foreignKey });
  if (kind === 'one-to-one')
    draft(entity.table).uniques.push({ name: '', columns: foreignKey.columns, deferrable: false });
}

/** Adds a relation that mirrors a relation or a foreign key of its target. All of those are built by now. */
export function buildInverseSide(site: Site, entity: EntityModel, field: Declared): void {
  const target = targetOf(site, field.target);
  const wanted = OWNER_KIND[field.kind];
  if (!wanted || !field.owner)
    throw new BadValue('@ManyToOne takes no second callback. Only the @OneToMany names its other side.');
  const names = pickedProperties(field.owner);
  if (!names)
    throw new BadValue('Expected a callback that returns properties of its argument, such as (b) => b.author.');
  relyOn(site, target, ({ property }) => names.includes(property));
  checkOptions(field.options, [
    ...(wanted === 'many-to-many' ? [] : REMOVAL_OPTIONS),
    ...(wanted === 'one-to-one' ? [] : COLLECTION_OPTIONS),
  ]);

  const fields = names.flatMap((name) => target.fields.get(name) ?? []);
  if (fields.length === names.length && wanted !== 'many-to-many') {
    const foreignKey = scalarForeignKey(site, target, fields, entity);
    mirror(addRelation(entity, target, field, { keyHolder: 'target', foreignKey, inverse: foreignKey.relation }));
    return;
  }
  const owner = ownerOf(entity, target, names[0], wanted);
  mirror(
    addRelation(entity, target, field, {
      keyHolder: owner.onwardKey ? 'link' : 'target',
      foreignKey: owner.onwardKey ?? owner.foreignKey,
      onwardKey: owner.onwardKey && owner.foreignKey,
      inverse: owner,
    }),
  );
}

/** Several relations can follow one foreign key, as long as each is a different view of it. */
function mirror(relation: RelationModel): void {
  const isWhole = ({ where, orderBy, isReadOnly, container }: RelationModel): boolean =>
    !(where || orderBy || isReadOnly || container);
  const { foreignKey, inverse } = relation;
  const twin = foreignKey.followers.find(
    (other) =>
      other !== relation &&
      other.target === relation.target &&
      isRelated(other.entity, relation.entity) &&
      isWhole(other) &&
      isWhole(relation),
  );
  if (twin)
    throw new BadValue(
      `${twin.label} is already the other side of ${inverse?.label ?? labelOf(foreignKey.columns[0])}. Keep one.`,
    );
  if (inverse) draft(inverse).inverse ??= relation;
}

function ownerOf(entity: EntityModel, target: EntityModel, name: string, wanted: RelationKind): RelationModel {
  const label = `${target.name}.${name}`;
  const { fields } = declarationsOf(target.class);
  const declared = fields.find(({ property }) => property === name);
  if (!declared) {
    const known = fields.map(({ property }) => property);
    throw new BadValue(`${label} is not a mapped property. ${suggest(name, known)}`);
  }
  if (declared.role === 'relation' && declared.kind === wanted && declared.owner)
    throw new BadValue(`${label} names an other side too. Remove the callback from the side that defines the columns.`);
  const owner = relationNamed(target, name);
  if (owner?.kind === wanted && isA(entity, owner.target)) return owner;
  throw new BadValue(`${label} is not a ${wanted} relation to ${entity.name}. Pick the property that is.`);
}

export function targetOf(site: Site, given: () => unknown): EntityModel {
  if (typeof given !== 'function' || isEntityClass(given))
    throw new BadValue('Give the target as an arrow function, as in () => Author.');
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

function buildLink(site: Site, entity: EntityModel, target: EntityModel, field: Declared): void {
  const { property, options } = field;
  const { naming } = site;
  checkOptions(options, ['table', 'column', 'targetColumn', ...COLLECTION_OPTIONS]);
  const [ownKey, targetKey] = [lookupOf(site, entity).columns, lookupOf(site, target).columns];
  const name = options.table ?? naming.linkTable(entity.home.name, property, target.home.name);
  const link = addTable(site, name, entity.home.schema, `${entity.name}.${property}`);

  const side = (
    end: EntityModel,
    key: readonly ColumnModel[],
    given: string | readonly string[] | undefined,
    prefix: string,
  ): ForeignKeyModel => {
    const names = columnNames(given, key, end, (column) => naming.linkColumn(prefix, stemOf(column)));
    const columns = key.map((column, i) => keyColumn(link, names[i], column, names[i], false));
    return addForeignKey(link, columns, end, { onDelete: 'cascade' });
  };
  const foreignKey = side(entity, ownKey, options.column, entity.home.name);
  const onwardKey = side(
    target,
    targetKey,
    options.targetColumn,
    entity.home === target.home ? snakeCase(property) : target.home.name,
  );
  if (link.columns.length === foreignKey.columns.length)
    throw new BadValue('Both sides of the link table have the same columns. Name them with { column, targetColumn }.');
  draft(link).key.push(...link.columns);
  addRelation(entity, target, field, { keyHolder: 'link', foreignKey, onwardKey });
}

function addRelation(
  entity: EntityModel,
  target: EntityModel,
  { kind, property, options, access }: Declared,
  {
    keyHolder,
    foreignKey,
    onwardKey,
    inverse,
  }: Pick<RelationModel, 'keyHolder' | 'foreignKey'> & Partial<RelationModel>,
): RelationModel {
  const cascadeRemove = options.cascadeRemove === true || options.orphanRemoval === true;
  if (access)
    throw new BadValue("A #private relation could not tell that it is not loaded. Use TypeScript's `private`.");
  if (cascadeRemove && target.table.isReadOnly)
    throw new BadValue(`${target.name} is read-only, so no removal can reach it. Remove that option.`);
  const relation: RelationModel = {
    kind,
    property,
    label: `${entity.name}.${property}`,
    index: entity.table.relations.length,
    entity,
    target,
    many: kind === 'one-to-many' || kind === 'many-to-many',
    keyHolder,
    foreignKey,
    onwardKey,
    inverse,
    cascadeRemove,
    orphanRemoval: options.orphanRemoval === true,
    where: options.where,
    orderBy: options.orderBy,
    isReadOnly: options.readOnly === true,
    container: containerOf(target, options),
    keyBy: options.keyBy,
  };
  for (const holder of [entity.table, ...entity.family]) draft(holder).relations.push(relation);
  if (keyHolder !== 'self') draft(foreignKey).followers.push(relation);
  return relation;
}

function containerOf(target: EntityModel, { keyBy, container }: CollectionDeclaration): Container | undefined {
  if (keyBy === undefined) {
    if (container === undefined || (typeof container?.create === 'function' && typeof container.replace === 'function'))
      return container;
    throw new BadValue('{ container } is an object with the functions create() and replace(collection, members).');
  }
  if (container) throw new BadValue('A collection is a Map by { keyBy }, or your own { container }. Keep one.');
  const field = target.fields.get(keyBy);
  if (!field)
    throw new BadValue(`keyBy names a column of ${target.name}. ${suggest(String(keyBy), target.fields.keys())}`);
  if (field.holder || field.isLazy || ['timestamp', 'json', 'array', 'bytes'].includes(field.type.kind))
    throw new BadValue(
      `A Map needs plain keys that are always loaded, and ${labelOf(field)} gives none. Use a text or number property.`,
    );
  return {
    create: () => new Map(),
    replace(map: Map<unknown, object>, members: readonly Record<string, unknown>[]): void {
      map.clear();
      // A member that fell out of the Map would be taken for one that the program removed.
      for (const member of members) {
        const key = mapKeyOf(member, keyBy);
        map.set(key === undefined || map.has(key) ? member : key, member);
      }
    },
  };
}

function mapKeyOf(member: Record<string, unknown>, keyBy: string): unknown {
  try {
    return member[keyBy];
  } catch {
    // A reference, which the next flush reads.
    return undefined;
  }
}
