import type { Orm } from 'tenon-orm';
import { internalsOf, plainStatement, type TableModel } from 'tenon-orm/driver';
import { schemaStatements } from './ddl.js';
import { absentTypes } from './named-types.js';

/**
 * Creates the types, tables, constraints, indexes and views of the entities, in one transaction. A table that
 * exists is left exactly as it is, so this suits examples and tests, and never alters a schema.
 */
export async function createSchema(orm: Orm): Promise<void> {
  const { model, database } = internalsOf(orm);
  const { dialect } = database;
  const transaction = await database.begin();
  const run = (sql: string): Promise<readonly object[]> => transaction.execute(plainStatement(sql));
  try {
    if (dialect.schema.lock) await run(dialect.schema.lock);
    const absent: TableModel[] = [];
    for (const table of model.tables) {
      if ((await run(dialect.schema.findTable(table))).length === 0) absent.push(table);
    }
    const types = await absentTypes(absent, dialect, run);
    for (const sql of schemaStatements(absent, types, dialect)) await run(sql);
  } catch (error) {
    await transaction.rollback().catch(() => {});
    throw error;
  }
  await transaction.commit();
}
