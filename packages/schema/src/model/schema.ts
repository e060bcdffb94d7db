import type { ColumnType, TypeName, TypeOptions } from 'tenon-orm';

// One model for what a database has and for what the entities describe. A constraint keeps its SQL beside its parts: the
// parts are compared, and the SQL is what is written, so that nothing is lost that Tenon has no words for.

export interface DatabaseSchema {
  /** The PostgreSQL schemas that exist, or that the entities name. */
  readonly schemas: readonly string[];
  readonly types: readonly DatabaseType[];
  readonly tables: readonly DatabaseTable[];
  readonly views: readonly DatabaseView[];
}

export interface QualifiedName {
  readonly name: string;
  /** Absent where the name alone finds the object. */
  readonly schema?: string;
}

export interface DatabaseTable extends QualifiedName {
  readonly columns: readonly DatabaseColumn[];
  /** The primary key and unique constraints too. */
  readonly indexes: readonly DatabaseIndex[];
  readonly checks: readonly DatabaseCheck[];
  readonly foreignKeys: readonly DatabaseForeignKey[];
  /** The statements that create its triggers. Read on SQLite, where a rebuild has to repeat them. */
  readonly triggers?: readonly string[];
  /** What follows the columns, such as WITHOUT ROWID or PARTITION BY. */
  readonly options?: string;
}

/** A view, or anything else that has rows and that Tenon never alters. */
export interface DatabaseView extends QualifiedName {
  readonly kind:
    | 'view'
    | 'materialized view'
    | 'partition'
    | 'foreign table'
    | 'virtual table'
    | 'part of an extension';
  readonly columns: readonly DatabaseColumn[];
  /** Present for a view. */
  readonly select?: string;
  /** What stands between its name and AS: PostgreSQL's WITH (…), or SQLite's list of columns. */
  readonly options?: string;
  readonly triggers?: readonly string[];
  /** Whether an entity defines it, so that a migration may drop it and make it again. */
  readonly isMapped?: boolean;
}

export interface DatabaseColumn {
  readonly name: string;
  /** As SQL. */
  readonly type: string;
  readonly reading: TypeReading;
  /** The enum or the domain that it has, or that the members of its array have. */
  readonly namedType?: QualifiedName;
  readonly nullable: boolean;
  /** As SQL. */
  readonly default?: string;
  readonly generated?: { readonly expression: string; readonly isStored: boolean };
  /** How the database numbers it. A serial column has a `default` too. */
  readonly counter?: 'identity' | 'always identity' | 'serial' | 'rowid' | 'autoincrement';
  /** The quoted name of a serial column's sequence. */
  readonly sequence?: string;
  /** As SQL, where it is not the type's own. */
  readonly collation?: string;
  /** SQLite's ON CONFLICT clause after NOT NULL. */
  readonly onNull?: string;
}

/** What Tenon would map a SQL type as. A domain reads as its base, and an enum as text. */
export interface TypeReading {
  readonly kind: TypeName;
  readonly options: TypeOptions;
  readonly isArray: boolean;
  /** False for a type that Tenon has no counterpart of, and reads as text. */
  readonly isKnown: boolean;
}

export interface DatabaseConstraint {
  readonly name: string;
  /** False where the name is Tenon's: generated for a mapping, or made up for a SQLite constraint that has none. */
  readonly isNamed: boolean;
  /** Its SQL after its name, or for an index after its table. */
  readonly clause: string;
  /** No mapping can describe it, so it is never a difference. */
  readonly isOpaque?: boolean;
}

export interface DatabaseIndex extends DatabaseConstraint {
  /** An exclusion constraint is a `unique` that is opaque. */
  readonly kind: 'primary key' | 'unique' | 'unique index' | 'index';
  readonly terms: readonly IndexTerm[];
  readonly where?: string;
  readonly nullsEqual: boolean;
  readonly isDeferred: boolean;
  /** What a failed CREATE INDEX CONCURRENTLY leaves. */
  readonly isInvalid?: boolean;
  /** In a mapping: it is there only for a foreign key. */
  readonly isImplied?: boolean;
}

export interface IndexTerm {
  readonly sql: string;
  /** Present where the term is just a column. */
  readonly column?: string;
  readonly descending: boolean;
}

export interface DatabaseCheck extends DatabaseConstraint {
  readonly condition: string;
}

export interface DatabaseForeignKey extends DatabaseConstraint {
  readonly columns: readonly string[];
  readonly target: QualifiedName;
  readonly targetColumns: readonly string[];
  /** In lower case, as in 'no action'. */
  readonly onDelete: string;
  readonly onUpdate: string;
  readonly isDeferred: boolean;
}

export type DatabaseType = DatabaseEnum | DatabaseDomain;

export interface DatabaseEnum extends QualifiedName {
  readonly kind: 'enum';
  readonly members: readonly string[];
}

export interface DatabaseDomain extends QualifiedName {
  readonly kind: 'domain';
  /** A column named `value`, which its checks read. */
  readonly base: DatabaseColumn;
  readonly checks: readonly DatabaseCheck[];
}

/** What the entities describe, with what they leave open. */
export interface MappedSchema extends DatabaseSchema {
  readonly tables: readonly MappedTable[];
  readonly views: readonly MappedView[];
}

export interface MappedTable extends DatabaseTable, Pick<MappedView, 'label'> {
  readonly columns: readonly MappedColumn[];
  /** Neither a link table nor a read-only entity can describe all of a table, so nothing in one is dropped. */
  readonly role: 'entity' | 'read-only' | 'link';
  readonly unmapped: readonly string[];
}

export interface MappedView extends DatabaseView {
  /** The entity or the relation, for messages. */
  readonly label: string;
}

export interface MappedColumn extends DatabaseColumn {
  readonly mapped: ColumnType;
  /** Whether `sqlType` gave its type. */
  readonly isPinned: boolean;
  /** Tenon never writes it, so the database may fill it as it likes. */
  readonly isReadOnly: boolean;
  /** Tenon always gives it a value, so a default makes no difference. */
  readonly isSupplied: boolean;
}
