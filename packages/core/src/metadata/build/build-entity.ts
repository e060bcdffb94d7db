import type { OptionKinds } from '../../errors/bad-options.js';
import { badOptions } from '../../errors/bad-options.js';
import { sortOf } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import type { EntityClass, EntityDeclaration, FieldDeclaration, HookName } from '../declarations.js';
import { declarationsOf, entityAbove, isEntityClass, isKeyPart } from '../declarations.js';
import type { EntityModel } from '../model.js';
import { buildValue } from './build-fields.js';
import { checkInheritance, checkMayExtend, inheritanceOf, rootOf } from './build-inheritance.js';
import { addTable } from './build-tables.js';
import type { Site } from './draft.js';
import { attempt, attemptField, checkOptions, draft, FollowOn } from './draft.js';

const OPTIONS: OptionKinds<EntityDeclaration> = {
  table: 'any',
  schema: 'any',
  create: 'any',
  filters: 'object',
  inheritance: 'any',
  discriminator: 'any',
  discriminatorValue: 'any',
  abstract: 'boolean',
  keyColumn: 'any',
  readOnly: 'boolean',
  view: 'any',
  hasTriggers: 'boolean',
  unmapped: 'array',
};

/** Adds an entity with its table, and first the entity that it extends. Its key and its relations come later. */
export function buildEntity(site: Site, entityClass: unknown, position: string): EntityModel | undefined {
  if (site.entities.has(entityClass) || site.brokenClasses.has(entityClass)) return site.entities.get(entityClass);
  const isBuilt = attempt(site, (typeof entityClass === 'function' && entityClass.name) || position, () => {
    if (typeof entityClass === 'string')
      throw new BadValue('Tenon loads no files by path. Import the classes, and list them, as in entities: [Book].');
    if (typeof entityClass !== 'function')
      throw new BadValue(`Expected a class, but got ${sortOf(entityClass)}. Check the import.`);
    if (!isEntityClass(entityClass)) throw new BadValue('The class is not an entity. Decorate it with @Entity().');

    const above = entityAbove(entityClass);
    if (above) checkMayExtend(above);
    const base = above && buildEntity(site, above, position);
    if (above && !base) throw new FollowOn();
    addEntity(site, entityClass, base);
  });
  if (!isBuilt) site.brokenClasses.add(entityClass);
  return site.entities.get(entityClass);
}

function addEntity(site: Site, entityClass: EntityClass, base: EntityModel | undefined): void {
  const { name } = entityClass;
  const declarations = declarationsOf(entityClass, base?.class);
  const { entity: options = {}, fields, problems } = declarations;
  const isApart = !base || inheritanceOf(site, base) === 'joined';
  const schema = options.schema ?? (base && site.declared.get(rootOf(base))?.entity?.schema);
  const home = isApart ? addTable(site, options.table ?? site.naming.table(name), schema, name) : base.table;
  const entity: EntityModel = {
    name,
    class: entityClass,
    create: options.create,
    table: base?.table ?? home,
    home,
    base,
    family: [],
    discriminatorValue: undefined,
    fields: new Map(base?.fields),
    embedded: new Map(base?.embedded),
    relations: [],
    columns: [...(base?.columns ?? [])],
    foreignKeys: [],
    hooks: hooksOf(entityClass),
  };
  for (let member: EntityModel | undefined = entity; member; member = member.base) draft(member).family.push(entity);
  if (isApart) draft(home).entity = entity;
  if (base && isApart) {
    draft(home).partOf = base.table;
    draft(base.table).parts.push(home);
  }
  if (!base)
    Object.assign(home, { view: options.view, isReadOnly: options.readOnly === true || options.view !== undefined });
  site.entities.set(entityClass, entity);
  site.declared.set(entity, declarations);

  site.problems.push(...problems.map((problem) => `${name}.${problem}`));
  site.problems.push(...problemsOf(entity, options, fields).map((problem) => `${name}: ${problem}`));
  attempt(site, name, () => checkInheritance(site, entity, options));
  attempt(site, name, () => addFilters(entity, options));
  for (const field of fields) {
    attemptField(site, entity, field, () => {
      checkField(entity, field, fields);
      buildValue(site, entity, field);
    });
  }
}

function problemsOf(
  { name, base, table }: EntityModel,
  options: EntityDeclaration,
  fields: readonly FieldDeclaration[],
): string[] {
  const { create, view } = options;
  const problems = badOptions(options, OPTIONS);
  if (create !== undefined && (typeof create !== 'function' || isEntityClass(create)))
    problems.push(`Give { create } as an arrow function, as in () => new ${name}().`);
  if (view !== undefined && typeof view !== 'string')
    problems.push('{ view } is the text of a SELECT. For a view that exists already, write { readOnly: true }.');
  if (!base && !table.isReadOnly && !fields.some(isKeyPart))
    problems.push('It has no key. Add a property such as @PrimaryKey() id!: number, or make it { readOnly: true }.');
  return problems;
}

function checkField({ base }: EntityModel, field: FieldDeclaration, fields: readonly FieldDeclaration[]): void {
  if (field !== fields.find(({ property }) => property === field.property)) {
    throw new BadValue(
      "It has two of Tenon's decorators. Keep one; a foreign key's column can have a property of its own.",
    );
  }
  if (!base) return;
  if (declarationsOf(base.class).fields.some(({ property }) => property === field.property))
    throw new BadValue(`${base.name} maps it already, and a subclass cannot change that. Remove the decorator.`);
  if (isKeyPart(field) || field.role === 'version' || field.role === 'deleted at')
    throw new BadValue(
      `All the classes of a hierarchy share the key, @Version and @DeletedAt. Move it to ${rootOf(base).name}.`,
    );
}

function addFilters(entity: EntityModel, { filters = {} }: EntityDeclaration): void {
  for (const [name, given] of Object.entries(filters)) {
    const filter = typeof given === 'function' ? { where: given } : given;
    if (typeof filter?.where !== 'function')
      throw new BadValue(
        `The filter "${name}" is a callback, such as (b, context) => b.tenantId.eq(context.tenantId).`,
      );
    checkOptions(filter, ['where', 'guardsWrites']);
    // A filter that depends on who asks is a boundary. One that does not, such as "published", only hides rows.
    const { where, guardsWrites = where.length !== 1 } = filter;
    draft(entity.table).filters.push({ name, entity, where, guardsWrites });
  }
}

function hooksOf(entityClass: EntityClass): EntityModel['hooks'] {
  const { hooks } = declarationsOf(entityClass);
  // A method that overrides a hook takes its place, and runs once.
  const methods = (wanted: HookName): string[] => [
    ...new Set(hooks.filter(({ name }) => name === wanted).map(({ method }) => method)),
  ];
  return {
    beforeInsert: methods('beforeInsert'),
    beforeUpdate: methods('beforeUpdate'),
    beforeRemove: methods('beforeRemove'),
    afterLoad: methods('afterLoad'),
  };
}
