import type { Orm } from 'tenon-orm';
import type { TableModel } from 'tenon-orm/driver';
import { internalsOf } from 'tenon-orm/internal';
import { withFreeNames } from './diff/free-names.js';
import { checkTypeNames } from './diff/reconcile-types.js';
import { engineOf } from './engines.js';
import { schemasNamedBy } from './introspect.js';
import { describeEntities } from './model/describe-entities.js';
import { byName, quoteName } from './model/names.js';
import { senderOn } from './send.js';

/**
 * Creates the types, tables, constraints, indexes and views of the entities, in one transaction. A table that
 * exists is left exactly as it is, so this suits examples and tests, and never alters a schema.
 */
export async function createSchema(orm: Orm): Promise<void> {
  const { model, database } = internalsOf(orm);
  const { dialect } = database;
  const engine = engineOf(dialect);
  const transaction = await database.begin();
  const send = senderOn(transaction);
  try {
    if (dialect.schema.lock) await send(dialect.schema.lock);
    const found = await engine.introspect(send, schemasNamedBy(model));
    const present = byName([...found.tables, ...found.views]);
    const isAbsent = (table: TableModel): boolean => !present.has(quoteName(found.spelling.table(table)));
    const absent = model.tables.filter(isAbsent);
    const wanted = describeEntities(absent, dialect, found.spelling);
    checkTypeNames(found, absent);
    const types = byName(found.types);
    const nothing = { schemas: found.schemas, types: [], tables: [], views: [] };
    const schemas = [...new Set([...found.schemas, ...wanted.schemas])];
    const tables = withFreeNames(found, { ...found, tables: [...found.tables, ...wanted.tables] }).tables.slice(
      found.tables.length,
    );
    const additions = { ...wanted, schemas, tables, types: wanted.types.filter((type) => !types.has(quoteName(type))) };
    for (const { sql } of engine.alter(nothing, additions)) await send(sql);
  } catch (error) {
    await transaction.rollback().catch(() => {});
    throw error;
  }
  await transaction.commit();
}
