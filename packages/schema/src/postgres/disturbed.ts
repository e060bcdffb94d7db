import { type Changes, changedViews, compare, type Pair, without } from '../diff/changes.js';
import { isSameList, mentions, quoteName, reads } from '../model/names.js';
import type {
  DatabaseCheck,
  DatabaseColumn,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseSchema,
  DatabaseTable,
  DatabaseType,
  DatabaseView,
} from '../model/schema.js';

// PostgreSQL refuses to change what something else depends on. These find what has to make way, and then come back.

/** In each pair of lists, `from` is what is dropped and `to` is what is added. */
export interface TableChange extends Pair<DatabaseTable> {
  readonly columns: Changes<DatabaseColumn>;
  /** The columns that get another type, or another type of the same name. */
  readonly retyped: readonly string[];
  /** The generated columns that are dropped and added again. */
  readonly replaced: readonly string[];
  readonly indexes: Pair<readonly DatabaseIndex[]>;
  readonly checks: Pair<readonly DatabaseCheck[]>;
  readonly foreignKeys: Pair<readonly DatabaseForeignKey[]>;
}

/** `remade` are the enums and domains that are created anew. */
export function planTables(
  tables: readonly Pair<DatabaseTable>[],
  remade: ReadonlyMap<string, DatabaseType>,
): TableChange[] {
  const own = new Map(tables.map((pair) => [quoteName(pair.to), planTable(pair, remade)]));
  return [...own.values()].map((change) => {
    const foreignKeys = exchange(change.from.foreignKeys, change.to.foreignKeys, (key) => {
      const target = own.get(quoteName(key.target));
      const isBacking = ({ kind, terms }: DatabaseIndex): boolean =>
        kind !== 'index' && isSameList(terms.map(({ column }) => column).sort(), key.targetColumns.toSorted());
      return (
        reads(key, [...change.retyped, ...change.replaced], 'postgres') ||
        (!!target &&
          (target.indexes.from.some(isBacking) || key.targetColumns.some((name) => target.retyped.includes(name))))
      );
    });
    return { ...change, foreignKeys };
  });
}

function planTable(
  { from, to }: Pair<DatabaseTable>,
  remade: ReadonlyMap<string, DatabaseType>,
): Omit<TableChange, 'foreignKeys'> {
  const rebased = (column: DatabaseColumn): DatabaseColumn => {
    const type = column.namedType && remade.get(quoteName(column.namedType));
    if (type?.kind !== 'domain') return column;
    const { reading } = type.base;
    return { ...column, reading: { ...reading, isArray: reading.isArray || column.type.endsWith('[]') } };
  };
  const columns = compare(from.columns, to.columns.map(rebased));
  const namesOf = (test: (pair: Pair<DatabaseColumn>) => boolean): string[] =>
    columns.kept.filter(test).map((pair) => pair.to.name);
  const isRemade = ({ namedType }: DatabaseColumn): boolean => !!namedType && remade.has(quoteName(namedType));
  const retyped = namesOf((pair) => pair.from.type !== pair.to.type || isRemade(pair.to));
  const replaced = namesOf(
    ({ from: old, to: { name, generated } }) =>
      !!generated &&
      (generated !== old.generated || retyped.includes(name) || mentions(generated.expression, retyped, 'postgres')),
  );
  // The engine carries an index or a check over to a new type, unless it names the old one.
  const named = namesOf((pair) => retyped.includes(pair.to.name) && !!(pair.from.namedType ?? pair.to.namedType));
  const isDisturbed = (constraint: DatabaseIndex | DatabaseCheck): boolean =>
    reads(constraint, replaced, 'postgres') ||
    (constraint.clause.includes('::') && reads(constraint, named, 'postgres'));
  const indexes = exchange(from.indexes, to.indexes, isDisturbed);
  return { from, to, columns, retyped, replaced, indexes, checks: exchange(from.checks, to.checks, isDisturbed) };
}

/** A view that no entity describes is left alone, so a change that it stands in the way of fails. */
export function disturbedViews(
  from: DatabaseSchema,
  to: DatabaseSchema,
  changes: readonly TableChange[],
  dropped: readonly DatabaseTable[],
): Pair<readonly DatabaseView[]> {
  const changed = changedViews(from, to);
  const isBlocking = (select: string, change: TableChange): boolean => {
    const columns = [...change.retyped, ...change.replaced];
    // A view that groups by a key depends on it.
    const losesKey = change.indexes.from.some(({ kind }) => kind === 'primary key');
    return (losesKey || mentions(select, columns, 'postgres')) && mentions(select, [change.to.name], 'postgres');
  };
  const moved: DatabaseView[] = [];
  const staying = without(from.views, changed.from).filter(({ isMapped }) => isMapped);
  for (let more = true; more; ) {
    const gone = [...dropped, ...changed.from, ...moved].map(({ name }) => name);
    const next = without(staying, moved).filter(
      ({ select = '' }) => mentions(select, gone, 'postgres') || changes.some((change) => isBlocking(select, change)),
    );
    moved.push(...next);
    more = next.length > 0;
  }
  return { from: [...changed.from, ...moved], to: [...changed.to, ...moved] };
}

function exchange<T>(from: readonly T[], to: readonly T[], isDisturbed: (item: T) => boolean): Pair<readonly T[]> {
  const staying = from.filter((item) => to.includes(item) && !isDisturbed(item));
  return { from: without(from, staying), to: without(to, staying) };
}
