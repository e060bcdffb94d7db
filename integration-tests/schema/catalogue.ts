import type { TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';

/** The columns of each index that a table has, those of constraints too, as in `author_id,title`. */
export async function indexesOf(engine: Engine, db: TestDatabase, table: string): Promise<string[]> {
  const sql = engine.pick({
    sqlite: `select group_concat(c.name, ',' order by c.seqno) from pragma_index_list(?) as i, pragma_index_info(i.name) as c group by i.name`,
    postgres: `select string_agg(attname, ',' order by k.n) from pg_index, unnest(indkey) with ordinality as k (number, n), pg_attribute
      where indrelid = to_regclass(?) and attrelid = indrelid and attnum = k.number group by indexrelid`,
  });
  return ((await db.column(sql, table)) as string[]).sort();
}

/** The names of all indexes and constraints. */
export async function namesIn(engine: Engine, db: TestDatabase): Promise<string[]> {
  if (engine.name === 'sqlite') {
    const ddl = (await db.column('select sql from sqlite_schema')).join();
    return [...ddl.matchAll(/(?:constraint|index) "(.+?)"/gi)].map(([, name]) => name).sort();
  }
  const names = await db.column(
    `select conname from pg_constraint where connamespace = current_schema()::regnamespace and contype <> 'n'
      union select indexname from pg_indexes where schemaname = current_schema()`,
  );
  return (names as string[]).sort();
}
