import { DatabaseError } from 'tenon-orm';
import type { Catalogue } from '../engine.js';
import { primaryKeyOf } from '../model/names.js';
import type {
  DatabaseColumn,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseTable,
  DatabaseView,
} from '../model/schema.js';
import { anyCase } from '../model/spelling.js';
import type { Send } from '../send.js';
import { readIndexClause } from '../sql/index-clause.js';
import { closing, isWord, lowerAscii, textOf, tokenize } from '../sql/tokens.js';
import { parseTable, unqualified } from './parse-table.js';
import { readType } from './read-type.js';

interface Entry {
  readonly type: 'table' | 'view' | 'index' | 'trigger';
  readonly name: string;
  readonly owner: string;
  readonly sql: string;
}

// The pragmas leave out checks, collations and expressions, so the statements that SQLite keeps are read instead.
export async function introspect(send: Send): Promise<Catalogue> {
  const entries = await send<Entry>(
    `select type, name, tbl_name as owner, sql from main.sqlite_schema where sql is not null and name not like 'sqlite\\_%' escape '\\' order by rowid`,
  );
  const isVirtual = ({ sql }: Entry): boolean => /^create\s+virtual/i.test(sql);
  const hidden = entries.some(isVirtual)
    ? await send<{ name: string }>(`select name from pragma_table_list where type = 'shadow'`)
    : [];
  const owned = new Map<string, Entry[]>();
  for (const entry of entries)
    owned.set(lowerAscii(entry.owner), [...(owned.get(lowerAscii(entry.owner)) ?? []), entry]);

  const [tables, views]: [DatabaseTable[], DatabaseView[]] = [[], []];
  for (const entry of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const partsOf = (type: Entry['type']): Entry[] =>
      (owned.get(lowerAscii(entry.name)) ?? []).filter((one) => one.type === type);
    const triggers = partsOf('trigger').map(({ sql }) => sql);
    const { name, type, sql } = entry;
    if (type === 'view')
      views.push({ name, kind: 'view', columns: await columnsOf(send, name), ...readView(sql), triggers });
    else if (type !== 'table' || hidden.some((shadow) => shadow.name === name)) continue;
    else if (isVirtual(entry)) views.push({ name, kind: 'virtual table', columns: await columnsOf(send, name) });
    else {
      const table = parseTable(name, sql);
      tables.push({
        ...table,
        indexes: [...table.indexes, ...partsOf('index').map((one) => readIndex(one, table))],
        triggers,
      });
    }
  }

  const spelling = anyCase({ schemas: [], types: [], tables, views });
  const keys = new Map(
    tables.map((table) => [table.name, primaryKeyOf(table)?.terms.map(({ column, sql }) => column ?? sql)]),
  );
  const resolve = (key: DatabaseForeignKey): DatabaseForeignKey => {
    const target = spelling.table(key.target);
    const named = key.targetColumns.map((column) => spelling.column(target, column));
    return { ...key, target, targetColumns: named.length > 0 ? named : (keys.get(target.name) ?? []) };
  };
  return {
    schemas: [],
    types: [],
    tables: tables.map((table) => ({ ...table, foreignKeys: table.foreignKeys.map(resolve) })),
    views,
    spelling,
    takenTypeNames: new Set(),
  };
}

function readIndex({ name, sql }: Entry, table: DatabaseTable): DatabaseIndex {
  const tokens = tokenize(sql, 'sqlite');
  const clause = textOf(unqualified(tokens.slice(tokens.findIndex(({ text }) => text === '('))));
  const columnNamed = (given: string): string | undefined =>
    table.columns.find((column) => lowerAscii(column.name) === lowerAscii(given))?.name;
  const kind = isWord(tokens[1], 'unique') ? 'unique index' : 'index';
  return { name, isNamed: true, kind, ...readIndexClause(clause, 'sqlite', columnNamed) };
}

/** SQLite keeps CREATE VIEW name [(columns)] AS select. */
function readView(sql: string): Pick<DatabaseView, 'select' | 'options'> {
  const tokens = tokenize(sql, 'sqlite');
  const as = tokens[3].text === '(' ? closing(tokens, 3) + 1 : 3;
  return {
    select: sql.slice(tokens[as + 1].start, tokens.at(-1)?.end),
    options: textOf(tokens.slice(3, as)) || undefined,
  };
}

/** None for a view that is broken, or a table of a module that is not loaded. */
async function columnsOf(send: Send, table: string): Promise<DatabaseColumn[]> {
  try {
    const rows = await send<{ name: string; type: string }>(
      'select name, type from pragma_table_xinfo(?) where hidden <> 1',
      table,
    );
    return rows.map(({ name, type }) => ({ name, type, reading: readType(type), nullable: true }));
  } catch (error) {
    if (error instanceof DatabaseError) return [];
    throw error;
  }
}
