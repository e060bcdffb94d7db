import type { EntityDeclaration } from '../metadata/declarations.js';
import type { EntitySettings } from '../metadata/options.js';
import type { Row } from '../query/rows/row-types.js';
import type { ConditionLike } from '../query/terms/expression.js';
import type { SessionContext } from '../query/visibility.js';
import { classDecorator, type EntityDecorator } from './record.js';

/** A row whose entity a decorator was not told. */
// biome-ignore lint/suspicious/noExplicitAny: a decorator cannot infer its class, and `connect` checks the callback
export type AnyRow = any;

type RowFor<T> = unknown extends T ? AnyRow : Row<T>;

type FilterCallback<T> = (row: RowFor<T>, context: SessionContext) => ConditionLike;

/** What `@Entity` takes in place of a table's name. `T` is the class, for its filters and its factory. */
export interface EntityOptions<T = unknown> extends EntitySettings<unknown extends T ? object : T> {
  /**
   * Conditions that hold in every read and bulk write, by name. One that takes the context also guards writes:
   * a flush refuses a row that does not pass it. `guardsWrites` overrides that.
   */
  readonly filters?: Readonly<
    Record<string, FilterCallback<T> | { readonly where: FilterCallback<T>; readonly guardsWrites?: boolean }>
  >;
}

/** What `@Index` takes. `where` makes a partial index. */
export interface IndexOptions<T = unknown> {
  /** Its name in the database. Unless given, one made from the table's and the columns'. */
  readonly name?: string;
  /** Covers only the rows that pass. */
  readonly where?: (row: RowFor<T>) => ConditionLike;
}

/** What `@Unique` takes. With `where`, rows that do not pass may repeat a value. */
export interface UniqueOptions<T = unknown> extends IndexOptions<T> {
  /** Checks the rule at COMMIT, so that rows can swap values. SQLite cannot, and checks at once. */
  readonly deferrable?: boolean;
  /** Counts a null as equal to another, which SQL does not. */
  readonly nullsEqual?: boolean;
}

/**
 * Maps a class to a table. Without a name, the naming strategy derives one from the class's. Write `@Entity<Book>`
 * to have the callbacks of its filters checked by the compiler.
 */
export function Entity<T = unknown>(table?: string | EntityOptions<T>): EntityDecorator {
  return classDecorator('@Entity goes on the class. For a property, use @Column or a relation.', (record) => {
    record.entity = typeof table === 'string' ? { table } : ({ ...table } as EntityDeclaration);
  });
}

/**
 * No two rows may agree in all of these properties or expressions, such as `(u) => u.email.lower()`. A commit
 * orders its writes so that a value can pass from one row to another.
 */
export function Unique<T>(pick: (row: Row<T>) => unknown, options: UniqueOptions<T> = {}): EntityDecorator<T> {
  return classDecorator(
    '@Unique goes on the class, as in @Unique((row) => [row.a, row.b]). For one column, give @Column { unique: true }.',
    ({ constraints }) => constraints.unshift({ role: 'unique', pick, options }),
  );
}

/** An index over these properties or expressions, in their order. Foreign keys get one without asking. */
export function Index<T>(pick: (row: Row<T>) => unknown, options: IndexOptions<T> = {}): EntityDecorator<T> {
  return classDecorator(
    '@Index goes on the class, as in @Index((row) => [row.a, row.b]). For one column, give @Column { index: true }.',
    ({ constraints }) => constraints.unshift({ role: 'index', pick, options }),
  );
}

/** A condition that the database demands of each row, as a callback or as SQL. A null result passes. */
export function Check<T>(
  condition: ((row: Row<T>) => ConditionLike) | string,
  options: Pick<IndexOptions, 'name'> = {},
): EntityDecorator<T> {
  return classDecorator(
    '@Check goes on the class, as in @Check((row) => row.price.gte(0)). Move it there.',
    ({ constraints }) => constraints.unshift({ role: 'check', condition, options }),
  );
}
