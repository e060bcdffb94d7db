import { existsSync, writeFileSync } from 'node:fs';
import { connect, type Orm, sql } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { type SqliteOptions, sqlite } from 'tenon-orm/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { sqliteEngine } from '../support/engines.js';
import { library, Tag, tag } from '../support/library.js';

async function connectTo(path: string, options?: SqliteOptions): Promise<Orm> {
  const orm = await connect({ driver: sqlite(path, options), entities: library });
  onTestFinished(() => orm.close());
  return orm;
}

async function pragmasOf(orm: Orm): Promise<unknown[]> {
  const [row] = await orm
    .session()
    .execute(sql`select * from pragma_foreign_keys, pragma_synchronous, pragma_journal_mode, pragma_page_size`);
  return Object.values(row);
}

describe('opening SQLite', () => {
  test('a new file gets foreign keys, full syncing and WAL', async () => {
    const { location } = await sqliteEngine.storage();
    expect(await pragmasOf(await connectTo(location))).toEqual([1, 2, 'wal', 4096]);
  });

  test('an existing file keeps its journal mode', async () => {
    const storage = await sqliteEngine.storage();
    await storage.run('create table earlier (id integer)');
    expect(await pragmasOf(await connectTo(storage.location))).toEqual([1, 2, 'delete', 4096]);
  });

  test('each pragma can be set', async () => {
    const { location } = await sqliteEngine.storage();
    const pragmas = { foreign_keys: false, synchronous: 'NORMAL', page_size: 8192 };
    expect(await pragmasOf(await connectTo(location, { pragmas }))).toEqual([0, 1, 'wal', 8192]);
    expect(await pragmasOf(await connectTo(`${location}2`, { pragmas: { journal_mode: 'truncate' } }))).toContain(
      'truncate',
    );
  });

  test('a mistyped pragma, value or option is refused', async () => {
    const mistakes = [
      { pragmas: { foreign_key: true } },
      { pragmas: { foreign_keys: 'enabled' } },
      { pragmas: { journal_mode: 'wall' } },
      { pragmas: { cache_size: undefined } },
      { timeoutMs: '5' },
      { readOnly: true },
      null,
    ];
    for (const options of mistakes)
      expect((await failureOf(() => connectTo(':memory:', options as never))).code).toBe('MAPPING');
    for (const path of ['', undefined]) expect(() => sqlite(path as never)).toThrow('The path is missing');
  });

  test('a file that cannot be opened fails at connect', async () => {
    const { location } = await sqliteEngine.storage();
    expect((await failureOf(() => connectTo(location, { mustExist: true }))).code).toBe('CONNECTION');
    expect(existsSync(location)).toBe(false);
    expect((await failureOf(() => connectTo(`${location}/no/folder.db`))).code).toBe('CONNECTION');
    writeFileSync(location, 'This is not a database. '.repeat(100));
    expect((await failureOf(() => connectTo(location))).code).toBe('CONNECTION');
  });

  test('a read-only database reads, and refuses to write', async () => {
    const db = await open(sqliteEngine, library);
    await db.seed(tag('a'));
    const session = (await connectTo(db.location, { readonly: true })).session();
    (await session.getOrThrow(Tag, 1)).name = 'b';
    expect((await failureOf(() => session.commit())).message).toContain('readonly');
  });
});

describe("SQLite's one writer", () => {
  test('explains a wait for another session, whose reads need not wait', async () => {
    const db = await open(sqliteEngine, library, { driverOptions: { timeoutMs: 50 } });
    const [holder, other] = [db.orm.session(), db.orm.session()];
    holder.save(tag('a'));
    await holder.flush();
    expect([await other.get(Tag, 1), await other.execute(sql`select * from tag`)]).toEqual([null, []]);
    other.save(tag('b'));
    expect(await failureOf(() => other.commit())).toMatchObject({
      code: 'CONNECTION',
      message: expect.stringContaining('use that same session'),
    });
    await holder.commit();
    await other.commit();
    expect(await db.column('select name from tag order by id')).toEqual(['a', 'b']);
  });

  test('lets others read beside it, whatever pragmas the file was given', async () => {
    const pragmas = { auto_vacuum: 'full', user_version: 3, journal_mode: 'wal' };
    const db = await open(sqliteEngine, library, { driverOptions: { pragmas, timeoutMs: 200 } });
    await db.orm.session().savepoint(async () => expect(await db.orm.session().query(Tag).count()).toBe(0));
  });

  test('in memory, makes a read wait for the open transaction, and never shows its rows', async () => {
    const orm = await connectTo(':memory:', { timeoutMs: 200 });
    await createSchema(orm);
    const holder = orm.session();
    holder.save(tag('a'));
    await holder.flush();
    expect((await failureOf(() => orm.session().get(Tag, 1))).code).toBe('CONNECTION');
    const counting = orm.session().query(Tag).count();
    await holder.rollback();
    expect(await counting).toBe(0);
  });

  test('is shared by two ORMs on one file, without blocking the event loop', async () => {
    const db = await open(sqliteEngine, library);
    const holder = db.orm.session();
    holder.save(tag('a'));
    await holder.flush();
    const [patient, hasty] = [
      (await connectTo(db.location)).session(),
      (await connectTo(db.location, { timeoutMs: 20 })).session(),
    ];
    patient.save(tag('b'));
    hasty.save(tag('c'));
    const waiting = patient.commit();
    expect(await failureOf(() => hasty.commit())).toMatchObject({
      name: 'ConnectionError',
      message: expect.stringContaining('timeoutMs'),
    });
    await holder.commit();
    await waiting;
    expect(await db.column('select name from tag order by id')).toEqual(['a', 'b']);
  });

  test('is released when COMMIT itself meets a lock', async () => {
    const db = await open(sqliteEngine, library, {
      driverOptions: { timeoutMs: 20, pragmas: { journal_mode: 'delete' } },
    });
    await db.run('begin; select * from tag');
    const session = db.orm.session();
    session.save(tag('a'));
    expect((await failureOf(() => session.commit())).code).toBe('CONNECTION');
    await db.run('commit');
    await session.commit();
    expect(await db.column('select name from tag')).toEqual(['a']);
  });

  test('never goes on outside a transaction that SQLite rolled back by itself', async () => {
    const db = await open(sqliteEngine, library);
    const session = db.orm.session();
    session.save(tag('a'));
    await failureOf(() =>
      session.savepoint(() => session.execute(sql`insert or rollback into tag (name) values ('a')`)),
    );
    expect((await failureOf(() => session.commit())).code).toBe('SESSION');
    await db.seed(tag('b'));
    expect(await db.column('select name from tag')).toEqual(['b']);
  });
});

describe('prepared statements on SQLite', () => {
  test('follow a changed table', async () => {
    const db = await open(sqliteEngine, library, { driverOptions: { statementCacheSize: 1 } });
    await db.seed(tag('a'));
    const read = () => db.orm.session().execute(sql`select * from tag`);
    await read();
    await db.run('alter table tag add colour text');
    expect(await read()).toEqual([{ id: 1, name: 'a', colour: null }]);
  });
});
