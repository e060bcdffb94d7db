import type { Stored } from '../types/column-type.js';
import type { ColumnModel, EntityModel, TableModel } from './model.js';

/** Whether every `entity` is an `other`. */
export function isA(entity: EntityModel, other: EntityModel): boolean {
  return entity === other || (entity.base !== undefined && isA(entity.base, other));
}

/** Whether one row can be of both classes. */
export function isRelated(a: EntityModel, b: EntityModel): boolean {
  return isA(a, b) || isA(b, a);
}

/** The values of the discriminator that mark a class and its subclasses. */
export function discriminatorsOf({ family }: EntityModel): Stored[] {
  return family.map(({ discriminatorValue }) => discriminatorValue).filter((value) => value !== undefined);
}

/** The class of a row. Undefined if its discriminator is unknown. */
export function entityOfRow({ entity, discriminator }: TableModel, row: readonly unknown[]): EntityModel | undefined {
  if (!discriminator) return entity;
  return entity?.family.find(({ discriminatorValue }) => discriminatorValue === row[discriminator.index]);
}

/** The tables that store a row of this class, the root's first. */
export function homesOf({ base, home }: EntityModel): TableModel[] {
  return [...new Set([...(base ? homesOf(base) : []), home])];
}

/** The table that stores these columns. The key is in every part, and so does not decide. */
export function homeOf(table: TableModel, columns: readonly ColumnModel[]): TableModel {
  return columns.find((column) => column.table !== table)?.table ?? table;
}

/** The same column as `home` has it. A part has a copy of the key, perhaps under other names. */
export function columnIn(home: TableModel, column: ColumnModel): ColumnModel {
  return home.key.find(({ index }) => index === column.index) ?? column;
}
