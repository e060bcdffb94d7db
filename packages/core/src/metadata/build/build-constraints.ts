import { suggest } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import type { ConstraintDeclaration, ConstraintDeclarationOptions, RowCallback } from '../declarations.js';
import { columnIn, homeOf } from '../hierarchy.js';
import type { ColumnModel, EntityModel, IndexModel, TableModel, UniqueModel } from '../model.js';
import { columnsOfPart, isSameList, labelOf, propertiesOf, relationNamed, valueNamed } from '../model.js';
import { shareDeclaredTypes } from './build-named-types.js';
import { ruleOver } from './class-rules.js';
import type { Site } from './draft.js';
import { checkName, checkOptions, draft, relyOn } from './draft.js';
import { pickedProperties } from './picked-properties.js';

const OPTIONS = { unique: ['name', 'deferrable', 'where', 'nullsEqual'], index: ['name', 'where'], check: ['name'] };

/** Adds a `@Unique`, `@Index` or `@Check`. An empty name is generated later. */
export function buildConstraint(site: Site, entity: EntityModel, constraint: ConstraintDeclaration): void {
  const table = draft(entity.table);
  checkOptions(constraint.options, OPTIONS[constraint.role]);
  const name = constraint.options.name === undefined ? '' : checkName(constraint.options.name);

  if (constraint.role === 'check') {
    const { condition } = constraint;
    if (typeof condition !== 'string' && typeof condition !== 'function')
      throw new BadValue('Expected a callback such as (b) => b.year.gt(0), or SQL text.');
    // A callback may read any property.
    if (typeof condition === 'function') relyOn(site, entity, () => true);
    table.checks.push({ name, entity, condition });
    return;
  }

  const index = indexOf(site, entity, constraint.pick, constraint.options);
  const deferrable = constraint.options.deferrable === true;
  const virtual = index.columns.find(({ isVirtual, isLazy }) => isVirtual || (isLazy && constraint.role === 'unique'));
  if (virtual)
    throw new BadValue(
      `${virtual.label} is a formula or a lazy column. Use columns that are stored, and always loaded.`,
    );
  if (deferrable && index.rule)
    throw new BadValue(
      'A rule with an expression, where or nullsEqual is an index, which cannot be deferred. Remove { deferrable }.',
    );
  if (constraint.role === 'index') table.indexes.push({ name, ...index });
  else table.uniques.push({ name, ...index, deferrable });
}

function indexOf(
  site: Site,
  entity: EntityModel,
  terms: RowCallback,
  { where, nullsEqual = false }: ConstraintDeclarationOptions,
): Omit<IndexModel, 'name'> {
  const picked = pickedProperties(terms);
  // A path through a relation can still end in this table, at the foreign key.
  const isPlain = picked?.every((path) => !path.includes('.') || valueNamed(entity, path));
  if (picked && isPlain && where === undefined && !nullsEqual) {
    relyOn(site, entity, ({ property }) => picked.some((path) => path.split('.')[0] === property));
    return { columns: [...new Set(picked.flatMap((property) => columnsOf(entity, property)))] };
  }
  relyOn(site, entity, () => true);
  return site.advisers.readIndex({ entity, terms, where, nullsEqual });
}

function columnsOf(entity: EntityModel, property: string): readonly ColumnModel[] {
  const relation = relationNamed(entity, property);
  const part = relation?.keyHolder === 'self' ? relation : valueNamed(entity, property);
  if (part) return columnsOfPart(part);
  throw new BadValue(
    relation
      ? `${property} has no column in this table. Put the constraint on the side that holds the foreign key.`
      : `${property} is not a mapped property. ${suggest(property, propertiesOf(entity))}`,
  );
}

function addImpliedRule(site: Site, unique: UniqueModel): void {
  const { columns, rule } = unique;
  if (rule || !columns.some(({ formula }) => formula)) return;
  // A subclass's columns come after those of its base.
  const entity = columns.reduce((a, b) => (a.index > b.index ? a : b)).entity as EntityModel;
  try {
    draft(unique).impliedRule = ruleOver(site, entity, columns).rule;
  } catch {
    // The column's own review reports what is wrong with its callback.
  }
}

/** Adds what every table gets: its primary key's constraint, and an index for each foreign key. */
export function completeConstraints(site: Site, table: TableModel): void {
  shareDeclaredTypes(table);
  const { uniques, indexes } = table;
  const isOver = (index: IndexModel, columns: readonly ColumnModel[]): boolean =>
    !index.rule && isSameList(index.columns, columns);
  // Of two constraints on the same columns, the later one was declared on the class and says more.
  const distinct = <T extends IndexModel>(all: readonly T[]): T[] =>
    all.filter(
      (one, i) => one.name !== '' || one.rule || !all.slice(i + 1).some((other) => isOver(other, one.columns)),
    );

  draft(table).uniques = [
    { name: '', columns: table.key, deferrable: false },
    ...distinct(uniques).filter((unique) => !isOver(unique, table.key)),
  ];
  for (const unique of table.uniques) addImpliedRule(site, unique);
  draft(table).indexes = distinct(indexes);
  for (const { columns } of table.foreignKeys) {
    const isServed = [...table.uniques, ...table.indexes].some(
      (index) =>
        !index.rule &&
        isSameList(index.columns.slice(0, columns.length), columns) &&
        homeOf(table, index.columns) === homeOf(table, columns),
    );
    if (!isServed) draft(table).indexes.push({ name: '', columns, isImplied: true });
  }

  for (const { columns } of table.isReadOnly ? [] : table.lookups) {
    const isUnique = table.uniques.some(
      (unique) =>
        !unique.rule &&
        !unique.deferrable &&
        unique.columns.length === columns.length &&
        columns.every((column) => unique.columns.includes(column)),
    );
    if (!isUnique)
      site.problems.push(
        `${columns.map(labelOf).join(', ')}: A targetKey has to be unique. Add { unique: true }, or a plain @Unique.`,
      );
  }
  // A join along such a relation would repeat its owner.
  for (const { columns, followers } of table.isReadOnly ? [] : table.foreignKeys) {
    const single = followers.find(({ many }) => !many);
    const isUnique = table.uniques.some((unique) =>
      unique.rule
        ? columns.every((column) => unique.columns.includes(column))
        : unique.columns.every((column) => columns.includes(column)),
    );
    if (single && !isUnique)
      site.problems.push(
        `${single.label}: A one-to-one needs ${columns.map(labelOf).join(', ')} to be unique. Add { unique: true } or a @Unique, or use @OneToMany.`,
      );
  }
  for (const { columns } of [...table.uniques, ...table.indexes, ...table.foreignKeys]) {
    const home = homeOf(table, columns);
    if (columns.some((column) => columnIn(home, column).table !== home))
      site.problems.push(
        `${columns.map(labelOf).join(', ')}: No constraint or index can span the tables of a hierarchy. Declare these properties in one class.`,
      );
  }
}
