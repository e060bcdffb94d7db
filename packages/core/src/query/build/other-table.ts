import { LruCache } from '../../driver/lru-cache.js';
import { QueryError } from '../../errors/errors.js';
import { unknownOptions } from '../../errors/wording.js';
import type { ColumnModel, EntityModel, TableModel } from '../../metadata/model.js';
import { checkIdentifier } from '../terms/sql-tag.js';
import { currentBuild } from './build-context.js';

const otherTables = new WeakMap<EntityModel, LruCache<string, TableModel>>();

/** A table with the entity's columns under another name. It is kept, since drivers remember what they checked of a column. */
export function otherTable(
  entity: EntityModel,
  options: { readonly table?: unknown; readonly schema?: unknown },
): TableModel {
  const [problem] = unknownOptions(options, ['table', 'schema']);
  if (problem) throw new QueryError(problem);
  const name = checkIdentifier('table' in options ? options.table : entity.table.name);
  const schema = 'schema' in options ? checkIdentifier(options.schema) : entity.table.schema;
  if (name === entity.table.name && schema === entity.table.schema) return entity.table;
  // PostgreSQL would cut a longer name short, and perhaps read another table.
  if ([name, schema ?? ''].some((given) => Buffer.byteLength(given) > 63))
    throw new QueryError('The name of a table or a schema has at most 63 bytes.');
  currentBuild().hasOtherTable = true;

  const known = otherTables.get(entity) ?? new LruCache<string, TableModel>(100);
  otherTables.set(entity, known);
  const key = JSON.stringify([schema, name]);
  let table = known.get(key);
  if (!table) {
    const columns: ColumnModel[] = [];
    table = { ...entity.table, name, schema, columns, key: [] };
    for (const column of entity.table.columns) columns.push({ ...column, table });
    (table.key as ColumnModel[]).push(...entity.table.key.map(({ index }) => columns[index]));
    known.set(key, table);
  }
  return table;
}
