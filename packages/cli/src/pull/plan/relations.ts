import { isSameList } from 'tenon-orm/internal/schema';
import type { DatabaseColumn, DatabaseIndex } from 'tenon-orm/schema';
import { isUnique, plainColumns, type Source, startsWith } from '../read/sources.js';
import type { Typing } from '../read/typing.js';
import type { Reference } from './references.js';

/** A relation that holds a foreign key. */
export interface ToOne extends Reference {
  /** The relation says all there is to say of its columns, so they have no properties of their own. */
  readonly isAlone: boolean;
  readonly isOneToOne: boolean;
}

/** A table that only pairs the rows of two others. */
export interface Link {
  readonly source: Source;
  /** To the entity that declares the link. Its columns come first in the key. */
  readonly near: ToOne;
  readonly far: ToOne;
}

export interface Relations {
  /** Apart from those of links. */
  readonly toOnes: readonly ToOne[];
  readonly links: readonly Link[];
}

export function relationsOf(references: readonly Reference[], typings: ReadonlyMap<DatabaseColumn, Typing>): Relations {
  const all = references.map((reference) => ({
    ...reference,
    isAlone: isAlone(reference, references, typings),
    isOneToOne: isOneToOne(reference),
  }));
  const links = [...new Set(all.map(({ source }) => source))].flatMap((source) => linkOf(source, all) ?? []);
  return { toOnes: all.filter(({ source }) => !links.some((link) => link.source === source)), links };
}

function isOneToOne({ source, columns }: Reference): boolean {
  const uniques = source.indexes.filter(isUnique).map((index) => plainColumns(source, index));
  return source.key.length > 0 && [source.key, ...uniques].some((unique) => isSameList(unique, columns));
}

function isAlone(
  reference: Reference,
  all: readonly Reference[],
  typings: ReadonlyMap<DatabaseColumn, Typing>,
): boolean {
  const { source, columns, targetColumns } = reference;
  const isWanted = (column: DatabaseColumn): boolean =>
    all.some(
      (other) =>
        (other !== reference && other.columns.includes(column)) ||
        (other.targetColumns !== source.key && other.targetColumns.includes(column)),
    );
  return (
    columns.every(
      (column, i) =>
        column.default === undefined &&
        column.nullable === columns[0].nullable &&
        canBorrowType(column, targetColumns[i], typings) &&
        !isWanted(column),
    ) &&
    source.indexes.every((index) => index.isOpaque || keepsTogether(index, columns)) &&
    (!isInKey(reference) || (targetColumns === reference.target.key && !leadsTo(source, reference, all, new Set())))
  );
}

/** A column that has no property takes the type of the one that it points to. */
function canBorrowType(
  column: DatabaseColumn,
  target: DatabaseColumn,
  typings: ReadonlyMap<DatabaseColumn, Typing>,
): boolean {
  const [own, other] = [column, target].map((one) => typings.get(one) as Typing);
  if (own.options.storedAs !== other.options.storedAs || own.sqlType !== other.sqlType) return false;
  return column.type.toLowerCase() === target.type.toLowerCase() || own.isAnyWidth === true;
}

/** Whether the relation can stand for its columns in the index: it has all of them in a row, or none. */
function keepsTogether({ terms }: DatabaseIndex, columns: readonly DatabaseColumn[]): boolean {
  const names = columns.map(({ name }) => name);
  const first = terms.findIndex(({ column }) => column !== undefined && names.includes(column));
  const run = terms.slice(first).map(({ column, descending }) => (descending ? undefined : column));
  return first < 0 || startsWith(run, names);
}

function isInKey({ source, columns }: Reference): boolean {
  return columns.some((column) => source.key.includes(column));
}

/** A key that is made of relations cannot come back to itself. */
function leadsTo(goal: Source, { target }: Reference, all: readonly Reference[], seen: Set<Source>): boolean {
  if (target === goal) return true;
  if (seen.has(target)) return false;
  seen.add(target);
  return all.some((next) => next.source === target && isInKey(next) && leadsTo(goal, next, all, seen));
}

function linkOf(source: Source, all: readonly ToOne[]): Link | undefined {
  const { key, columns, foreignKeys, indexes, schema } = source;
  const ends = all.filter((one) => one.source === source && one.isAlone);
  const near = ends.find((end) => startsWith(key, end.columns));
  const far = ends.find((end) => end !== near);
  if (!near || !far || foreignKeys.length !== 2 || all.some(({ target }) => target === source)) return undefined;
  const isPure = columns.length === key.length && isSameList(key, [...near.columns, ...far.columns]);
  const isNarrowed = indexes.some((index) => isUnique(index) && index.terms.length < key.length);
  // A link table is in the schema of the entity that declares it.
  return isPure && !isNarrowed && near.target.schema === schema ? { source, near, far } : undefined;
}
