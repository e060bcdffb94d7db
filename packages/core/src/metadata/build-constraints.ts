import { suggest } from '../errors/wording.js';
import { BadValue } from '../types/column-type.js';
import type { ConstraintDeclaration } from './declarations.js';
import { checkName, checkOptions, draft, pickedProperties, relyOn, type Site } from './draft.js';
import {
  type ColumnModel,
  type EntityModel,
  type IndexModel,
  isSameList,
  propertiesOf,
  relationNamed,
  type TableModel,
} from './model.js';

/** Adds a `@Unique`, `@Index` or `@Check`. An empty name is generated later. */
export function buildConstraint(site: Site, entity: EntityModel, constraint: ConstraintDeclaration): void {
  const table = draft(entity.table);
  checkOptions(constraint.options, constraint.role === 'unique' ? ['name', 'deferrable'] : ['name']);
  const name = constraint.options.name === undefined ? '' : checkName(constraint.options.name);
  if (constraint.role === 'check') {
    const { condition } = constraint;
    if (typeof condition !== 'string' && typeof condition !== 'function') {
      throw new BadValue('Expected a callback such as (b) => b.year.gt(0), or SQL text.');
    }
    // A callback may read any property.
    if (typeof condition === 'function') relyOn(site, entity, () => true);
    table.checks.push({ name, condition });
    return;
  }
  const picked = pickedProperties(constraint.pick);
  relyOn(site, entity, ({ property }) => picked.includes(property));
  const columns = [...new Set(picked.flatMap((property) => columnsOf(entity, property)))];
  if (constraint.role === 'index') table.indexes.push({ name, columns });
  else table.uniques.push({ name, columns, deferrable: constraint.options.deferrable === true });
}

function columnsOf(entity: EntityModel, property: string): readonly ColumnModel[] {
  const field = entity.fields.get(property);
  if (field) return [field];
  const relation = relationNamed(entity, property);
  if (relation?.keyHolder === 'self') return relation.foreignKey.columns;
  throw new BadValue(
    relation
      ? `${property} has no column in this table. Put the constraint on the side that holds the foreign key.`
      : `${property} is not a mapped property. ${suggest(property, propertiesOf(entity))}`,
  );
}

/** Adds what every table gets: its primary key's constraint, and an index for each foreign key. */
export function completeConstraints(table: TableModel): void {
  const { uniques, indexes } = table;
  // Of two constraints on the same columns, the later one was declared on the class and says more.
  const distinct = <T extends IndexModel>(all: readonly T[]): T[] =>
    all.filter(
      (one, i) => one.name !== '' || !all.slice(i + 1).some((other) => isSameList(one.columns, other.columns)),
    );
  draft(table).uniques = [
    { name: '', columns: table.key, deferrable: false },
    ...distinct(uniques).filter(({ columns }) => !isSameList(columns, table.key)),
  ];
  draft(table).indexes = distinct(indexes);
  for (const { columns } of table.foreignKeys) {
    const isServed = [...table.uniques, ...table.indexes].some((index) =>
      isSameList(index.columns.slice(0, columns.length), columns),
    );
    if (!isServed) draft(table).indexes.push({ name: '', columns });
  }
}
