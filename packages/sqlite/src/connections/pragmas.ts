import type BetterSqlite3 from 'better-sqlite3';
import { MappingError } from 'tenon-orm';
import { quoteText } from 'tenon-orm/driver';
import type { Pragmas } from '../options.js';

/** SQLite takes a mistyped value without complaint. For these three, that would cost safety. */
const CHOICES = new Map([
  ['foreign_keys', ['true', 'false', 'on', 'off', '1', '0']],
  ['journal_mode', ['delete', 'truncate', 'persist', 'memory', 'wal', 'off']],
  ['synchronous', ['off', 'normal', 'full', 'extra', '0', '1', '2', '3']],
]);

export function badPragmas(pragmas: Pragmas): string[] {
  return Object.entries(pragmas).flatMap(([name, value]) => {
    if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value))
      return `The pragma ${name} must be text, a number or a boolean.`;
    const choices = CHOICES.get(name);
    return choices && !choices.includes(String(value).toLowerCase())
      ? `The pragma ${name} must be one of: ${choices.join(', ')}.`
      : [];
  });
}

/** Kept in the file. Setting one is a write, which a second connection could not make beside an open transaction. */
const OF_THE_FILE = new Set(['application_id', 'auto_vacuum', 'journal_mode', 'page_size', 'user_version']);

export function pragmasForReading(pragmas: Pragmas = {}): Pragmas {
  return Object.fromEntries(Object.entries(pragmas).filter(([name]) => !OF_THE_FILE.has(name)));
}

export function applyPragmas(database: BetterSqlite3.Database, pragmas: Pragmas): void {
  // The journal mode is kept in the file, and an existing one is not Tenon's to change.
  const isNew = database.pragma('page_count', { simple: true }) === 0 && !database.readonly;
  const defaults: Pragmas = { ...(isNew && { journal_mode: 'wal' }), foreign_keys: true, synchronous: 'full' };
  // The given ones go first, since page_size and auto_vacuum have no effect once WAL has written the header.
  for (const [name, value] of Object.entries({ ...pragmas, ...defaults, ...pragmas })) {
    if (!database.prepare('select 1 from pragma_pragma_list where name = ?').get(name))
      throw new MappingError([
        `sqlite: "${name}" is not a pragma. Write its name as SQLite does, such as journal_mode.`,
      ]);
    database.pragma(`${name} = ${typeof value === 'string' ? quoteText(value) : Number(value)}`);
  }
}
