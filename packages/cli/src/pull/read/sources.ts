import type {
  DatabaseColumn,
  DatabaseIndex,
  DatabaseSchema,
  DatabaseTable,
  DatabaseView,
  QualifiedName,
} from 'tenon-orm/schema';

export type Warn = (message: string) => void;

/** A table, or anything else with rows. */
export interface Source extends DatabaseTable {
  readonly kind: 'table' | DatabaseView['kind'];
  /** Empty where it has no key that an entity can have. It is then read-only. */
  readonly key: readonly DatabaseColumn[];
}

/** A partition's rows are its parent's, and an extension looks after its own tables. */
const LEFT_OUT: readonly Source['kind'][] = ['partition', 'part of an extension'];

export function sourcesOf({ tables, views }: DatabaseSchema, warn: Warn): Source[] {
  const sources: Source[] = [
    ...tables.map((table) => ({ ...table, kind: 'table' as const, key: keyOf(table, warn) })),
    ...views.map((view) => ({ ...view, key: [], indexes: [], checks: [], foreignKeys: [] })),
  ];
  return sources
    .filter(({ kind }) => !LEFT_OUT.includes(kind))
    .flatMap((source) => {
      if (source.columns.length > 0 && [source, ...source.columns].every(({ name }) => name !== '')) return source;
      warn(
        `${labelOf(source)}: The ${source.kind} has no columns that can be read, or an empty name. It has no entity.`,
      );
      return [];
    });
}

/** For messages. A name that would not read as one is quoted. */
export function labelOf({ schema, name }: QualifiedName, column?: Pick<DatabaseColumn, 'name'>): string {
  return [schema, name, column?.name]
    .flatMap((part) => (part === undefined ? [] : /^[\p{L}\p{N}_]+$/u.test(part) ? part : JSON.stringify(part)))
    .join('.');
}

/** Equal for two names of one thing. */
export function idOf({ schema, name }: QualifiedName): string {
  return `${schema ?? ''}\0${name}`;
}

/** Undefined unless the table has them all. */
export function columnsNamed(
  { columns }: DatabaseTable,
  names: readonly (string | undefined)[],
): DatabaseColumn[] | undefined {
  const found = names.flatMap((name) => columns.find((column) => column.name === name) ?? []);
  return new Set(found).size === names.length ? found : undefined;
}

/** The columns of an index that is just a list of them, over all rows. */
export function plainColumns(table: DatabaseTable, index: DatabaseIndex): DatabaseColumn[] | undefined {
  const { terms, where, nullsEqual, isOpaque, isInvalid } = index;
  if (where !== undefined || nullsEqual || isOpaque || isInvalid) return undefined;
  return columnsNamed(
    table,
    terms.map(({ column, descending }) => (descending ? undefined : column)),
  );
}

export function isUnique({ kind }: DatabaseIndex): boolean {
  return kind === 'unique' || kind === 'unique index';
}

export function startsWith<T>(list: readonly T[], start: readonly T[]): boolean {
  return start.every((item, i) => item === list[i]);
}

function keyOf(table: DatabaseTable, warn: Warn): DatabaseColumn[] {
  const names = table.indexes.find(({ kind }) => kind === 'primary key')?.terms.map(({ column }) => column);
  const key = names && columnsNamed(table, names);
  if (key?.every(({ generated, reading }) => !generated && !reading.isArray && reading.kind !== 'json')) return key;
  warn(
    names
      ? `${labelOf(table)}: Its primary key holds JSON, an array, a collation or a generated column, which an entity's key cannot. The entity is read-only.`
      : `${labelOf(table)}: The table has no primary key, so its entity is read-only.`,
  );
  return [];
}
