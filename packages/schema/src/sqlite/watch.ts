import { MigrationError } from 'tenon-orm';
import type { Watch } from '../engine.js';
import type { Send } from '../send.js';
import { isWord, lowerAscii, type Token, tokenize } from '../sql/tokens.js';
import { Orphans } from './orphans.js';
import { nameIn } from './token-reader.js';

interface Dependant {
  readonly name: string;
  readonly sql: string;
}

/**
 * Makes a rebuild safe, whoever wrote it. A migration that drops a table runs without foreign keys, which are checked at
 * its end. The indexes and triggers of a table that is dropped and replaced come back, unless it drops them by name.
 */
export async function watchMigration(send: Send, source: string): Promise<Watch> {
  const [{ foreign_keys: wereOn }] = await send<{ foreign_keys: number }>('pragma foreign_keys');
  const isSuspended = /drop\s+table|foreign_keys/i.test(source);
  if (isSuspended) await send('pragma foreign_keys = off');
  const orphans = new Orphans(send);
  const dropped = new Map<string, Dependant[]>();
  const owed = new Map<string, Dependant>();

  return {
    async start() {
      if (isSuspended) await orphans.note();
    },
    async before(sql) {
      if (!/drop|alter/i.test(sql)) return;
      const tokens = tokenize(sql, 'sqlite').filter(({ text }) => text !== ';');
      const subject = tokens.length > 2 ? lowerAscii(nameIn(tokens.at(-1) as Token)) : '';
      if (isWord(tokens[0], 'drop') && isWord(tokens[1], 'table')) {
        if (wereOn && !isSuspended)
          throw new MigrationError(
            'With foreign keys on, DROP TABLE deletes the rows that refer to it. Write the words "drop table" in the migration\'s own function, so that they are turned off.',
          );
        const query = `select name, sql from sqlite_schema where type in ('index', 'trigger') and sql is not null and tbl_name = ? collate nocase`;
        dropped.set(subject, await send<Dependant>(query, subject));
        for (const { name } of dropped.get(subject) ?? []) owed.delete(lowerAscii(name));
      } else if (isWord(tokens[0], 'drop')) owed.delete(subject);
      else if (isWord(tokens[0], 'alter') && isWord(tokens.at(-3), 'rename') && isWord(tokens.at(-2), 'to')) {
        for (const dependant of dropped.get(subject) ?? []) owed.set(lowerAscii(dependant.name), dependant);
        orphans.rename(lowerAscii(nameIn(tokens.at(-4) as Token)), subject);
      }
    },
    async verify() {
      for (const { name, sql } of owed.values()) {
        if ((await send('select 1 from sqlite_schema where name = ? collate nocase', name)).length > 0) continue;
        await send(sql).catch((cause: Error) => {
          throw new MigrationError(
            `${name} belongs to a table that was rebuilt, and no longer fits it. Drop it by name first, or create it anew. ${cause.message}`,
            { cause },
          );
        });
      }
      if (isSuspended) await orphans.checkNoMore();
    },
    async end() {
      await send('rollback').catch(() => {});
      await send('pragma legacy_alter_table = off');
      await send(`pragma foreign_keys = ${wereOn}`);
    },
  };
}
