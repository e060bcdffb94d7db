import type { Orm } from 'tenon-orm';
import { internalsOf, plainStatement, type TableModel } from 'tenon-orm/driver';
import { schemaStatements } from './ddl.js';

/**
 * Creates the tables, constraints and indexes of the entities, in one transaction. A table that
 * exists is left exactly as it is, so this suits examples and tests, and never alters a schema.
 */
export async function createSchema(orm: Orm): Promise<void> {
  const { model, database } = internalsOf(orm);
  const { dialect } = database;
  const transaction = await database.begin();
  try {
    if (dialect.schema.lock) await transaction.execute(plainStatement(dialect.schema.lock));
    const absent: TableModel[] = [];
    for (const table of model.tables) {
      const found = await transaction.execute(plainStatement(dialect.schema.findTable(table)));
      if (found.length === 0) absent.push(table);
    }
    for (const sql of schemaStatements(absent, dialect)) await transaction.execute(plainStatement(sql));
  } catch (error) {
    await transaction.rollback().catch(() => {});
    throw error;
  }
  await transaction.commit();
}
