import type { ColumnType, Orm } from 'tenon-orm';
import { internalsOf, type Model } from 'tenon-orm/internal';
import { engineOf } from './engines.js';
import { checkOptions } from './migrations/options.js';
import { HISTORY_TABLE } from './model/names.js';
import type { DatabaseColumn, DatabaseSchema } from './model/schema.js';
import { rolledBack } from './send.js';

/** How far `introspect` looks. SQLite has nothing beyond its one file. */
export interface IntrospectOptions {
  /** PostgreSQL schemas to read beside those on the search path, and those that the entities name. */
  readonly schemas?: readonly string[];
}

/** Reads the tables, views and types that the database has, apart from the history of migrations. */
export async function introspect(orm: Orm, options: IntrospectOptions = {}): Promise<DatabaseSchema> {
  checkOptions('introspect', options, { schemas: 'array' });
  const { model, database } = internalsOf(orm);
  const engine = engineOf(database.dialect);
  const others = [...schemasNamedBy(model), ...(options.schemas ?? [])];
  return rolledBack(database, engine.readingMode, async (send) => {
    const { schemas, types, tables, views } = await engine.introspect(send, others);
    return { schemas, types, tables: tables.filter(({ name }) => name !== HISTORY_TABLE), views };
  });
}

/** Whether a column that `introspect` read serves for this type as it is declared, with no `sqlType`. */
export function holdsType(orm: Orm, column: DatabaseColumn, type: ColumnType): boolean {
  const { dialect } = internalsOf(orm).database;
  return engineOf(dialect).holds(column, type, dialect);
}

export function schemasNamedBy({ tables }: Model): string[] {
  const named = tables.flatMap((table) => [table, ...table.columns.flatMap(({ namedType }) => namedType ?? [])]);
  return [...new Set(named.flatMap(({ schema }) => schema ?? []))];
}
