import { foreignKeyClause } from '../ddl.js';
import type { MappedTable } from '../model/mapped.js';
import { columnOf, isSameList, quoteName, reads } from '../model/names.js';
import type {
  DatabaseCheck,
  DatabaseColumn,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseTable,
} from '../model/schema.js';
import type { Columns, Judging } from './reconcile-columns.js';

interface Sides extends Columns {
  readonly found: DatabaseTable;
  readonly wanted: MappedTable;
  /** The tables that a foreign key of the mapping can point to. */
  readonly owned: ReadonlySet<string>;
}

type Any = DatabaseIndex | DatabaseCheck | DatabaseForeignKey;

/** Constraints are matched by what they do. A name counts only where the mapping gives one. */
export function reconcileConstraints(
  { found, wanted, columns, retyped, owned }: Sides,
  { engine, meanings }: Judging,
): Pick<DatabaseTable, 'indexes' | 'checks' | 'foreignKeys'> {
  const namesOf = (test: (column: DatabaseColumn, next: DatabaseColumn | undefined) => boolean): string[] =>
    found.columns.filter((column) => test(column, columnOf({ columns }, column.name))).map(({ name }) => name);
  const dropped = namesOf((_, next) => !next);
  const unmapped = namesOf(({ name }, next) => !!next && !columnOf(wanted, name));

  const merge = <T extends Any>(old: readonly T[], next: readonly T[], isSame: (a: T, b: T) => boolean): T[] => {
    const matches = next.map((b) => old.filter((a) => (!b.isNamed || a.name === b.name) && isSame(a, b)));
    const isLeftAlone = (a: T): boolean =>
      !reads(a, dropped, engine.name) &&
      !next.some((b) => takesPlaceOf(a, b)) &&
      (wanted.role !== 'entity' ||
        a.isOpaque === true ||
        wanted.unmapped.includes(a.name) ||
        reads(a, unmapped, engine.name) ||
        ('target' in a && !owned.has(quoteName(a.target))));
    return [
      ...old.filter((a) => matches.some((list) => list.includes(a)) || isLeftAlone(a)),
      ...next.filter((_, i) => matches[i].length === 0),
    ];
  };
  // What an expression means depends on the types of its columns.
  const agree = (old: Any, a: readonly string[], b: readonly string[]): boolean =>
    meanings.onRow(found, a, b) && !reads(old, retyped, engine.name);

  const isSameIndex = (a: DatabaseIndex, b: DatabaseIndex): boolean =>
    !a.isInvalid &&
    (!a.isOpaque || (a.kind === b.kind && a.kind === 'primary key')) &&
    (a.kind === b.kind ||
      (a.kind !== 'index' && b.kind !== 'index' && b.kind !== 'primary key' && a.kind !== 'primary key')) &&
    a.nullsEqual === b.nullsEqual &&
    (a.isDeferred === b.isDeferred || a.kind === 'primary key') &&
    isSameList(shapeOf(a), shapeOf(b)) &&
    (expressionsOf(a).length === 0 || agree(a, expressionsOf(a), expressionsOf(b)));

  const foreignKeys = merge(
    found.foreignKeys,
    wanted.foreignKeys.map((key) => withUpdateRule(key, found)),
    (a, b) => isSameForeignKey(a, b, wanted.role === 'link'),
  );
  // A read-only entity's key need not be a constraint.
  const indexes = wanted.indexes.filter(
    ({ kind, isImplied }) => !isImplied && !(wanted.role === 'read-only' && kind === 'primary key'),
  );
  const key = indexes.find(({ kind }) => kind === 'primary key');
  const repeatsKey = (index: DatabaseIndex): boolean =>
    !!key && index.kind.startsWith('unique') && isSameList(shapeOf(index), shapeOf(key));
  const mergeIndexes = (next: readonly DatabaseIndex[]): DatabaseIndex[] =>
    merge(
      found.indexes,
      next,
      (a, b) => isSameIndex(a, b) || (b === key && repeatsKey(a) && found.indexes.some((old) => isSameIndex(old, b))),
    );
  const staying = mergeIndexes(indexes);
  const implied = wanted.indexes.filter(
    (index) =>
      index.isImplied &&
      (found.indexes.some((old) => isSameIndex(old, index)) || isMissed(index, found, staying, foreignKeys)),
  );
  return {
    indexes: mergeIndexes([...indexes, ...implied]),
    checks: merge(found.checks, wanted.checks, (a, b) => agree(a, [a.condition], [b.condition])),
    foreignKeys,
  };
}

/** Whether the two cannot stand side by side. */
function takesPlaceOf(a: Any, b: Any): boolean {
  if ('kind' in a && 'kind' in b && a.kind === 'primary key' && b.kind === 'primary key') return true;
  if ('target' in a && 'target' in b) return isSameList(a.columns, b.columns);
  return b.isNamed && a.name === b.name;
}

/** The direction of a key makes no difference to what it allows. */
function shapeOf({ terms, where, kind }: DatabaseIndex): string[] {
  const list = terms.map(({ column, descending }) => `${descending && kind !== 'primary key'} ${column ?? '\0'}`);
  return where === undefined ? list : [...list, 'where'];
}

function expressionsOf({ terms, where }: DatabaseIndex): string[] {
  return [
    ...terms.flatMap(({ column, sql }) => (column === undefined ? sql : [])),
    ...(where === undefined ? [] : [where]),
  ];
}

/**
 * Whether the index of a foreign key has to be made: for a new key, or in place of another that served it and goes.
 * A key that has done without one goes on so.
 */
function isMissed(
  { terms }: DatabaseIndex,
  found: DatabaseTable,
  staying: readonly DatabaseIndex[],
  foreignKeys: readonly DatabaseForeignKey[],
): boolean {
  const columns = terms.map(({ column }) => column);
  const isOver = (key: DatabaseForeignKey): boolean => isSameList(key.columns, columns);
  const serves = (index: DatabaseIndex): boolean =>
    index.where === undefined && !index.isOpaque && columns.every((column, i) => index.terms[i]?.column === column);
  const losesIndex = found.indexes.some(serves) && !staying.some(serves);
  return losesIndex || (foreignKeys.some(isOver) && !found.foreignKeys.some(isOver));
}

function isSameForeignKey(a: DatabaseForeignKey, b: DatabaseForeignKey, isOfLink: boolean): boolean {
  const pairsOf = ({ columns, targetColumns }: DatabaseForeignKey): string[] =>
    columns.map((column, i) => `${column}\0${targetColumns[i]}`).sort();
  if (quoteName(a.target) !== quoteName(b.target) || !isSameList(pairsOf(a), pairsOf(b))) return false;
  // Tenon removes link rows by itself.
  return isOfLink || ((a.isOpaque ? 'no action' : a.onDelete) === b.onDelete && a.isDeferred === b.isDeferred);
}

/** A mapping has no word for ON UPDATE, so a key that is made again keeps the rule that it had. */
function withUpdateRule(key: DatabaseForeignKey, found: DatabaseTable): DatabaseForeignKey {
  const { onUpdate } = found.foreignKeys.find(({ columns }) => isSameList(columns, key.columns)) ?? key;
  return { ...key, onUpdate, clause: foreignKeyClause({ ...key, onUpdate }) };
}
