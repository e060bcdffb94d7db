import { BadValue } from '../../types/column-type.js';
import { isA } from '../hierarchy.js';
import type { ColumnModel, EntityModel, ForeignKeyModel, IndexModel, TableModel, UniqueModel } from '../model.js';
import { isSameList, labelOf } from '../model.js';
import type { Site } from './draft.js';
import { draft } from './draft.js';

/** The columns that other classes of a single table keep under the same name. */
function twinsOf(column: ColumnModel): ColumnModel[] {
  return column.table.columns.filter(
    (other) => other !== column && other.table === column.table && other.name === column.name,
  );
}

/**
 * Keeps a unique constraint of a subclass off the rows of other classes. Where those have values in all its columns,
 * it becomes a rule, and a rule of a subclass covers its own rows alone.
 */
export function narrowUnique(site: Site, entity: EntityModel, unique: UniqueModel): void {
  const { table } = entity;
  const { columns, rule, deferrable } = unique;
  const isOwn = (column: ColumnModel): boolean =>
    isA(column.entity as EntityModel, entity) && twinsOf(column).length === 0;
  if (!entity.base || rule || columns.some(isOwn)) return;
  // A foreign key can point only to a constraint over all rows.
  if (table.lookups.some((lookup) => columns.every((column) => lookup.columns.includes(column)))) return;
  if (deferrable || table.discriminator?.isVirtual || columns.some((column) => column.table !== table)) {
    throw new BadValue(
      `Rows of other classes have ${columns.map(({ label }) => label).join(', ')} too, and this rule cannot leave them out. Move it to the class that declares those properties.`,
    );
  }
  Object.assign(draft(unique), ruleOver(site, entity, columns));
}

/** Lets any number of rows hold the value that means none, where their foreign key is unique. */
export function spareNone(site: Site, entity: EntityModel): void {
  for (const { columns } of entity.table.foreignKeys.filter((foreignKey) => foreignKey.entity === entity)) {
    if (columns.every(({ none }) => none === undefined)) continue;
    for (const unique of entity.table.uniques)
      if (isSameList(unique.columns, columns)) Object.assign(draft(unique), ruleOver(site, entity, columns));
  }
}

/** An index over plain columns, as a rule: it covers the class's own rows, and takes `none` for null. */
export function ruleOver(site: Site, entity: EntityModel, columns: readonly ColumnModel[]): Omit<IndexModel, 'name'> {
  const terms = (row: never): unknown[] =>
    [...new Set(columns.map(({ label }) => label))].map((path) =>
      path.split('.').reduce<unknown>((holder, name) => Reflect.get(holder as object, name), row),
    );
  return site.advisers.readIndex({ entity, terms, where: undefined, nullsEqual: false });
}

/** A foreign key's constraint holds for every row, so classes that share its column must agree on it. */
export function sharingProblems({ foreignKeys, discriminator }: TableModel): string[] {
  if (!discriminator) return [];
  const isAlike = (a: ForeignKeyModel, b: ForeignKeyModel): boolean =>
    a.targetKey === b.targetKey &&
    a.parent.home === b.parent.home &&
    a.onDelete === b.onDelete &&
    a.deferrable === b.deferrable;
  return foreignKeys.flatMap((foreignKey) => {
    const { isEnforced, columns } = foreignKey;
    if (!isEnforced || !columns.every((column) => twinsOf(column).length > 0)) return [];
    const rival = twinsOf(columns[0]).find(
      (twin) => !foreignKeys.some((other) => other.columns.includes(twin) && isAlike(foreignKey, other)),
    );
    return rival
      ? `${labelOf(columns[0])}: ${labelOf(rival)} shares the column "${rival.name}", and its foreign key would hold for both. Give one of them another column, or write { constraint: false }.`
      : [];
  });
}
