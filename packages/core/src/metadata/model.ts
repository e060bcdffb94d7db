import type { ColumnType, Stored } from '../types/column-type.js';
import type { CheckModel, ForeignKeyModel, IndexModel, UniqueModel } from './constraints.js';
import type { EntityClass, HookName, RelationKind, RowCallback } from './declarations.js';
import type { NamedType } from './named-types.js';
import type { Container } from './options.js';

export type * from './constraints.js';
export * from './named-types.js';
export * from './properties.js';

/** Everything that one `connect` knows of its entities: validated, and frozen. */
export interface Model {
  readonly entities: ReadonlyMap<unknown, EntityModel>;
  /** Link tables and parts too. A table comes after those that it refers to, as far as cycles allow. */
  readonly tables: readonly TableModel[];
}

export interface EntityModel {
  /** The name of the class, for messages. */
  readonly name: string;
  readonly class: EntityClass;
  readonly create: (() => object) | undefined;
  /** Shared by all the classes of a hierarchy. */
  readonly table: TableModel;
  /** Where the columns that this class declares are stored: `table`, or under joined inheritance a part of it. */
  readonly home: TableModel;
  readonly base: EntityModel | undefined;
  /** The entity itself, and then all that extend it. */
  readonly family: readonly EntityModel[];
  /** What marks its rows. Absent outside a hierarchy, and for an abstract class. */
  readonly discriminatorValue: Stored | undefined;
  /** The columns that have a property of their own, by its path, as in `title` or `address.city`. */
  readonly fields: ReadonlyMap<string, FieldModel>;
  readonly embedded: ReadonlyMap<string, EmbeddedModel>;
  readonly relations: readonly RelationModel[];
  /** Those of the table's columns and foreign keys that rows of this very class have. */
  readonly columns: readonly ColumnModel[];
  readonly foreignKeys: readonly ForeignKeyModel[];
  /** The names of the methods to call, a base class's first. */
  readonly hooks: Readonly<Record<HookName, readonly string[]>>;
}

/**
 * The rows of a link table, or of an entity with all its subclasses. Joined inheritance spreads each row over `parts`
 * as well, which only SQL has to know. A driver can rely on `name`, `schema`, `label`, `columns`, `key` and `version`;
 * the other members serve Tenon's own packages, and may change in any release.
 */
export interface TableModel {
  /** Unquoted. On an engine without schemas it starts with the schema and a dot. */
  readonly name: string;
  /** Undefined for the connection's default one. */
  readonly schema: string | undefined;
  /** @internal Whether its engine ignores the case of names. */
  readonly ignoresCase: boolean;
  /** The entity's class or, for a link table, the relation. For messages. */
  readonly label: string;
  /** The root of the hierarchy, or the class of a part. Absent on a link table. */
  readonly entity: EntityModel | undefined;
  /** The position in {@link Model.tables}. */
  readonly rank: number;
  /** In the order of every row array. Those of `parts`, and virtual ones, are among them. */
  readonly columns: readonly ColumnModel[];
  /** Empty only where the entity is read-only. */
  readonly key: readonly ColumnModel[];
  /** @internal The properties that make up the key. */
  readonly keyParts: readonly (FieldModel | EmbeddedModel | RelationModel)[];
  /** @internal The key, and then the other unique columns that foreign keys point to. */
  readonly lookups: readonly Lookup[];
  /** The column that each update raises by 1, and that updates and deletes match. */
  readonly version: FieldModel | undefined;
  /** @internal */
  readonly deletedAt: FieldModel | undefined;
  /** @internal */
  readonly discriminator: ColumnModel | undefined;
  /** The tables of joined subclasses, a base's first. Each holds the key under the same `index`. */
  readonly parts: readonly TableModel[];
  /** For the table of a joined subclass: that of its root. */
  readonly partOf: TableModel | undefined;
  /** Those that start here, also where the database has no constraint for them. */
  readonly foreignKeys: readonly ForeignKeyModel[];
  /** @internal The foreign keys, of any table, that point here. */
  readonly referencedBy: readonly ForeignKeyModel[];
  /** @internal The relations of all its classes. */
  readonly relations: readonly RelationModel[];
  /** @internal */
  readonly filters: readonly FilterModel[];
  /** The primary key, and then the other unique constraints. */
  readonly uniques: readonly UniqueModel[];
  /** Those that are not unique, with the ones that foreign keys get unasked. */
  readonly indexes: readonly IndexModel[];
  /** Those of `@Check`, for all its classes. */
  readonly checks: readonly CheckModel[];
  /** Every write is refused before it reaches a driver. */
  readonly isReadOnly: boolean;
  /** The SELECT that defines it. */
  readonly view: string | undefined;
  /** The names of what the table has beside the mapping, which migrations leave alone. */
  readonly unmapped: readonly string[];
  /** @internal The columns to read again after each write, since the database decides their values. */
  readonly readBack: readonly ColumnModel[];
  /** @internal Whether its rows are just its columns: nothing hides a row, and nothing is computed, joined or left out. */
  readonly isPlain: boolean;
}

/** Columns whose values pick one row of a table. */
export interface Lookup {
  readonly table: TableModel;
  readonly columns: readonly ColumnModel[];
}

/**
 * A mapped column. A driver can rely on `name`, `table`, `index`, `type`, `nullable`, `label` and `fallback`; the other
 * members serve Tenon's own packages, and may change in any release.
 */
export interface ColumnModel {
  /** Unquoted, as the table has it. */
  readonly name: string;
  /** Where it is stored. */
  readonly table: TableModel;
  /** The class that declares it. Absent in a link table. */
  readonly entity: EntityModel | undefined;
  /** The position in every row array. */
  readonly index: number;
  /** What its values are encoded with, in writes and in filters alike. */
  readonly type: ColumnType;
  /** What the table declares in place of `type`, or for a native enum in place of an array's members. */
  readonly namedType?: NamedType;
  /** What the table declares in place of `type`, as SQL. */
  readonly sqlType?: string;
  /** For rows of the class that declares it. */
  readonly nullable: boolean;
  /** Absent where only a relation maps the column. */
  readonly property: string | undefined;
  /** The property, or else the relation. For messages. */
  readonly label: string;
  /** What an insert does when the property is undefined. */
  readonly fallback: Fallback | undefined;
  /** @internal The value object that has the property. */
  readonly holder: EmbeddedModel | undefined;
  /** @internal Where the column is null only if this whole value object is. */
  readonly requiredIn: EmbeddedModel | undefined;
  /** What the table holds in place of null. */
  readonly none: Stored | undefined;
  /** Tenon never writes it. */
  readonly isReadOnly: boolean;
  /** No table stores it: each select computes it, by its `formula` or, for a discriminator, from the parts. */
  readonly isVirtual: boolean;
  /** Gives its value. Unless the column is virtual, the database stores that. */
  readonly formula: RowCallback | undefined;
  /** @internal */
  readonly isLazy: boolean;
  /** @internal */
  readonly isHidden: boolean;
  /** @internal Whether each update sets it to the current time. */
  readonly isUpdatedAt: boolean;
}

export type FieldModel = ColumnModel & { readonly property: string };

export type Fallback =
  | { readonly kind: 'sequence' }
  | { readonly kind: 'now' }
  | { readonly kind: 'sql'; readonly sql: string }
  | { readonly kind: 'constant'; readonly value: Stored }
  | { readonly kind: 'computed'; readonly compute: () => unknown };

/** A value object that is spread over columns. */
export interface EmbeddedModel {
  /** Its path from the entity. */
  readonly property: string;
  readonly class: EntityClass;
  readonly create: (() => object) | undefined;
  readonly holder: EmbeddedModel | undefined;
  /** It is null where all its columns are. */
  readonly nullable: boolean;
  readonly members: ReadonlyMap<string, FieldModel | EmbeddedModel>;
  /** Those of nested value objects too. */
  readonly columns: readonly FieldModel[];
}

export interface FilterModel {
  readonly name: string;
  /** It applies to this class's family. */
  readonly entity: EntityModel;
  readonly where: (row: never, context: never) => unknown;
  readonly guardsWrites: boolean;
}

export interface RelationModel {
  readonly kind: RelationKind;
  readonly property: string;
  /** `Book.author`, for messages. */
  readonly label: string;
  /** The position in the table's relations. */
  readonly index: number;
  /** The class that declares it. */
  readonly entity: EntityModel;
  readonly target: EntityModel;
  readonly many: boolean;
  /** Where the foreign key is: on this entity's table, on the target's, or in a link table. */
  readonly keyHolder: 'self' | 'target' | 'link';
  /** In a link table, this is the key that points to this entity. */
  readonly foreignKey: ForeignKeyModel;
  /** The link table's key that points to the target. */
  readonly onwardKey: ForeignKeyModel | undefined;
  /** The other side. Where it has several, the first. */
  readonly inverse: RelationModel | undefined;
  readonly cascadeRemove: boolean;
  readonly orphanRemoval: boolean;
  readonly where: RowCallback | undefined;
  readonly orderBy: RowCallback | undefined;
  readonly isReadOnly: boolean;
  /** What holds the members, where that is no array. */
  readonly container: Container | undefined;
  /** For a Map: the property whose values are its keys. */
  readonly keyBy: string | undefined;
}
