import type { RelationHabits } from '../errors/habits.js';
import type { EntityClass, RelationKind, RowCallback } from '../metadata/declarations.js';
import type { Container, LinkOptions, ManyToOneOptions, OneToOneOptions, RemovalOptions } from '../metadata/options.js';
import type { Order, Row } from '../query/rows/row-types.js';
import type { ConditionLike } from '../query/terms/expression.js';
import { watchEarlyTarget } from './early-target.js';
import { type FieldDecorator, fieldDecorator } from './record.js';

/**
 * Just `T`. As a property's type it keeps the compiler from emitting a reference to the class,
 * which would fail between ES modules that import each other.
 */
export type Relation<T> = T;

/** Picks the relation on the other side, as in `(book) => book.author`, or the columns of its foreign key. */
type OtherSide<T> = (target: T) => unknown;

/** What every to-many relation takes: which members it has, in what order, and what holds them. */
export interface CollectionOptions<T = object> extends RelationHabits {
  /** Only the members that pass are loaded, or seen by a query. The others are left alone. */
  readonly where?: (member: Row<T>) => ConditionLike;
  /** The order in which members are loaded. Unless given, that of their keys. */
  readonly orderBy?: (member: Row<T>) => Order;
  /** Adding or removing a member is an error. */
  readonly readOnly?: boolean;
  /** Holds the members in a Map, by this property. */
  readonly keyBy?: keyof T & string;
  /** Holds the members in an iterable object of your own. */
  readonly container?: NoInfer<Container<Iterable<T>, T>>;
}

/** What `@OneToMany` takes. The foreign key's own options belong on the `@ManyToOne`. */
export interface OneToManyOptions<T = object> extends RemovalOptions, CollectionOptions<T> {}

/** What the side of a `@ManyToMany` that defines the link table takes. */
export interface ManyToManyOptions<T = object> extends LinkOptions, CollectionOptions<T> {}

/** The type of a property that holds a collection with these options. */
type Held<T, Options> = Options extends { readonly keyBy: string }
  ? ReadonlyMap<unknown, T>
  : Options extends { readonly container: object }
    ? Iterable<T>
    : readonly T[];

/** A reference to one entity, through a foreign key in this table. */
export function ManyToOne<T extends object>(
  target: () => EntityClass<T>,
  options?: ManyToOneOptions,
): FieldDecorator<T> {
  return relation('many-to-one', target, options);
}

/** The entities whose `@ManyToOne`, or whose foreign key column, points here. */
export function OneToMany<T extends object, Options extends OneToManyOptions<T> = OneToManyOptions<T>>(
  target: () => EntityClass<T>,
  owner: OtherSide<T>,
  options?: Options & OneToManyOptions<T>,
): FieldDecorator<Held<T, Options>> {
  return relation('one-to-many', target, owner, options);
}

/** The side of a one-to-one that holds the foreign key, which is unique. */
export function OneToOne<T extends object>(target: () => EntityClass<T>, options?: OneToOneOptions): FieldDecorator<T>;
/** The other side of a one-to-one. It is null where no row points here. */
export function OneToOne<T extends object>(
  target: () => EntityClass<T>,
  owner: OtherSide<T>,
  options?: RemovalOptions,
): FieldDecorator<T>;
export function OneToOne(target: () => unknown, first?: object, second?: object): FieldDecorator {
  return relation('one-to-one', target, first, second);
}

/** The other side of a many-to-many. */
export function ManyToMany<T extends object, Options extends CollectionOptions<T> = CollectionOptions<T>>(
  target: () => EntityClass<T>,
  owner: OtherSide<T>,
  options?: Options & CollectionOptions<T>,
): FieldDecorator<Held<T, Options>>;
/** The side of a many-to-many that defines the link table. */
export function ManyToMany<T extends object, Options extends ManyToManyOptions<T> = ManyToManyOptions<T>>(
  target: () => EntityClass<T>,
  options?: Options & ManyToManyOptions<T>,
): FieldDecorator<Held<T, Options>>;
export function ManyToMany(target: () => unknown, first?: object, second?: object): FieldDecorator {
  return relation('many-to-many', target, first, second);
}

function relation<T>(kind: RelationKind, target: () => unknown, first?: object, second?: object): FieldDecorator<T> {
  const owner = typeof first === 'function' ? (first as RowCallback) : undefined;
  const options = (owner ? second : first) ?? {};
  const decorate = fieldDecorator<unknown>({ role: 'relation', kind, target, owner, options });
  const stopWatching = watchEarlyTarget(target);
  return (holder, property) => {
    stopWatching();
    decorate(holder, property as string);
  };
}
