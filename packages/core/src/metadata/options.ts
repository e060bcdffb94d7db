import type { RelationHabits } from '../errors/habits.js';
import type { TypeOptions } from '../types/column-type.js';
import type { EntityClass, RowCallback } from './declarations.js';

// The options of the decorators, as far as they need no query types.

/** What the database does to a row when the row that it refers to is deleted. */
export type OnDelete = 'no action' | 'restrict' | 'cascade' | 'set null';

export interface EntitySettings<T = object> {
  /** Used as it stands. Unless given, the naming strategy derives it from the class's name. */
  readonly table?: string;
  /** The PostgreSQL schema of the table. SQLite has none, and puts it before the name, as in "sales.invoice". */
  readonly schema?: string;
  /** Makes the blank instance that a row is loaded into. Classes with `#private` fields need one. */
  readonly create?: () => T;
  /** Lets entities extend this one, with their columns in this table or each in a table of its own. */
  readonly inheritance?: 'single-table' | 'joined';
  /**
   * With `inheritance`: the column that tells the classes apart, `type` unless given. Under joined inheritance,
   * false tells them by the tables that have the row.
   */
  readonly discriminator?: string | false;
  /** What that column holds for this class. Unless given, the class's name in snake case. */
  readonly discriminatorValue?: string | number;
  /** In a hierarchy: the class has no rows but those of its subclasses. */
  readonly abstract?: boolean;
  /** For a joined subclass: its table's column, or columns, for the key. Unless given, named as in the root. */
  readonly keyColumn?: string | readonly string[];
  /** Every write is an error. Such an entity needs no key. */
  readonly readOnly?: boolean;
  /** The SELECT from which `createSchema` makes a view. The entity is read-only. */
  readonly view?: string;
  /** Triggers may change any column, so each row is read again after it is written. */
  readonly hasTriggers?: boolean;
  /** The names of columns, constraints and indexes of the table that migrations are to leave alone. */
  readonly unmapped?: readonly string[];
}

/** The name of a native enum or a domain. */
export interface SqlTypeName {
  /** As the database spells it. Columns that give the same name share the type. */
  readonly name: string;
  /** Unless given, that of the column's table. */
  readonly schema?: string;
}

export interface NamedTypeSettings {
  /** The type that the table declares, such as 'inet' or 'char(3)', in place of the one that Tenon would choose. */
  readonly sqlType?: string;
  /** The PostgreSQL enum type of an `enumOf` column, or of the members of an array of them. SQLite stores text. */
  readonly nativeEnum?: string | SqlTypeName;
  /** A PostgreSQL domain over the column's type. SQLite stores that type, and has the check on the column. */
  readonly domain?: string | (SqlTypeName & { readonly check?: RowCallback });
}

export interface ColumnSettings extends TypeOptions, NamedTypeSettings {
  /** The column's name, where the naming strategy would give another. */
  readonly name?: string;
  /** Allows null. Columns are NOT NULL unless this is true, whatever the property's type says. */
  readonly nullable?: boolean;
  /** No two rows may have the same value. Any number may have null. */
  readonly unique?: boolean;
  /** Gives the column an index of its own. A unique column or a foreign key has one already. */
  readonly index?: boolean;
  /** Tenon never writes it. A default or a trigger does, and the value comes back after each write. */
  readonly readOnly?: boolean;
  /** It is read only where an include names it. Declare the property as optional. */
  readonly lazy?: boolean;
  /** `serialize` leaves it out. */
  readonly hidden?: boolean;
  /** Makes the column a foreign key to this entity, where no relation maps it. */
  readonly references?: () => EntityClass;
  /** With `references`: what the database does when that row is deleted. */
  readonly onDelete?: OnDelete;
}

/** What `@PrimaryKey` takes after its type. A key is never null. */
export interface PrimaryKeyOptions extends TypeOptions, Pick<NamedTypeSettings, 'nativeEnum' | 'sqlType'> {
  /** The column's name, where the naming strategy would give another. */
  readonly name?: string;
  /** Whether a key left undefined is generated. By default, only a lone integer, bigint or UUID key is. */
  readonly generated?: boolean;
}

/** What `@ManyToOne` takes. Most of it describes the foreign key. */
export interface ManyToOneOptions extends RelationHabits {
  /** The foreign key's column, or its columns in the order of the target's key. */
  readonly column?: string | readonly string[];
  /** Lets the relation be null. Unless this is true, every row needs a target. */
  readonly nullable?: boolean;
  /** The foreign key's ON DELETE rule. Unless given, 'no action': a target that is referred to cannot be deleted. */
  readonly onDelete?: OnDelete;
  /** Checks the foreign key at COMMIT, so that rows can form a cycle with no nullable column. */
  readonly deferrable?: boolean;
  /** Makes the relation all or part of this entity's key. */
  readonly primary?: boolean;
  /** The unique property, or properties, of the target that the foreign key holds in place of its key. */
  readonly targetKey?: string | readonly string[];
  /** The value, such as 0 or -1, that the column holds where there is no target. The relation reads as null. */
  readonly none?: number | bigint | string;
  /** What a key that no row has reads as: a DataError unless 'null' is given. */
  readonly dangling?: 'error' | 'null';
  /** False where the database has no constraint for the foreign key, and `createSchema` should make none. */
  readonly constraint?: boolean;
}

/** Puts the members of a collection into an object of your own, which gives them back by being iterable. */
export interface Container<C = Iterable<object>, M = object> {
  /** Makes an empty one. */
  create(): C;
  /** Gives it these members in place of those that it has. */
  replace(collection: C, members: readonly M[]): void;
}

/** Whether removal passes along a `@OneToMany` or a `@OneToOne`. Saving always does. */
export interface RemovalOptions {
  /** Removing this entity removes the related ones, loaded or not. */
  readonly cascadeRemove?: boolean;
  /** As `cascadeRemove`, and an entity that leaves the relation for no other is removed too. */
  readonly orphanRemoval?: boolean;
}

/** What the side of a `@OneToOne` that holds the foreign key takes. */
export interface OneToOneOptions extends ManyToOneOptions, RemovalOptions {}

/** What `@Embedded` takes. `T` is the value object's class. */
export interface EmbeddedOptions<T = object> {
  /** Goes before the name of each column. Unless given, the property's name and an underscore. */
  readonly prefix?: string;
  /** Whole names for the columns of some of its properties. */
  readonly columns?: { readonly [K in keyof T]?: string };
  /** The property is null where all its columns are. */
  readonly nullable?: boolean;
  /** Makes it all or part of the entity's key. */
  readonly primary?: boolean;
  /** Makes the blank instance that values are loaded into. Classes with `#private` fields need one. */
  readonly create?: () => T;
}

export interface LinkOptions {
  /** The link table. */
  readonly table?: string;
  /** The link table's column, or columns, for this entity's key. */
  readonly column?: string | readonly string[];
  /** The link table's column, or columns, for the target's key. */
  readonly targetColumn?: string | readonly string[];
}
