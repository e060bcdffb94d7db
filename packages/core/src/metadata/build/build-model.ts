import { MappingError } from '../../errors/errors.js';
import { isPlainObject, sortOf, unknownOptions } from '../../errors/wording.js';
import { type FieldDeclaration, isKeyPart } from '../declarations.js';
import { foldName } from '../fold-name.js';
import type { EntityModel, Model, TableModel, UniqueModel } from '../model.js';
import { DEFAULT_NAMING, type NamingStrategy } from '../naming.js';
import { buildConstraint, completeConstraints } from './build-constraints.js';
import { buildEntity } from './build-entity.js';
import { buildReference } from './build-foreign-keys.js';
import { buildDiscriminator, buildPartKey } from './build-inheritance.js';
import { buildKeys } from './build-keys.js';
import { buildInverseSide, buildOwningSide } from './build-relations.js';
import { narrowUnique, sharingProblems, spareNone } from './class-rules.js';
import type { Advisers } from './draft.js';
import { attempt, attemptField, draft, type Site } from './draft.js';
import { nameConstraints } from './name-constraints.js';

/** Turns decorated classes into a model, or throws a MappingError with every problem. */
export function buildModel(classes: readonly unknown[], naming: Partial<NamingStrategy>, advisers: Advisers): Model {
  const site: Site = {
    naming: withDefaults(naming),
    advisers,
    declared: new Map(),
    entities: new Map(),
    tables: [],
    problems: [],
    brokenClasses: new Set(),
    brokenFields: new Map(),
  };
  for (const [i, entityClass] of classes.entries()) buildEntity(site, entityClass, `entities[${i}]`);

  const eachField = (step: (entity: EntityModel, field: FieldDeclaration) => unknown): void => {
    for (const [entity, { fields }] of site.declared) {
      for (const field of fields) {
        if (!site.brokenFields.get(entity)?.includes(field))
          attemptField(site, entity, field, () => step(entity, field));
      }
    }
  };
  const eachEntity = (step: (site: Site, entity: EntityModel) => void): void => {
    for (const entity of site.declared.keys()) attempt(site, entity.name, () => step(site, entity));
  };

  eachEntity(buildDiscriminator);
  buildKeys(site);
  eachEntity(buildPartKey);
  eachField(
    (entity, field) =>
      field.role === 'relation' && !field.owner && !isKeyPart(field) && buildOwningSide(site, entity, field),
  );
  eachField((entity, field) => field.role === 'column' && buildReference(site, entity, field));
  eachField((entity, field) => field.role === 'relation' && field.owner && buildInverseSide(site, entity, field));
  eachEntity(spareNone);
  for (const table of site.tables) {
    for (const unique of table.discriminator ? table.uniques : []) {
      const entity = unique.columns.at(-1)?.entity as EntityModel;
      attempt(site, `${entity.name}, in its unique`, () => narrowUnique(site, entity, unique));
    }
  }
  for (const [entity, { constraints }] of site.declared) {
    for (const constraint of constraints) {
      attempt(site, `${entity.name}, in its ${constraint.role}`, () => {
        buildConstraint(site, entity, constraint);
        if (constraint.role === 'unique') narrowUnique(site, entity, entity.table.uniques.at(-1) as UniqueModel);
      });
    }
  }

  for (const table of site.tables) completeTable(site, table);
  checkTableNames(site);
  nameConstraints(site);
  const model = Object.freeze({ entities: site.entities, tables: Object.freeze(parentsFirst(site.tables)) });
  site.problems.push(...site.tables.flatMap((table) => advisers.review(table, model)));
  if (site.problems.length > 0) throw new MappingError(site.problems);
  model.tables.forEach(freezeTable);
  return model;
}

function completeTable(site: Site, table: TableModel): void {
  const { entity, columns, key, filters, deletedAt, discriminator } = table;
  // A key that comes from another row cannot be generated as well.
  for (const column of table.foreignKeys.flatMap((foreignKey) => foreignKey.columns))
    if (key.includes(column)) draft(column).fallback = undefined;

  draft(table).unmapped = (entity?.family ?? []).flatMap((member) => site.declared.get(member)?.entity?.unmapped ?? []);
  const hasTriggers = entity?.family.some((member) => site.declared.get(member)?.entity?.hasTriggers);
  draft(table).readBack = columns.filter(
    (column) =>
      column.property !== undefined &&
      column !== discriminator &&
      !key.includes(column) &&
      (hasTriggers || column.isReadOnly),
  );
  draft(table).isPlain =
    !deletedAt &&
    !discriminator &&
    filters.length === 0 &&
    !columns.some(({ isVirtual, isLazy }) => isVirtual || isLazy);
  site.problems.push(...sharingProblems(table));
  completeConstraints(site, table);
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

function checkTableNames({ tables, problems }: Site): void {
  const seen = new Map<string, TableModel>();
  for (const table of tables) {
    const name = `${table.schema ?? ''}\0${foldName(table, table.name)}`;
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
    ...(entity?.family ?? []),
    ...columns,
    ...foreignKeys,
    ...uniques,
    ...indexes,
    ...checks,
    ...table.relations,
  ]) {
    Object.freeze(part);
  }
}
