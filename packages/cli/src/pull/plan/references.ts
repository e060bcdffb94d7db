import { isSameList } from 'tenon-orm/internal/schema';
import type { DatabaseColumn, DatabaseForeignKey } from 'tenon-orm/schema';
import { columnsNamed, idOf, isUnique, labelOf, plainColumns, type Source, type Warn } from '../read/sources.js';
import type { Typing } from '../read/typing.js';

/** A foreign key between two tables that are pulled. */
export interface Reference {
  readonly constraint: DatabaseForeignKey;
  readonly source: Source;
  readonly target: Source;
  /** In the order of `targetColumns`. */
  readonly columns: readonly DatabaseColumn[];
  /** The target's key itself, or other columns of the target. */
  readonly targetColumns: readonly DatabaseColumn[];
}

/** The foreign keys that can be relations. Changes `typings` where two ends can be made to agree. */
export function findReferences(
  sources: readonly Source[],
  typings: Map<DatabaseColumn, Typing>,
  warn: Warn,
): Reference[] {
  const byId = new Map(sources.map((source) => [idOf(source), source]));
  const refuse = (source: Source, { columns }: DatabaseForeignKey, reason: string): [] => {
    warn(
      `${labelOf(source)}: The foreign key on ${columns.map((name) => labelOf({ name })).join(', ')} has no relation, because ${reason}.`,
    );
    return [];
  };
  const all = sources.flatMap((source) =>
    source.foreignKeys
      .filter((key, i, keys) => keys.findIndex((other) => isSameRule(key, other)) === i)
      .flatMap(
        (key) =>
          resolve(source, key, byId.get(idOf(key.target))) ??
          refuse(source, key, `${labelOf(key.target)} is not among the entities that have a key, or lacks its columns`),
      ),
  );
  while (all.some((reference) => matchWidths(reference, typings)));
  return all.flatMap((reference) => {
    const obstacle = obstacleTo(reference, typings);
    return obstacle ? refuse(reference.source, reference.constraint, obstacle) : reference;
  });
}

/** A table can have one rule twice, under two names. */
export function isSameRule(a: DatabaseForeignKey, b: DatabaseForeignKey): boolean {
  return (
    isSameList(a.columns, b.columns) &&
    isSameList(a.targetColumns, b.targetColumns) &&
    idOf(a.target) === idOf(b.target) &&
    a.onDelete === b.onDelete &&
    a.isDeferred === b.isDeferred
  );
}

function resolve(source: Source, constraint: DatabaseForeignKey, target: Source | undefined): Reference | undefined {
  const own = columnsNamed(source, constraint.columns);
  const given = target && columnsNamed(target, constraint.targetColumns);
  if (!target || target.key.length === 0 || !own || given?.length !== own.length) return undefined;
  const targetColumns = isSameSet(target.key, given) ? target.key : given;
  const columns = targetColumns.map((column) => own[given.indexOf(column)]);
  return { constraint, source, target, columns, targetColumns };
}

/** An integer may point at a bigint, but a number never equals one. True if it changed a typing. */
function matchWidths({ columns, targetColumns }: Reference, typings: Map<DatabaseColumn, Typing>): boolean {
  return columns.some((column, i) => {
    const ends = [column, targetColumns[i]].map((end) => ({ end, typing: typings.get(end) as Typing }));
    const [narrow, wide] = ['integer', 'bigint'].map((kind) => ends.find(({ typing }) => typing.kind === kind));
    if (!narrow || !wide) return false;
    if (wide.typing.isHuge) typings.set(narrow.end, { ...narrow.typing, kind: 'bigint', options: {}, isHuge: true });
    else typings.set(wide.end, { ...wide.typing, kind: 'integer', options: { bits: 64 } });
    return true;
  });
}

function obstacleTo(reference: Reference, typings: ReadonlyMap<DatabaseColumn, Typing>): string | undefined {
  const { constraint, source, target, columns, targetColumns } = reference;
  const sortOf = (column: DatabaseColumn): string => {
    const { kind, isArray = false, options } = typings.get(column) as Typing;
    return `${kind} ${isArray} ${options.scale ?? 0}`;
  };
  const isUniqueThere = target.indexes.some(
    (index) => isUnique(index) && !index.isDeferred && isSameSet(plainColumns(target, index) ?? [], targetColumns),
  );
  if (!isSameList(columns.map(sortOf), targetColumns.map(sortOf))) return 'its two ends have different types';
  if (targetColumns !== target.key && !isUniqueThere) return 'what it points to has no plain unique constraint';
  if (source.foreignKeys.some((key) => isSameSet(key.columns, constraint.columns) && !isSameRule(key, constraint)))
    return 'another foreign key has the same columns';
  if (columns.some(({ generated, counter }) => generated || (counter && counter !== 'rowid')))
    return 'the database fills that column';
  if (constraint.onDelete === 'set null' && !constraint.isOpaque && columns.some(({ nullable }) => !nullable))
    return 'it would set a NOT NULL column to null';
  return undefined;
}

function isSameSet<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item) => b.includes(item));
}
