import { byName, plainName, quoteName } from '../model/names.js';
import type { DatabaseColumn, DatabaseSchema, DatabaseTable, QualifiedName } from '../model/schema.js';
import { isWidening } from '../model/types.js';

// What two schemas differ in, and what that risks. An object that did not change is the same object in both.

export interface Pair<T> {
  readonly from: T;
  readonly to: T;
}

export interface Changes<T> {
  readonly dropped: readonly T[];
  readonly added: readonly T[];
  /** Those that both sides have, changed or not. */
  readonly kept: readonly Pair<T>[];
}

export function compare<T extends QualifiedName>(from: readonly T[], to: readonly T[]): Changes<T> {
  const [before, after] = [byName(from), byName(to)];
  return {
    dropped: from.filter((one) => !after.has(quoteName(one))),
    added: to.filter((one) => !before.has(quoteName(one))),
    kept: to.flatMap((one) => {
      const old = before.get(quoteName(one));
      return old ? { from: old, to: one } : [];
    }),
  };
}

export function without<T>(items: readonly T[], others: readonly T[]): T[] {
  const excluded = new Set(others);
  return items.filter((item) => !excluded.has(item));
}

export function lossOfTables(tables: readonly DatabaseTable[]): string {
  return `Drops the table${tables.length > 1 ? 's' : ''} ${tables.map(plainName).join(', ')}, with every row.`;
}

/** Whether a change of type is on the way down, which starts from the column that the mapping describes. */
export function isUndoing({ from }: Pair<DatabaseColumn>): boolean {
  return 'mapped' in from;
}

/** `to` is absent for a column that is dropped. */
export function lossOfColumn(
  table: DatabaseTable,
  from: DatabaseColumn,
  to: DatabaseColumn | undefined,
): string | undefined {
  const label = `${plainName(table)}.${from.name}`;
  if (!to) return from.generated ? undefined : `Drops the column ${label}, with its values.`;
  if (to.generated) return from.generated ? undefined : `Replaces the values of ${label} with computed ones.`;
  // An enum or a domain refuses a value that it cannot hold. A type that `sqlType` names may round it.
  const isUnsure = ('isPinned' in to && to.isPinned === true) || /^real|^timestamp\(|^time\(/.test(to.type);
  if ((from.type === to.type && !to.namedType) || (isWidening(from.reading, to.reading) && !isUnsure)) return undefined;
  const change = from.type === to.type ? `to the new base of ${to.type}` : `from ${from.type} to ${to.type}`;
  return `Converts ${label} ${change}, which cannot hold every value as it is.`;
}

/** `from` is absent for a column that is added. */
export function warningsOfNulls(table: DatabaseTable, from: DatabaseColumn | undefined, to: DatabaseColumn): string[] {
  if (to.nullable || from?.nullable === false) return [];
  const label = `${plainName(table)}.${to.name}`;
  if (from) return [`Fails if ${label} holds a null. Update those rows first.`];
  const isFilled = to.default !== undefined || to.generated || to.counter;
  if (isFilled) return [];
  return [
    `Fails if the table has rows, since ${label} is required and the database has no default for it. Give it a constant default (a function runs only in Tenon), or add it as nullable and fill it first.`,
  ];
}

export function changedViews(from: DatabaseSchema, to: DatabaseSchema): Pair<DatabaseSchema['views']> {
  return { from: without(from.views, to.views), to: without(to.views, from.views) };
}
