import { quote, quoteText } from 'tenon-orm/driver';
import { checkOf } from '../model/describe-columns.js';
import { columnOf, primaryKeyOf } from '../model/names.js';
import type {
  DatabaseCheck,
  DatabaseColumn,
  DatabaseConstraint,
  DatabaseForeignKey,
  DatabaseIndex,
  DatabaseTable,
} from '../model/schema.js';
import { readIndexClause } from '../sql/index-clause.js';
import { closing, isName, isWord, lowerAscii, splitAtCommas, type Token, textOf, tokenize } from '../sql/tokens.js';
import { readType } from './read-type.js';
import { nameIn, TokenReader } from './token-reader.js';

const OF_TABLE = ['constraint', 'primary', 'unique', 'check', 'foreign'];
const OF_COLUMN = [...OF_TABLE, 'not', 'null', 'default', 'collate', 'references', 'generated', 'as', 'deferrable'];
const KEYWORD_VALUES = ['null', 'true', 'false', 'current_time', 'current_date', 'current_timestamp'];

type Writable<T> = { -readonly [K in keyof T]: T[K] };

interface Parts {
  readonly table: string;
  readonly columns: Writable<DatabaseColumn>[];
  readonly indexes: DatabaseIndex[];
  readonly checks: DatabaseCheck[];
  readonly foreignKeys: Writable<DatabaseForeignKey>[];
}

/** Reads CREATE TABLE. A constraint that is written on a column comes out as one of the table. */
export function parseTable(name: string, sql: string): DatabaseTable {
  const tokens = tokenize(sql, 'sqlite');
  const open = tokens.findIndex(({ text }) => text === '(');
  const close = closing(tokens, open);
  const parts: Parts = { table: name, columns: [], indexes: [], checks: [], foreignKeys: [] };
  for (const item of splitAtCommas(tokens.slice(open + 1, close))) {
    const reader = new TokenReader(item);
    const column = isWord(item[0], ...OF_TABLE) ? undefined : readHead(reader);
    if (column) parts.columns.push(column);
    while (reader.next) readConstraint(reader, parts, column);
  }

  const options = textOf(tokens.slice(close + 1)) || undefined;
  const { columns, indexes, checks, foreignKeys } = parts;
  const { terms = [] } = indexes.find(({ kind }) => kind === 'primary key') ?? {};
  // SQLite lets nulls into most keys, by an old mistake.
  for (const column of columns) if (terms.some((term) => term.column === column.name)) column.nullable = false;
  const table = { name, columns, indexes, checks, foreignKeys, options };
  const rowid = rowidColumnOf(table);
  if (rowid) rowid.counter = tokens.some((token) => isWord(token, 'autoincrement')) ? 'autoincrement' : 'rowid';
  return table;
}

/** A lone key that is declared INTEGER is another name for the rowid. */
export function rowidColumnOf<T extends DatabaseTable>(table: T): T['columns'][number] | undefined {
  const [term, ...others] = primaryKeyOf(table)?.terms ?? [];
  if (!term?.column || term.descending || others.length > 0 || /without\s+rowid/i.test(table.options ?? ''))
    return undefined;
  const column = columnOf(table, term.column);
  return column && lowerAscii(column.type) === 'integer' ? column : undefined;
}

/** A rebuilt table has another name for a while, so `book.year` has to become `year`. */
export function unqualified(tokens: readonly Token[]): Token[] {
  return tokens.filter((token, i) => token.text !== '.' && !(isName(token) && tokens[i + 1]?.text === '.'));
}

function readHead(reader: TokenReader): Writable<DatabaseColumn> {
  const name = reader.name();
  while (reader.next && reader.next.text !== '(' && !isWord(reader.next, ...OF_COLUMN)) reader.take();
  reader.bracketed();
  const type = textOf(reader.since(1));
  return { name, type, reading: readType(type), nullable: true };
}

function readConstraint(reader: TokenReader, parts: Parts, column: Writable<DatabaseColumn> | undefined): void {
  const given = reader.takes('constraint') ? reader.name() : undefined;
  const named = (...words: string[]): Pick<DatabaseConstraint, 'name' | 'isNamed'> => ({
    name: given ?? [parts.table, ...words].join('_'),
    isNamed: given !== undefined,
  });
  const columnNamed = (name: string): string | undefined =>
    parts.columns.find((one) => lowerAscii(one.name) === lowerAscii(name))?.name;

  const kind = reader.takes('primary', 'key') ? 'primary key' : reader.takes('unique') ? 'unique' : undefined;
  if (kind) {
    const direction = reader.takes('desc') ? ' desc' : '';
    reader.takes('asc');
    const terms = reader.bracketed().filter((token) => !isWord(token, 'autoincrement'));
    const clause =
      `${kind} (${column ? quote(column.name) + direction : textOf(terms)}) ${readOnConflict(reader) ?? ''}`.trim();
    reader.takes('autoincrement');
    const index = readIndexClause(clause, 'sqlite', columnNamed);
    const words = kind === 'unique' ? [...index.terms.map((term) => term.column ?? 'expr'), 'key'] : ['pkey'];
    parts.indexes.push({ ...named(...words), kind, ...index });
  } else if (reader.takes('check')) {
    const { name, isNamed } = named(String(parts.checks.length + 1), 'check');
    parts.checks.push(checkOf(name, isNamed, textOf(unqualified(reader.bracketed()))));
    readOnConflict(reader);
  } else if (reader.takes('foreign', 'key') || reader.sees('references')) {
    const columns = column ? [column.name] : namesIn(reader.bracketed()).map((name) => columnNamed(name) ?? name);
    parts.foreignKeys.push({ ...named(...columns, 'fkey'), ...readReference(reader, columns) });
  } else if (reader.sees('deferrable') || reader.sees('not', 'deferrable'))
    readDeferral(reader, parts.foreignKeys.at(-1));
  else if (column && reader.next) readOption(reader, column);
}

function readOption(reader: TokenReader, column: Writable<DatabaseColumn>): void {
  if (reader.takes('not', 'null')) Object.assign(column, { nullable: false, onNull: readOnConflict(reader) });
  else if (reader.takes('default')) column.default = readDefault(reader);
  else if (reader.takes('collate')) column.collation = reader.take().text;
  else if (reader.takes('generated', 'always', 'as') || reader.takes('as'))
    column.generated = { expression: textOf(reader.bracketed()), isStored: reader.takes('stored') };
  // NULL, with any ON CONFLICT, and VIRTUAL say nothing.
  else reader.take();
}

function readDefault(reader: TokenReader): string | undefined {
  const start = reader.position;
  if (reader.bracketed().length === 0 && reader.take().kind === 'symbol') reader.take();
  const tokens = reader.since(start);
  const text = textOf(tokens);
  if (/^\(?null\)?$/i.test(text)) return undefined;
  // A name stands for its own text.
  return isName(tokens[0]) && !isWord(tokens[0], ...KEYWORD_VALUES) ? quoteText(nameIn(tokens[0])) : text;
}

function readOnConflict(reader: TokenReader): string | undefined {
  return reader.takes('on', 'conflict') ? `on conflict ${reader.take().value}` : undefined;
}

function readReference(reader: TokenReader, columns: readonly string[]): Omit<DatabaseForeignKey, 'name' | 'isNamed'> {
  const start = reader.position;
  reader.takes('references');
  const target = { name: reader.name() };
  const targetColumns = namesIn(reader.bracketed());
  const actions: Record<string, string> = { delete: 'no action', update: 'no action' };
  while (reader.sees('on') || reader.sees('match')) {
    const [isRule, event] = [reader.take().value === 'on', reader.take().value];
    if (!isRule) continue;
    const first = reader.take().value;
    actions[event] = first === 'set' || first === 'no' ? `${first} ${reader.take().value}` : first;
  }
  return {
    clause: `foreign key (${columns.map(quote).join(', ')}) ${textOf(reader.since(start))}`,
    columns,
    target,
    targetColumns,
    onDelete: actions.delete,
    onUpdate: actions.update,
    isDeferred: false,
    isOpaque: actions.delete === 'set default',
  };
}

/** It applies to the latest foreign key, wherever it stands. */
function readDeferral(reader: TokenReader, key: Writable<DatabaseForeignKey> | undefined): void {
  const isDeferrable = !reader.takes('not');
  reader.takes('deferrable');
  const isDeferred = reader.takes('initially') && reader.take().value === 'deferred';
  if (key && isDeferrable && isDeferred)
    Object.assign(key, { isDeferred, clause: `${key.clause} deferrable initially deferred` });
}

function namesIn(tokens: readonly Token[]): string[] {
  return tokens.length === 0 ? [] : splitAtCommas(tokens).map(([first]) => nameIn(first));
}
