import type { TypeOptions, TypeSpec } from '../types/column-type.js';

/** A class decorated with `@Entity`. Tenon never calls its constructor, which may take anything. */
export type EntityClass<T extends object = object> = { readonly prototype: T; readonly name: string } & (abstract new (
  ...args: never[]
) => T);

/** What the database does to a row when the row that it refers to is deleted. */
export type OnDelete = 'no action' | 'restrict' | 'cascade' | 'set null';

export interface EntityOptions<T = object> {
  readonly table?: string;
  /** The PostgreSQL schema of the table. */
  readonly schema?: string;
  /** Makes the blank instance that a row is loaded into. Classes with `#private` fields need one. */
  readonly create?: () => T;
}

export interface ColumnSettings extends TypeOptions {
  /** The column's name, where the naming strategy would give another. */
  readonly name?: string;
  readonly nullable?: boolean;
  readonly unique?: boolean;
  readonly index?: boolean;
  /** Makes the column a foreign key to this entity, where no relation maps it. */
  readonly references?: () => EntityClass;
  /** With `references`: what the database does when that row is deleted. */
  readonly onDelete?: OnDelete;
}

export interface KeySettings extends TypeOptions {
  readonly name?: string;
  /** Whether a key left undefined is generated. By default, only a lone integer, bigint or UUID key is. */
  readonly generated?: boolean;
}

export interface ManyToOneOptions {
  /** The foreign key's column, or its columns in the order of the target's key. */
  readonly column?: string | readonly string[];
  readonly nullable?: boolean;
  readonly onDelete?: OnDelete;
  /** Checks the foreign key at COMMIT, so that rows can form a cycle with no nullable column. */
  readonly deferrable?: boolean;
}

export interface OneToManyOptions {
  /** Removing this entity removes the related ones, loaded or not. */
  readonly cascadeRemove?: boolean;
  /** As `cascadeRemove`, and an entity that leaves the relation for no other is removed too. */
  readonly orphanRemoval?: boolean;
}

export interface OneToOneOptions extends ManyToOneOptions, OneToManyOptions {}

export interface ManyToManyOptions {
  /** The link table. */
  readonly table?: string;
  /** The link table's column, or columns, for this entity's key. */
  readonly column?: string | readonly string[];
  /** The link table's column, or columns, for the target's key. */
  readonly targetColumn?: string | readonly string[];
}

export interface IndexOptions {
  readonly name?: string;
}

export interface UniqueOptions extends IndexOptions {
  /** Checks the rule at COMMIT, so that rows can swap values. SQLite cannot, and checks at once. */
  readonly deferrable?: boolean;
}

/** A callback over a row. The model only keeps it; whoever runs it knows what a row is. */
export type RowCallback = (row: never) => unknown;

export interface ColumnDeclaration {
  readonly role: 'column' | 'key' | 'version';
  readonly type: TypeSpec | undefined;
  readonly options: ColumnSettings & KeySettings & { readonly default?: unknown };
  /** The default, where it was given as SQL. */
  readonly defaultSql?: string;
}

export type RelationKind = 'many-to-one' | 'one-to-many' | 'one-to-one' | 'many-to-many';

export interface RelationDeclaration {
  readonly role: 'relation';
  readonly kind: RelationKind;
  readonly target: () => unknown;
  /** Picks the owning property on the target. The owning side has none. */
  readonly owner: RowCallback | undefined;
  readonly options: OneToOneOptions & ManyToManyOptions;
}

export type FieldDeclaration = (ColumnDeclaration | RelationDeclaration) & {
  readonly property: string;
  /** The constructor that the compiler emitted as `design:type`, if it did. */
  readonly designType?: unknown;
};

export type ConstraintDeclaration =
  | { readonly role: 'unique' | 'index'; readonly pick: RowCallback; readonly options: UniqueOptions }
  | { readonly role: 'check'; readonly condition: RowCallback | string; readonly options: IndexOptions };

/** What decorators recorded, unchecked. Checks wait for `connect`, which can then report them all. */
export interface Declarations {
  entity?: EntityOptions;
  readonly fields: FieldDeclaration[];
  readonly constraints: ConstraintDeclaration[];
  readonly problems: string[];
}

const recorded = new WeakMap<object, Declarations>();

/** `holder` is a class, or the metadata object that standard field decorators get in its place. */
export function recordFor(holder: object): Declarations {
  let declarations = recorded.get(holder);
  if (!declarations) {
    declarations = { fields: [], constraints: [], problems: [] };
    recorded.set(holder, declarations);
  }
  return declarations;
}

export function isEntityClass(value: unknown): value is EntityClass {
  return typeof value === 'function' && recorded.get(value)?.entity !== undefined;
}

/** A class's declarations, with those that its base classes lend. A subclass's field replaces its base's. */
export function declarationsOf(entityClass: object): Declarations {
  const base = Object.getPrototypeOf(entityClass);
  const lent = typeof base === 'function' ? declarationsOf(base) : undefined;
  const metadata = Object.getOwnPropertyDescriptor(entityClass, Symbol.metadata)?.value;
  const own = [recorded.get(metadata), recorded.get(entityClass)].filter((part) => part !== undefined);
  const fields = own.flatMap((part) => part.fields);
  const kept = lent?.fields.filter((field) => !fields.some(({ property }) => property === field.property));
  return {
    entity: recorded.get(entityClass)?.entity,
    fields: [...(kept ?? []), ...fields],
    constraints: [lent, ...own].flatMap((part) => part?.constraints ?? []),
    problems: [lent, ...own].flatMap((part) => part?.problems ?? []),
  };
}
