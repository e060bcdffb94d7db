import type { ColumnType, Stored } from '../types/column-type.js';
import type { EntityClass, OnDelete, RelationKind, RowCallback } from './declarations.js';

/** Everything that one `connect` knows of its entities: validated, and frozen. */
export interface Model {
  readonly entities: ReadonlyMap<unknown, EntityModel>;
  /** Link tables too. A table comes after those that it refers to, as far as cycles allow. */
  readonly tables: readonly TableModel[];
}

export interface EntityModel {
  /** The name of the class, for messages. */
  readonly name: string;
  readonly class: EntityClass;
  readonly create: (() => object) | undefined;
  readonly table: TableModel;
  /** The columns that have a property of their own, by that property. */
  readonly fields: ReadonlyMap<string, FieldModel>;
  readonly relations: readonly RelationModel[];
}

export interface TableModel {
  readonly name: string;
  readonly schema: string | undefined;
  /** The entity's class or, for a link table, the relation. For messages. */
  readonly label: string;
  /** Absent on a link table. */
  readonly entity: EntityModel | undefined;
  /** The position in {@link Model.tables}. */
  readonly rank: number;
  readonly columns: readonly ColumnModel[];
  readonly key: readonly ColumnModel[];
  readonly version: ColumnModel | undefined;
  readonly foreignKeys: readonly ForeignKeyModel[];
  /** The foreign keys, of any table, that point here. */
  readonly referencedBy: readonly ForeignKeyModel[];
  /** The primary key, and then the other unique constraints. */
  readonly uniques: readonly UniqueModel[];
  readonly indexes: readonly IndexModel[];
  readonly checks: readonly CheckModel[];
}

export interface ColumnModel {
  readonly name: string;
  readonly table: TableModel;
  /** The position in the table's columns, and so in every row array. */
  readonly index: number;
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** Absent where only a relation maps the column. */
  readonly property: string | undefined;
  /** The property, or else the relation. For messages. */
  readonly label: string;
  /** What an insert does when the property is undefined. */
  readonly fallback: Fallback | undefined;
}

export type FieldModel = ColumnModel & { readonly property: string };

export type Fallback =
  | { readonly kind: 'sequence' }
  | { readonly kind: 'sql'; readonly sql: string }
  | { readonly kind: 'constant'; readonly value: Stored }
  | { readonly kind: 'computed'; readonly compute: () => unknown };

export interface IndexModel {
  readonly name: string;
  readonly columns: readonly ColumnModel[];
}

export interface UniqueModel extends IndexModel {
  readonly deferrable: boolean;
}

export interface CheckModel {
  readonly name: string;
  readonly condition: RowCallback | string;
}

export interface ForeignKeyModel extends UniqueModel {
  /** The position in the table's foreign keys. */
  readonly index: number;
  readonly table: TableModel;
  /** The table whose key `columns` hold, in the key's order. */
  readonly target: TableModel;
  readonly onDelete: OnDelete;
  /** The columns to clear so that the key points nowhere. Empty where the relation is required. */
  readonly clearable: readonly ColumnModel[];
  /** The to-one relation that holds this key. Absent in a link table, and for a column with `references`. */
  readonly relation: RelationModel | undefined;
}

export interface RelationModel {
  readonly kind: RelationKind;
  readonly property: string;
  /** `Book.author`, for messages. */
  readonly label: string;
  /** The position in the entity's relations. */
  readonly index: number;
  readonly entity: EntityModel;
  readonly target: EntityModel;
  readonly many: boolean;
  /** Where the foreign key is: on this entity's table, on the target's, or in a link table. */
  readonly keyHolder: 'self' | 'target' | 'link';
  /** In a link table, this is the key that points to this entity. */
  readonly foreignKey: ForeignKeyModel;
  /** The link table's key that points to the target. */
  readonly onwardKey: ForeignKeyModel | undefined;
  readonly inverse: RelationModel | undefined;
  readonly cascadeRemove: boolean;
  readonly orphanRemoval: boolean;
}

export function relationNamed(entity: EntityModel, property: string): RelationModel | undefined {
  return entity.relations.find((relation) => relation.property === property);
}

export function propertiesOf(entity: EntityModel): string[] {
  return [...entity.fields.keys(), ...entity.relations.map((relation) => relation.property)];
}

export function labelOf(column: ColumnModel): string {
  return `${column.table.label}.${column.label}`;
}

export function isSameList(a: readonly ColumnModel[], b: readonly ColumnModel[]): boolean {
  return a === b || (a.length === b.length && a.every((column, i) => column === b[i]));
}
