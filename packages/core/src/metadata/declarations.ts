import type { TypeSpec } from '../types/column-type.js';
import type {
  ColumnSettings,
  Container,
  EmbeddedOptions,
  EntitySettings,
  LinkOptions,
  OneToOneOptions,
  PrimaryKeyOptions,
} from './options.js';

/** A class decorated with `@Entity`. Loading never calls its constructor, which may take anything. */
export type EntityClass<T extends object = object> = { readonly prototype: T; readonly name: string } & (abstract new (
  ...args: never[]
) => T);

type FilterCallback = (row: never, context: never) => unknown;

export interface EntityDeclaration extends EntitySettings {
  readonly filters?: Readonly<
    Record<string, FilterCallback | { readonly where: FilterCallback; readonly guardsWrites?: boolean }>
  >;
}

export interface CollectionDeclaration {
  readonly where?: RowCallback;
  readonly orderBy?: RowCallback;
  readonly readOnly?: boolean;
  readonly keyBy?: string;
  readonly container?: Container;
}

export interface ConstraintDeclarationOptions {
  readonly name?: string;
  readonly where?: RowCallback;
  readonly deferrable?: boolean;
  readonly nullsEqual?: boolean;
}

/** A callback over a row. The model only keeps it; whoever runs it knows what a row is. */
export type RowCallback = (row: never) => unknown;

export interface ColumnDeclaration {
  readonly role: 'column' | 'key' | 'version' | 'formula' | 'created at' | 'updated at' | 'deleted at';
  readonly type: TypeSpec | undefined;
  readonly options: ColumnSettings & PrimaryKeyOptions & { readonly default?: unknown };
  /** The default, where it was given as SQL. */
  readonly defaultSql?: string;
  /** What computes the value: in each select for a formula, and otherwise in the table. */
  readonly formula?: RowCallback;
}

export type RelationKind = 'many-to-one' | 'one-to-many' | 'one-to-one' | 'many-to-many';

export interface RelationDeclaration {
  readonly role: 'relation';
  readonly kind: RelationKind;
  readonly target: () => unknown;
  /** Picks the owning property on the target. The owning side has none. */
  readonly owner: RowCallback | undefined;
  readonly options: OneToOneOptions & LinkOptions & CollectionDeclaration;
}

export interface EmbeddedDeclaration {
  readonly role: 'embedded';
  readonly target: () => unknown;
  readonly options: EmbeddedOptions;
}

export type MemberDeclaration = ColumnDeclaration | RelationDeclaration | EmbeddedDeclaration;

export type HookName = 'beforeInsert' | 'beforeUpdate' | 'beforeRemove' | 'afterLoad';

export type FieldDeclaration = MemberDeclaration & {
  /** For a `#private` field: the only way to reach it. */
  readonly access?: { get(instance: object): unknown; set(instance: object, value: unknown): void };
  readonly property: string;
  /** The constructor that the compiler emitted as `design:type`, if it did. */
  readonly designType?: unknown;
};

export type ConstraintDeclaration =
  | { readonly role: 'unique' | 'index'; readonly pick: RowCallback; readonly options: ConstraintDeclarationOptions }
  | {
      readonly role: 'check';
      readonly condition: RowCallback | string;
      readonly options: ConstraintDeclarationOptions;
    };

/** What decorators recorded, unchecked. Checks wait for `connect`, which can then report them all. */
export interface Declarations {
  entity?: EntityDeclaration;
  readonly hooks: { readonly name: HookName; readonly method: string }[];
  readonly fields: FieldDeclaration[];
  readonly constraints: ConstraintDeclaration[];
  readonly problems: string[];
}

const recorded = new WeakMap<object, Declarations>();

/** `holder` is a class, or the metadata object that standard field decorators get in its place. */
export function recordFor(holder: object): Declarations {
  let declarations = recorded.get(holder);
  if (!declarations) {
    declarations = { fields: [], constraints: [], hooks: [], problems: [] };
    recorded.set(holder, declarations);
  }
  return declarations;
}

export function isEntityClass(value: unknown): value is EntityClass {
  return typeof value === 'function' && recorded.get(value)?.entity !== undefined;
}

/** The nearest class above that is an entity. */
export function entityAbove(entityClass: object): EntityClass | undefined {
  const base = Object.getPrototypeOf(entityClass);
  return isEntityClass(base) || !base ? (base ?? undefined) : entityAbove(base);
}

/**
 * A class's declarations, with those that its base classes lend, up to but without `above`. A subclass's field
 * replaces its base's.
 */
export function declarationsOf(entityClass: object, above?: object): Declarations {
  const base = Object.getPrototypeOf(entityClass);
  const lent = typeof base === 'function' && base !== above ? declarationsOf(base, above) : undefined;
  const metadata = Object.getOwnPropertyDescriptor(entityClass, Symbol.metadata)?.value;
  const own = [recorded.get(metadata), recorded.get(entityClass)].filter((part) => part !== undefined);
  const fields = own.flatMap((part) => part.fields);
  const kept = lent?.fields.filter((field) => !fields.some(({ property }) => property === field.property));
  return {
    entity: recorded.get(entityClass)?.entity,
    fields: [...(kept ?? []), ...fields],
    constraints: [lent, ...own].flatMap((part) => part?.constraints ?? []),
    hooks: [lent, ...own].flatMap((part) => part?.hooks ?? []),
    problems: [lent, ...own].flatMap((part) => part?.problems ?? []),
  };
}

export function isKeyPart(field: FieldDeclaration): boolean {
  return field.role === 'key' || ((field.role === 'relation' || field.role === 'embedded') && !!field.options.primary);
}
