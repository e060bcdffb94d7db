import { LruCache } from '../../driver/lru-cache.js';
import { badOptions } from '../../errors/bad-options.js';
import { QueryError } from '../../errors/errors.js';
import type { ColumnModel, EntityModel, TableModel } from '../../metadata/model.js';
import { childrenOf, nodesBehind } from '../../sql/inspect.js';
import type { Shape } from '../shape.js';
import { checkIdentifier } from '../terms/sql-tag.js';
import { currentBuild } from './build-context.js';

const otherTables = new WeakMap<EntityModel, LruCache<string, TableModel>>();

/** The entity's columns under another table name. It is kept, since drivers remember what they checked of a column. */
export function otherTable(
  entity: EntityModel,
  options: { readonly table?: unknown; readonly schema?: unknown },
): TableModel {
  const [problem] = badOptions(options, { table: 'any', schema: 'any' });
  if (problem) throw new QueryError(problem);
  const name = checkIdentifier('table' in options ? options.table : entity.table.name);
  const schema = 'schema' in options ? checkIdentifier(options.schema) : entity.table.schema;
  if (name === entity.table.name && schema === entity.table.schema) return entity.table;
  if (entity.table.parts.length > 0)
    throw new QueryError(`${entity.name} is spread over the tables of its hierarchy, so no one table has its shape.`);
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

/** Whether any entity among the results may come from another table. One that only a filter reads does not count. */
export function yieldsOtherTable(shape: Shape): boolean {
  if (shape.kind === 'value') return false;
  if (shape.kind === 'list') return yieldsOtherTable(shape.item);
  if (shape.kind === 'object') return [...shape.members.values()].some(yieldsOtherTable);
  const { table } = shape.entity;
  // A set visits what is added to it, and each node once, which ends the walk through a recursive query.
  const origins = new Set([shape.nodes[(table.key[0] ?? table.columns[0]).index]]);
  for (const node of origins) {
    if (node.kind === 'column' && 'table' in node.source && node.source.table !== table) return true;
    for (const origin of node.kind === 'output' ? nodesBehind(node) : childrenOf(node)) origins.add(origin);
  }
  return false;
}
