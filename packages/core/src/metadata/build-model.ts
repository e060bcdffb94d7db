import { MappingError } from '../errors/errors.js';
import { isPlainObject, sortOf, unknownOptions } from '../errors/wording.js';
import { BadValue } from '../types/column-type.js';
import { buildConstraint, completeConstraints } from './build-constraints.js';
import { buildField } from './build-fields.js';
import { buildInverseSide, buildOwningSide, buildReference } from './build-relations.js';
import {
  type Declarations,
  declarationsOf,
  type EntityClass,
  type FieldDeclaration,
  isEntityClass,
} from './declarations.js';
import { addTable, attempt, attemptField, checkOptions, draft, type Site } from './draft.js';
import type { EntityModel, Model, TableModel } from './model.js';
import { nameConstraints } from './name-constraints.js';
import { DEFAULT_NAMING, type NamingStrategy } from './naming.js';

/**
 * Turns decorated classes into a model, or throws a MappingError with every problem.
 * `review` adds the problems that only a later layer can see, such as an engine's limits.
 */
export function buildModel(
  classes: readonly unknown[],
  naming: Partial<NamingStrategy> = {},
  review: (table: TableModel) => string[] = () => [],
): Model {
  const site: Site = {
    naming: withDefaults(naming),
    entities: new Map(),
    tables: [],
    problems: [],
    brokenClasses: new Set(),
    brokenFields: new Map(),
  };
  const declared = new Map<EntityModel, Declarations>();
  for (const [i, entityClass] of classes.entries()) {
    if (site.entities.has(entityClass)) continue;
    const isBuilt = attempt(site, (typeof entityClass === 'function' && entityClass.name) || `entities[${i}]`, () => {
      checkClass(entityClass);
      const declarations = declarationsOf(entityClass);
      declared.set(buildEntity(site, entityClass, declarations), declarations);
    });
    if (!isBuilt) site.brokenClasses.add(entityClass);
  }
  const eachField = (step: (entity: EntityModel, field: FieldDeclaration) => unknown): void => {
    for (const [entity, { fields }] of declared) {
      for (const field of fields) {
        if (!site.brokenFields.get(entity)?.includes(field))
          attemptField(site, entity, field, () => step(entity, field));
      }
    }
  };
  eachField((entity, field) => field.role === 'relation' && !field.owner && buildOwningSide(site, entity, field));
  eachField((entity, field) => field.role === 'relation' && field.owner && buildInverseSide(site, entity, field));
  eachField((entity, field) => field.role === 'column' && buildReference(site, entity, field));
  for (const [entity, { constraints }] of declared) {
    for (const constraint of constraints) {
      attempt(site, `${entity.name}, in its ${constraint.role}`, () => buildConstraint(site, entity, constraint));
    }
  }
  site.tables.forEach(completeConstraints);
  checkTableNames(site);
  nameConstraints(site);
  site.problems.push(...site.tables.flatMap(review));
  if (site.problems.length > 0) throw new MappingError(site.problems);

  const tables = parentsFirst(site.tables);
  tables.forEach(freezeTable);
  return Object.freeze({ entities: site.entities, tables: Object.freeze(tables) });
}

function withDefaults(naming: Partial<NamingStrategy>): NamingStrategy {
  const methods = Object.keys(DEFAULT_NAMING) as (keyof NamingStrategy)[];
  const problems =
    typeof naming === 'object' && naming !== null
      ? [
          // An instance of a class may have state of its own.
          ...(isPlainObject(naming) ? unknownOptions(naming, methods) : []),
          ...methods
            .filter((name) => naming[name] !== undefined && typeof naming[name] !== 'function')
            .map((name) => `"${name}" must be a function that returns a name.`),
        ]
      : [`Expected an object with some of ${methods.join(', ')}, but got ${sortOf(naming)}.`];
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `naming: ${problem}`));
  // A strategy may be an instance of a class, whose methods a spread would miss.
  const given = methods.flatMap((name) => (naming[name] ? [[name, naming[name].bind(naming)]] : []));
  return { ...DEFAULT_NAMING, ...Object.fromEntries(given) };
}

function checkClass(value: unknown): asserts value is EntityClass {
  if (typeof value !== 'function') throw new BadValue(`Expected a class, but got ${sortOf(value)}. Check the import.`);
  if (!isEntityClass(value)) throw new BadValue('The class is not an entity. Decorate it with @Entity().');
  for (let base = Object.getPrototypeOf(value); base; base = Object.getPrototypeOf(base)) {
    if (isEntityClass(base)) {
      throw new BadValue(`It extends the entity ${base.name}. Move the shared fields to a base class without @Entity.`);
    }
  }
}

function buildEntity(
  site: Site,
  entityClass: EntityClass,
  { entity: options = {}, fields, problems }: Declarations,
): EntityModel {
  const { name } = entityClass;
  const table = addTable(site, options.table ?? site.naming.table(name), options.schema, name);
  const entity: EntityModel = {
    name,
    class: entityClass,
    create: options.create,
    table,
    fields: new Map(),
    relations: [],
  };
  draft(table).entity = entity;
  site.entities.set(entityClass, entity);
  site.problems.push(...problems.map((problem) => `${name}.${problem}`));
  attempt(site, name, () => checkOptions(options, ['table', 'schema', 'create']));
  if (options.create !== undefined && (typeof options.create !== 'function' || isEntityClass(options.create))) {
    site.problems.push(`${name}: Give { create } as an arrow function, as in () => new ${name}().`);
  }

  const keyCount = fields.filter(({ role }) => role === 'key').length;
  if (keyCount === 0) site.problems.push(`${name}: It has no key. Add a property such as @PrimaryKey() id!: number.`);
  for (const field of fields) {
    attemptField(site, entity, field, () => {
      if (field !== fields.find(({ property }) => property === field.property)) {
        throw new BadValue(
          "It has two of Tenon's decorators. Keep one; a foreign key's column can have a property of its own.",
        );
      }
      if (field.role !== 'relation') buildField(site, entity, field, keyCount === 1);
    });
  }
  return entity;
}

function checkTableNames({ tables, problems }: Site): void {
  const seen = new Map<string, TableModel>();
  for (const table of tables) {
    const name = `${table.schema ?? ''}\0${table.name.toLowerCase()}`;
    const twin = seen.get(name);
    if (twin) {
      problems.push(
        `${table.label}: The table "${table.name}" is also mapped by ${twin.label}. Give each its own name, as in @Entity('name'); a minifier can give two classes one name.`,
      );
    }
    seen.set(name, table);
  }
}

function parentsFirst(tables: readonly TableModel[]): TableModel[] {
  const ordered: TableModel[] = [];
  const seen = new Set<TableModel>();
  const visit = (table: TableModel): void => {
    if (seen.has(table)) return;
    seen.add(table);
    for (const { target } of table.foreignKeys) visit(target);
    draft(table).rank = ordered.push(table) - 1;
  };
  // By name, so that programs which list their entities differently still lock tables in one order.
  tables.toSorted((a, b) => (a.name < b.name ? -1 : 1)).forEach(visit);
  return ordered;
}

/** Lists stay as they are: V8 iterates a frozen array several times more slowly, and they are typed read-only. */
function freezeTable(table: TableModel): void {
  const { entity, columns, foreignKeys, uniques, indexes, checks } = table;
  for (const part of [
    table,
    entity,
    ...columns,
    ...foreignKeys,
    ...uniques,
    ...indexes,
    ...checks,
    ...(entity?.relations ?? []),
  ]) {
    Object.freeze(part);
  }
}
