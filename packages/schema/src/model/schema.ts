import type { TypeName, TypeOptions } from 'tenon-orm';

// One model for what a database has and for what the entities describe. A constraint keeps its SQL beside its parts: the
// parts are compared, and the SQL is what is written, so that nothing is lost that Tenon has no words for.

/** What `introspect` finds, as plain data. Types, defaults and conditions are SQL, as the engine spells it. */
export interface DatabaseSchema {
  /** The names of the PostgreSQL schemas that exist. Empty on SQLite. */
  readonly schemas: readonly string[];
  /** PostgreSQL's enums and domains. Empty on SQLite. */
  readonly types: readonly DatabaseType[];
  /** Without the history of migrations, and without partitions, which are among the `views`. */
  readonly tables: readonly DatabaseTable[];
  /** All else that has rows: see their `kind`. */
  readonly views: readonly DatabaseView[];
}

/** Where a table, a view or a type is found. */
export interface QualifiedName {
  /** In the letter case that the database keeps, without quotes. */
  readonly name: string;
  /** The PostgreSQL schema. Absent where the name alone finds the object. */
  readonly schema?: string;
}

/** A table that exists, whether or not an entity maps it. */
export interface DatabaseTable extends QualifiedName {
  /** In the order of the table. */
  readonly columns: readonly DatabaseColumn[];
  /** The primary key and unique constraints too. */
  readonly indexes: readonly DatabaseIndex[];
  /** Those declared with a column too. */
  readonly checks: readonly DatabaseCheck[];
  /** Those that lead from this table to others. */
  readonly foreignKeys: readonly DatabaseForeignKey[];
  /** The statements that create its triggers. Read on SQLite, where a rebuild has to repeat them. */
  readonly triggers?: readonly string[];
  /** What follows the columns, such as WITHOUT ROWID or PARTITION BY. */
  readonly options?: string;
}

/** A view, or anything else that has rows and that Tenon never alters. */
export interface DatabaseView extends QualifiedName {
  /** What it is. Only a plain 'view' is ever created or dropped by a migration. */
  readonly kind:
    | 'view'
    | 'materialized view'
    | 'partition'
    | 'foreign table'
    | 'virtual table'
    | 'part of an extension';
  /** Empty for a SQLite view that is broken. */
  readonly columns: readonly DatabaseColumn[];
  /** Its query, where its `kind` is 'view'. */
  readonly select?: string;
  /** What stands between its name and AS: PostgreSQL's WITH (…), or SQLite's list of columns. */
  readonly options?: string;
  /** The statements that create its triggers. */
  readonly triggers?: readonly string[];
  /** @internal Whether an entity defines it, so that a migration may drop it and make it again. */
  readonly isMapped?: boolean;
}

/** A column as the database declares it. For how an entity maps it, see `ColumnMetadata`. */
export interface DatabaseColumn {
  /** In the letter case that the database keeps, without quotes. */
  readonly name: string;
  /** As SQL, such as `character varying(80)`. Empty for a SQLite column that has none. */
  readonly type: string;
  /** The nearest of Tenon's types, judged by `type` alone. */
  readonly reading: TypeReading;
  /** The enum or the domain that it has, or that the members of its array have. */
  readonly namedType?: QualifiedName;
  /** False where the database refuses a null in it. */
  readonly nullable: boolean;
  /** As SQL, so a text is in quotes. */
  readonly default?: string;
  /** Present where the database computes it: the SQL, and whether the result is kept with the row. */
  readonly generated?: { readonly expression: string; readonly isStored: boolean };
  /** How the database numbers it. A serial column has a `default` too. */
  readonly counter?: 'identity' | 'always identity' | 'serial' | 'rowid' | 'autoincrement';
  /** The quoted name of a serial column's sequence. */
  readonly sequence?: string;
  /** Its name as SQL, where it is not the type's own. */
  readonly collation?: string;
  /** SQLite's ON CONFLICT clause after NOT NULL. */
  readonly onNull?: string;
}

/** What Tenon would map a SQL type as. A domain reads as its base, and an enum as text. */
export interface TypeReading {
  /** For an array, that of its members. */
  readonly kind: TypeName;
  /** The length, precision, scale or bits that the SQL type gives. */
  readonly options: TypeOptions;
  /** Whether it is a PostgreSQL array, which `arrayOf` maps. */
  readonly isArray: boolean;
  /** False for a type that Tenon has no counterpart of, and reads as text. */
  readonly isKnown: boolean;
}

/** What indexes, checks and foreign keys have in common. */
export interface DatabaseConstraint {
  /** The database's own, or one made up where `isNamed` is false. */
  readonly name: string;
  /** False where the name is Tenon's, as for a SQLite constraint that has none. */
  readonly isNamed: boolean;
  /** Its SQL after its name, or for an index after its table. */
  readonly clause: string;
  /** No mapping can describe it, so it is never a difference. */
  readonly isOpaque?: boolean;
}

/** An index, or a primary key or unique constraint. */
export interface DatabaseIndex extends DatabaseConstraint {
  /** A 'unique' is a constraint of the table. An exclusion constraint is a 'unique' that is opaque. */
  readonly kind: 'primary key' | 'unique' | 'unique index' | 'index';
  /** Its columns and expressions, in order. */
  readonly terms: readonly IndexTerm[];
  /** The condition of a partial index, as SQL. */
  readonly where?: string;
  /** Whether it says NULLS NOT DISTINCT, so that two nulls clash. */
  readonly nullsEqual: boolean;
  /** Whether it is checked at COMMIT, and not at each statement. */
  readonly isDeferred: boolean;
  /** What a failed CREATE INDEX CONCURRENTLY leaves. */
  readonly isInvalid?: boolean;
  /** @internal In a mapping: it is there only for a foreign key. */
  readonly isImplied?: boolean;
}

/** One column or expression of an index. */
export interface IndexTerm {
  /** As it is written, without ASC or DESC. */
  readonly sql: string;
  /** Present where the term is just a column. */
  readonly column?: string;
  /** Whether DESC follows it. */
  readonly descending: boolean;
}

/** A CHECK of a table or of a domain. */
export interface DatabaseCheck extends DatabaseConstraint {
  /** The SQL between its brackets. */
  readonly condition: string;
}

/** A foreign key, seen from the table that holds it. */
export interface DatabaseForeignKey extends DatabaseConstraint {
  /** Those of that table, in the order of `targetColumns`. */
  readonly columns: readonly string[];
  /** The table that it points to. */
  readonly target: QualifiedName;
  /** The target's primary key, where the declaration names none. */
  readonly targetColumns: readonly string[];
  /** What becomes of the row when its target is deleted, in lower case, as in 'no action'. */
  readonly onDelete: string;
  /** The same for a change of the target's key. No mapping sets it, and migrations keep it. */
  readonly onUpdate: string;
  /** Whether it is checked at COMMIT, and not at each statement. */
  readonly isDeferred: boolean;
}

/** A PostgreSQL type with a name of its own. `kind` tells which sort. */
export type DatabaseType = DatabaseEnum | DatabaseDomain;

/** What CREATE TYPE … AS ENUM made. */
export interface DatabaseEnum extends QualifiedName {
  /** Tells it from a domain. */
  readonly kind: 'enum';
  /** In the order in which they sort. */
  readonly members: readonly string[];
}

/** What CREATE DOMAIN made: another type, with rules. */
export interface DatabaseDomain extends QualifiedName {
  /** Tells it from an enum. */
  readonly kind: 'domain';
  /** Its type, default and NOT NULL, as a column named `value`, which its checks read. */
  readonly base: DatabaseColumn;
  /** Its own, without those of a domain that it is over. */
  readonly checks: readonly DatabaseCheck[];
}
