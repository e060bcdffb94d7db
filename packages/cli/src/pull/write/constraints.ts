import { isSameList } from 'tenon-orm/internal/schema';
import type { DatabaseCheck, DatabaseColumn, DatabaseIndex, IndexTerm } from 'tenon-orm/schema';
import { isSameRule } from '../plan/references.js';
import { columnsNamed, isUnique, labelOf, plainColumns, startsWith } from '../read/sources.js';
import { foldingIn, nullTestIn } from '../read/sql-text.js';
import { type EntityFile, parameterFor } from './entity-file.js';
import { call, literal, type Options, oneOrMany, template } from './source-text.js';

interface Constraints {
  readonly decorators: string[];
  /** What columns declare by themselves. */
  readonly indexing: Map<DatabaseColumn, Options>;
  /** The names of those that the mapping has no words for. */
  readonly unmapped: string[];
}

export function writeConstraints(file: EntityFile): Constraints {
  const written: Constraints = { decorators: [], indexing: new Map(), unmapped: [] };
  // Migrations drop nothing of a read-only entity's table, and nothing that is opaque.
  if (file.isReadOnly) return written;
  const { indexes, checks, foreignKeys } = file.entity;
  for (const index of indexes) if (index.kind !== 'primary key' && !index.isOpaque) addIndex(file, index, written);
  for (const [i, check] of checks.filter(({ isOpaque }) => !isOpaque).entries())
    written.decorators.push(writeCheck(file, check, i + 1));
  for (const key of foreignKeys)
    if (!file.toOnes.some(({ constraint }) => isSameRule(constraint, key))) written.unmapped.push(key.name);
  return written;
}

function addIndex(file: EntityFile, index: DatabaseIndex, { decorators, indexing, unmapped }: Constraints): void {
  const { entity, className, plan } = file;
  const columns = plainColumns(entity, index);
  if (columns && isImplied(file, index, columns)) return;
  const isNameless = columns !== undefined && needsNoName(file, index, columns);
  const [first] = columns ?? [];
  if (isNameless && columns.length === 1 && !file.holderOf(first) && !entity.key.includes(first)) {
    indexing.set(first, isUnique(index) ? { unique: true } : { index: true });
    return;
  }

  const row = parameterFor(className);
  const terms = index.terms.map((term) => writeTerm(file, term, columns !== undefined));
  const isRepeated = new Set(index.terms.map(({ sql }) => sql)).size < terms.length;
  if (index.isInvalid || isRepeated || terms.includes(undefined) || (index.isDeferred && !columns)) {
    unmapped.push(index.name);
    if (isUnique(index))
      plan.warn(
        `${labelOf(entity)}: The unique rule ${labelOf({ name: index.name })} is left unmapped, so a commit does not order its writes by it.`,
      );
    return;
  }
  const hasName = !isNameless && index.isNamed && plan.constraintNames.takeForIndex(entity, index.name);
  const pick = `(${row}) => ${oneOrMany([...new Set(terms)].map((term) => `${row}.${term}`))}`;
  decorators.push(
    call(`@${file.use(isUnique(index) ? 'Unique' : 'Index')}<${className}>`, [pick], {
      name: hasName ? literal(index.name) : undefined,
      where: index.where === undefined ? undefined : writeWhere(file, index.where),
      nullsEqual: (isUnique(index) && index.nullsEqual) || undefined,
      deferrable: index.isDeferred || undefined,
    }),
  );
}

/** Whether the key or a relation brings this index with it. */
function isImplied(file: EntityFile, index: DatabaseIndex, columns: readonly DatabaseColumn[]): boolean {
  const { entity, toOnes } = file;
  if (isUnique(index) && isSameList(entity.key, columns)) return true;
  if (!toOnes.some((relation) => isSameList(relation.columns, columns))) return false;
  if (isUnique(index)) return needsNoName(file, index, columns);
  const others = entity.indexes.filter((other) => other !== index).map((other) => plainColumns(entity, other) ?? []);
  return ![entity.key, ...others].some((other) => startsWith(other, columns));
}

/** Whether it is the only index on its columns, with no options, and with the name that Tenon would give it. */
function needsNoName({ entity }: EntityFile, index: DatabaseIndex, columns: readonly DatabaseColumn[]): boolean {
  const usual = [entity.name, ...columns.map(({ name }) => name), isUnique(index) ? 'key' : 'idx'].join('_');
  const hasTwin = entity.indexes.some((other) => other !== index && isSameList(plainColumns(entity, other), columns));
  return !hasTwin && !index.isDeferred && (!index.isNamed || index.name === usual);
}

/** What follows the row, as in `email.lower()`. */
function writeTerm(
  file: EntityFile,
  { sql, column: name, descending }: IndexTerm,
  isPlain: boolean,
): string | undefined {
  const folding = name === undefined ? foldingIn(sql) : undefined;
  const [column] = columnsNamed(file.entity, [name ?? folding?.column]) ?? [];
  if (!column || !(isPlain || readsAsStored(file, column))) return undefined;
  const holder = file.holderOf(column);
  if (folding && (holder || file.typingOf(column).kind !== 'text')) return undefined;
  const methods = [...(folding ? [folding.method] : []), ...(descending ? ['desc'] : [])];
  return file.propertyOf(holder ?? column) + methods.map((method) => `.${method}()`).join('');
}

function writeWhere(file: EntityFile, sql: string): string {
  const test = nullTestIn(sql);
  const [column] = columnsNamed(file.entity, [test?.column]) ?? [];
  if (!test || !column || file.holderOf(column) || !readsAsStored(file, column))
    return `() => ${file.use('sql')}${template(sql)}`;
  const row = parameterFor(file.className);
  return `(${row}) => ${row}.${file.propertyOf(column)}.${test.method}()`;
}

/** In an expression, Tenon may cast or convert the other columns, which would make another index. */
function readsAsStored(file: EntityFile, column: DatabaseColumn): boolean {
  const { kind, options, isArray, nativeEnum, sqlType } = file.typingOf(column);
  return kind !== 'json' && options.storedAs !== 'any' && !isArray && !nativeEnum && sqlType === undefined;
}

function writeCheck(file: EntityFile, { name, isNamed, condition }: DatabaseCheck, position: number): string {
  const { entity, plan } = file;
  const isUsual = !isNamed || name === `${entity.name}_${position}_check`;
  const hasName = !isUsual && plan.constraintNames.takeForCheck(entity, name);
  return call(`@${file.use('Check')}`, [literal(condition)], { name: hasName ? literal(name) : undefined });
}
