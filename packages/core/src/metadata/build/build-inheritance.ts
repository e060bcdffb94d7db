import { BadValue } from '../../types/column-type.js';
import { BASIC } from '../../types/resolve-type.js';
import type { EntityClass, EntityDeclaration } from '../declarations.js';
import { declarationsOf, entityAbove, isKeyPart } from '../declarations.js';
import { foldName } from '../fold-name.js';
import type { EntityModel } from '../model.js';
import { snakeCase } from '../naming.js';
import { columnNames, foreignKeyOf } from './build-foreign-keys.js';
import { addColumn } from './build-tables.js';
import type { Site } from './draft.js';
import { attempt, checkName, draft, relyOn } from './draft.js';

const OF_ROOT = ['inheritance', 'discriminator', 'readOnly', 'view'] as const;
const OF_HIERARCHY = ['discriminator', 'discriminatorValue', 'abstract'] as const;

export function rootOf(entity: EntityModel): EntityModel {
  return entity.table.entity as EntityModel;
}

export function inheritanceOf(site: Site, entity: EntityModel): EntityDeclaration['inheritance'] {
  return site.declared.get(rootOf(entity))?.entity?.inheritance;
}

export function checkMayExtend(base: EntityClass): void {
  const above = entityAbove(base);
  if (above || declarationsOf(base).entity?.inheritance !== undefined) return;
  throw new BadValue(
    `It extends the entity ${base.name}. Move the shared fields to a base class without @Entity, or give ${base.name} { inheritance: 'single-table' } or 'joined'.`,
  );
}

export function checkInheritance(site: Site, entity: EntityModel, options: EntityDeclaration): void {
  const inheritance = inheritanceOf(site, entity);
  const refuse = (names: readonly (keyof EntityDeclaration)[], reason: string): void => {
    const given = names.find((name) => options[name] !== undefined);
    if (given) throw new BadValue(`{ ${given} } ${reason}`);
  };
  if (!entity.base || inheritance !== 'joined')
    refuse(['keyColumn'], 'is for a subclass under joined inheritance. Remove it.');
  if (inheritance === undefined) refuse(OF_HIERARCHY, 'needs { inheritance } on the root of the hierarchy.');
  else if (entity.base) {
    refuse(OF_ROOT, `holds for the whole hierarchy. Move it to ${rootOf(entity).name}.`);
    if (inheritance !== 'joined')
      refuse(
        ['table', 'schema'],
        `has no use under single-table inheritance. Remove it, or use { inheritance: 'joined' }.`,
      );
  } else if (inheritance !== 'single-table' && inheritance !== 'joined')
    throw new BadValue("inheritance is 'single-table' or 'joined'.");
  else if (inheritance !== 'joined' && options.discriminator === false)
    throw new BadValue(
      'Classes in a single table need a column that tells them apart. Name it with { discriminator }.',
    );
}

/** Gives a root its discriminator, and each class its value. A property may map that column already. */
export function buildDiscriminator(site: Site, root: EntityModel): void {
  const { inheritance, discriminator = site.naming.column('type', root.table.name) } =
    site.declared.get(root)?.entity ?? {};
  if (root.base || !inheritance) return;

  const concrete = root.family.filter((entity) => !site.declared.get(entity)?.entity?.abstract);
  const values = concrete.map(
    (entity) => site.declared.get(entity)?.entity?.discriminatorValue ?? snakeCase(entity.name),
  );
  if (concrete.length === 0)
    throw new BadValue('Every class of its hierarchy is abstract. Add its subclasses to `entities`.');

  if (new Set(values.map((value) => typeof value)).size > 1)
    throw new BadValue(
      'Its classes are marked by both numbers and text. Give every class a number as its { discriminatorValue }, or none.',
    );

  const name = discriminator === false ? 'tenon_class' : discriminator;
  const type = values.every((value) => typeof value === 'number') ? BASIC.integer : BASIC.text;
  const mapped = root.columns.find((candidate) => candidate.name === name);
  if (mapped && (mapped.isVirtual || mapped.isLazy || (mapped.isReadOnly && !root.table.isReadOnly)))
    throw new BadValue(
      `${mapped.label} maps the discriminator, which Tenon reads and writes with every row. Make it a plain @Column, or name another column with { discriminator }.`,
    );
  const column =
    mapped ?? addColumn(root, { name, type, nullable: false, label: name, isVirtual: discriminator === false });
  draft(root.table).discriminator = column;

  for (const [i, entity] of concrete.entries()) {
    attempt(site, `${entity.name}, in its discriminatorValue`, () => {
      const value = column.type.encode(values[i]);
      column.type.fit(value);
      const twin = concrete.find(({ discriminatorValue }) => discriminatorValue === value);
      if (twin) throw new BadValue(`${twin.name} has the same one. Give each class its own { discriminatorValue }.`);
      draft(entity).discriminatorValue = value;
    });
  }
}

/** Gives the table of a joined subclass its copy of the key, which refers to the table of its base. */
export function buildPartKey(site: Site, entity: EntityModel): void {
  const { base, table, home } = entity;
  if (table.discriminator && table.key.length === 0 && !base) {
    relyOn(site, entity, isKeyPart);
    throw new BadValue('A hierarchy needs a key. Add a property such as @PrimaryKey() id!: number.');
  }
  if (!base || home === table) return;
  const given = site.declared.get(entity)?.entity?.keyColumn;
  const names = columnNames(given, table.key, base, ({ name }) => name);
  const key = table.key.map((column, i) => ({
    ...column,
    name: checkName(names[i]),
    table: home,
    fallback: undefined,
  }));
  const twin = home.columns.find((column) =>
    names.some((name) => foldName(home, name) === foldName(home, column.name)),
  );
  if (twin)
    throw new BadValue(
      `The column "${twin.name}" holds the key, and ${twin.label} maps it too. Give one of them another name.`,
    );
  draft(home).key.push(...key);
  draft(home).columns.unshift(...key);
  draft(home).foreignKeys.push(
    foreignKeyOf(home, undefined, key, base, {
      targetKey: base.home.lookups[0],
      target: base.home,
      onDelete: 'cascade',
    }),
  );
}
