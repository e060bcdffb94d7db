import type {
  EntityClass,
  ManyToManyOptions,
  ManyToOneOptions,
  OneToManyOptions,
  OneToOneOptions,
  RelationKind,
  RowCallback,
} from '../metadata/declarations.js';
import { type FieldDecorator, fieldDecorator } from './record.js';

/**
 * Just `T`. As a property's type it keeps the compiler from emitting a reference to the class,
 * which would fail between ES modules that import each other.
 */
export type Relation<T> = T;

/** Picks the property on the other side, as in `(book) => book.author`. */
type OtherSide<T> = (target: T) => unknown;

/** A reference to one entity, through a foreign key in this table. */
export function ManyToOne<T extends object>(
  target: () => EntityClass<T>,
  options?: ManyToOneOptions,
): FieldDecorator<T> {
  return relation('many-to-one', target, options);
}

/** The entities whose `@ManyToOne` points here. */
export function OneToMany<T extends object>(
  target: () => EntityClass<T>,
  owner: OtherSide<T>,
  options?: OneToManyOptions,
): FieldDecorator<readonly T[]> {
  return relation('one-to-many', target, owner, options);
}

/** The side of a one-to-one that holds the foreign key, which is unique. */
export function OneToOne<T extends object>(target: () => EntityClass<T>, options?: OneToOneOptions): FieldDecorator<T>;
/** The other side of a one-to-one. It is null where no row points here. */
export function OneToOne<T extends object>(
  target: () => EntityClass<T>,
  owner: OtherSide<T>,
  options?: OneToManyOptions,
): FieldDecorator<T>;
export function OneToOne(target: () => unknown, first?: object, second?: object): FieldDecorator {
  return relation('one-to-one', target, first, second);
}

/** The side of a many-to-many that defines the link table. */
export function ManyToMany<T extends object>(
  target: () => EntityClass<T>,
  options?: ManyToManyOptions,
): FieldDecorator<readonly T[]>;
/** The other side of a many-to-many. */
export function ManyToMany<T extends object>(
  target: () => EntityClass<T>,
  owner: OtherSide<T>,
): FieldDecorator<readonly T[]>;
export function ManyToMany(target: () => unknown, first?: object, second?: object): FieldDecorator {
  return relation('many-to-many', target, first, second);
}

function relation<T>(kind: RelationKind, target: () => unknown, first?: object, second?: object): FieldDecorator<T> {
  const owner = typeof first === 'function' ? (first as RowCallback) : undefined;
  return fieldDecorator({ role: 'relation', kind, target, owner, options: (owner ? second : first) ?? {} });
}
