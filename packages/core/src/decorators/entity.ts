import { type EntityOptions, type IndexOptions, recordFor, type UniqueOptions } from '../metadata/declarations.js';
import type { Row } from '../query/rows/row-types.js';
import type { ConditionLike } from '../query/terms/expression.js';
import type { EntityDecorator } from './record.js';

/** Maps a class to a table. Without a name, the naming strategy derives one from the class's. */
export function Entity(table?: string | EntityOptions): EntityDecorator {
  return (target) => {
    recordFor(target).entity = typeof table === 'string' ? { table } : { ...table };
  };
}

/**
 * No two rows may agree in all of these properties. A commit orders its writes so that a value can
 * pass from one row to another.
 */
export function Unique<T>(pick: (row: Row<T>) => unknown, options: UniqueOptions = {}): EntityDecorator<T> {
  return (target) => void recordFor(target).constraints.unshift({ role: 'unique', pick, options });
}

/** An index over these properties, in their order. Foreign keys get one without asking. */
export function Index<T>(pick: (row: Row<T>) => unknown, options: IndexOptions = {}): EntityDecorator<T> {
  return (target) => void recordFor(target).constraints.unshift({ role: 'index', pick, options });
}

/** A condition that the database demands of each row, as a callback or as SQL. A null result passes. */
export function Check<T>(
  condition: ((row: Row<T>) => ConditionLike) | string,
  options: IndexOptions = {},
): EntityDecorator<T> {
  return (target) => void recordFor(target).constraints.unshift({ role: 'check', condition, options });
}
