import { MigrationError } from 'tenon-orm';
import { quote } from 'tenon-orm/driver';
import { suggest } from 'tenon-orm/internal';
import type { MappedSchema, MappedTable } from '../model/mapped.js';
import { byName, columnOf, HISTORY_TABLE, plainName, quoteName } from '../model/names.js';
import type { DatabaseColumn, DatabaseSchema, DatabaseTable, QualifiedName } from '../model/schema.js';

/** `{ from: 'book', to: 'novel' }` for a table, and `{ from: 'novel.title', to: 'name' }` for one of its columns. */
export interface Rename {
  /** The name in the database. A column follows its table's new name, and a dot. */
  readonly from: string;
  /** The name in the entities. A column stands alone. */
  readonly to: string;
}

export interface Renaming {
  readonly sql: string;
  /** By the name that it has before the statement. */
  readonly table: QualifiedName;
}

export function checkRenames(renames: readonly Rename[]): void {
  if (renames.every((one) => typeof one?.from === 'string' && typeof one.to === 'string')) return;
  throw new MigrationError(`Give each rename as { from, to }, as in { from: 'book.title', to: 'name' }.`);
}

/** The statements that make a rename, and that take it back. */
export function renameStatements(
  { from, to }: Rename,
  found: DatabaseSchema,
  wanted: MappedSchema,
): { up: Renaming; down: Renaming } | undefined {
  const table = found.tables.find((one) => plainName(one) === from);
  const successor =
    table && wanted.tables.find((one) => plainName(one) === to && !byName(found.tables).has(quoteName(one)));
  if (table && successor) {
    if (table.schema !== successor.schema)
      throw new MigrationError(
        `${from} and ${to} are in different schemas. Move the table with ALTER TABLE … SET SCHEMA, in a migration of your own.`,
      );
    const rename = (a: QualifiedName, b: QualifiedName): Renaming => ({
      sql: `alter table ${quoteName(a)} rename to ${quote(b.name)}`,
      table: a,
    });
    return { up: rename(table, successor), down: rename(successor, table) };
  }
  for (const pair of pairsOf(found, wanted)) {
    const prefix = `${plainName(pair.found)}.`;
    // The old name may still be mapped, for a new column that takes it over.
    const column = pair.found.columns.find(({ name }) => prefix + name === from);
    const next = newIn(pair).find(({ name }) => name === to || prefix + name === to);
    const rename = (a: DatabaseColumn, b: DatabaseColumn): Renaming => ({
      sql: `alter table ${quoteName(pair.found)} rename column ${quote(a.name)} to ${quote(b.name)}`,
      table: pair.found,
    });
    if (column && next) return { up: rename(column, next), down: rename(next, column) };
  }
  return undefined;
}

export function unknownRename({ from, to }: Rename, found: DatabaseSchema, wanted: MappedSchema): MigrationError {
  const gone = pairsOf(found, wanted).flatMap((pair) =>
    goneFrom(pair).map(({ name }) => `${plainName(pair.found)}.${name}`),
  );
  const choices = [...gone, ...unmappedTables(found, wanted).map(plainName)];
  const exists = found.tables.some(
    (table) => plainName(table) === from || table.columns.some(({ name }) => `${plainName(table)}.${name}` === from),
  );
  const hint = exists
    ? `No entity maps a new "${to}" there. ${suggest(to, newNames(from, found, wanted))}`
    : suggest(from, choices);
  return new MigrationError(
    `Cannot rename ${from} to ${to}. Name a table or a table.column that the database has, and then the name that only the entities have. Both are names in SQL, not of classes or properties. ${hint}`.trim(),
  );
}

/** What a table or a table.column could be renamed to. */
function newNames(from: string, found: DatabaseSchema, wanted: MappedSchema): string[] {
  const present = byName(found.tables);
  if (found.tables.some((table) => plainName(table) === from))
    return wanted.tables.filter((table) => !present.has(quoteName(table))).map(plainName);
  return pairsOf(found, wanted)
    .filter((pair) => from.startsWith(`${plainName(pair.found)}.`))
    .flatMap((pair) => newIn(pair).map(({ name }) => name));
}

/** Tables come first, since the columns of one that is renamed can be compared only afterwards. */
export function likelyRenames(found: DatabaseSchema, wanted: MappedSchema): Rename[] {
  const present = byName([...found.tables, ...found.views]);
  const unmapped = unmappedTables(found, wanted);
  const tables = wanted.tables
    .filter((table) => !present.has(quoteName(table)))
    .flatMap((table) =>
      unmapped.filter((old) => isAlike(old, table)).map((old) => ({ from: plainName(old), to: plainName(table) })),
    );
  const columns = pairsOf(found, wanted).flatMap((pair) =>
    goneFrom(pair).flatMap((old) =>
      newIn(pair)
        .filter(
          (next) =>
            !old.generated && !next.generated && (next.reading.kind === old.reading.kind || next.type === old.type),
        )
        .map((next) => ({ from: `${plainName(pair.found)}.${old.name}`, to: next.name })),
    ),
  );
  return [...tables, ...columns];
}

interface Sides {
  readonly found: DatabaseTable;
  readonly wanted: MappedTable;
}

function pairsOf(found: DatabaseSchema, wanted: MappedSchema): Sides[] {
  const tables = byName(found.tables);
  return wanted.tables.flatMap((table) => {
    const old = tables.get(quoteName(table));
    return old ? { found: old, wanted: table } : [];
  });
}

function goneFrom({ found, wanted }: Sides): DatabaseColumn[] {
  return found.columns.filter(({ name }) => !columnOf(wanted, name) && !wanted.unmapped.includes(name));
}

function newIn({ found, wanted }: Sides): DatabaseColumn[] {
  return wanted.columns.filter(({ name }) => !columnOf(found, name));
}

function unmappedTables(found: DatabaseSchema, wanted: MappedSchema): DatabaseTable[] {
  const mapped = byName([...wanted.tables, ...wanted.views]);
  return found.tables.filter((table) => !mapped.has(quoteName(table)) && table.name !== HISTORY_TABLE);
}

/** A link table is known by what it links, and any other by most of its columns, which have to be more than a key. */
function isAlike(old: DatabaseTable, next: MappedTable): boolean {
  if (old.schema !== next.schema && old.name !== next.name) return false;
  const targetsOf = ({ foreignKeys }: DatabaseTable): string =>
    String(foreignKeys.map(({ target }) => quoteName(target)).sort());
  if (next.role === 'link') return old.columns.length === next.columns.length && targetsOf(old) === targetsOf(next);
  const shared = next.columns.filter(({ name }) => columnOf(old, name)).length;
  return shared > 1 && shared > Math.max(old.columns.length, next.columns.length) / 2;
}
