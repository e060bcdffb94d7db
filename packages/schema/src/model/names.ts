import { quote } from 'tenon-orm/driver';
import { type EngineName, lowerAscii, namesIn } from '../sql/tokens.js';
import type { DatabaseCheck, DatabaseForeignKey, DatabaseIndex, DatabaseTable, QualifiedName } from './schema.js';

export const HISTORY_TABLE = 'tenon_migrations';

/** The name as SQL, which serves as its key too. */
export function quoteName({ schema, name }: QualifiedName): string {
  return schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
}

export function quoteList(names: readonly string[]): string {
  return names.map(quote).join(', ');
}

/** The name as people write it, in messages and flags. */
export function plainName({ schema, name }: QualifiedName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

export function byName<T extends QualifiedName>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [quoteName(item), item]));
}

export function columnOf<T extends Pick<DatabaseTable, 'columns'>>(
  table: T,
  name: string,
): T['columns'][number] | undefined {
  return table.columns.find((column) => column.name === name);
}

export function primaryKeyOf({ indexes }: DatabaseTable): DatabaseIndex | undefined {
  return indexes.find(({ kind }) => kind === 'primary key');
}

/** Whether the SQL may use one of the names. */
export function mentions(sql: string, names: readonly string[], engine: EngineName): boolean {
  if (names.length === 0) return false;
  const used = namesIn(sql, engine);
  return names.some((name) => used.has(lowerAscii(name)));
}

/** Whether a constraint or an index reads one of these columns of its table. */
export function reads(
  constraint: DatabaseIndex | DatabaseCheck | DatabaseForeignKey,
  columns: readonly string[],
  engine: EngineName,
): boolean {
  if ('columns' in constraint) return constraint.columns.some((column) => columns.includes(column));
  if ('condition' in constraint) return mentions(constraint.condition, columns, engine);
  const { terms, where = '', clause, isOpaque } = constraint;
  return mentions(isOpaque ? clause : `${terms.map(({ sql }) => sql)} ${where}`, columns, engine);
}

export function isSameList<T>(a: readonly T[] | undefined, b: readonly T[]): boolean {
  return a?.length === b.length && a.every((item, i) => item === b[i]);
}
