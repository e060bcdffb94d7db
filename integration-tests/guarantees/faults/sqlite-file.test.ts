import { chmodSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import BetterSqlite3 from 'better-sqlite3';
import { connect, type Driver, sql } from 'tenon-orm';
import { sqlite } from 'tenon-orm/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, make, open } from '../../support/database.js';
import { sqliteEngine } from '../../support/engines.js';
import { company, Skill } from './company.js';
import { expectUnchanged, startReshuffle } from './reshuffle.js';
import { beforeSqliteCalls } from './saboteurs.js';

const skill = (name: string): Skill => make(Skill, { name });

async function start(driverOptions: object = {}) {
  const db = await open(sqliteEngine, company, { driverOptions });
  const work = await startReshuffle(db, db.orm.session());
  return { db, work, session: work.session };
}

async function connectWith(driver: Driver) {
  const orm = await connect({ driver, entities: company });
  onTestFinished(() => orm.close());
  return orm;
}

/** Root may write whatever the permissions say. */
async function withoutPrivileges<R>(work: () => Promise<R>): Promise<R> {
  if (process.geteuid?.() !== 0) return work();
  process.seteuid?.(65534);
  try {
    return await work();
  } finally {
    process.seteuid?.(0);
  }
}

describe.each(['wal', 'delete'])('a SQLite file in journal mode %s', (mode) => {
  const pragmas = { journal_mode: mode };

  test.each(['commit', 'flush', 'savepoint'] as const)(
    'that fills up at any page loses nothing (first call: %s)',
    async (call) => {
      const { db, work, session } = await start({ pragmas });
      // Each write of an entity now needs new pages, so the limit is met all along the commit.
      await db.run('create table ballast (data blob)');
      for (const table of ['skill', 'team', 'person', 'engineer', 'person_skills'])
        for (const event of ['insert', 'update', 'delete'])
          await db.run(`create trigger ${table}_${event} after ${event} on ${table}
          begin insert into ballast values (zeroblob(4000)); end`);
      const [pages] = (await db.column('pragma page_count')) as number[];

      const calls = {
        commit: async () => work.secondHalf(),
        flush: () => session.flush().then(work.secondHalf),
        savepoint: () => session.savepoint(work.secondHalf),
      };
      // A savepoint that fails may leave the transaction open. A failed query ends it, with the work pending.
      const endTransaction = () =>
        failureOf(() =>
          session
            .query(Skill)
            .where(() => sql`nothing`)
            .all(),
        );
      work.firstHalf();
      let [room, isWhole] = [0, false];
      for (; ; room++) {
        const limit = sql`pragma max_page_count = ${sql.identifier(String(pages + room))}`;
        await db.orm.session().execute(limit);
        try {
          if (!isWhole) await calls[call]();
          isWhole = true;
          await session.commit();
          break;
        } catch (error) {
          expect(error).toMatchObject({ code: 'DATABASE', message: expect.stringContaining('full') });
          if (!isWhole && call === 'savepoint') await endTransaction().then(work.expectSecondHalfUndone);
          await expectUnchanged(db, work);
        }
      }
      expect(room).toBeGreaterThan(20);
      await work.expectAllStored();
      expect(await db.column('pragma integrity_check')).toEqual(['ok']);
    },
  );

  test('that another writer has locked loses nothing', async () => {
    const { db, work, session } = await start({ pragmas, timeoutMs: 20 });
    work.firstHalf();
    await db.run('begin immediate');
    expect((await failureOf(() => session.flush())).code).toBe('CONNECTION');
    work.secondHalf();
    expect((await failureOf(() => session.commit())).message).toContain('stayed locked');
    await db.run('rollback');
    await expectUnchanged(db, work);
    await session.commit();
    await work.expectAllStored();
  });

  test('that was opened read-only loses nothing', async () => {
    const db = await open(sqliteEngine, company, { driverOptions: { pragmas } });
    const orm = await connectWith(db.driver({ readonly: true }));
    const work = await startReshuffle(db, orm.session());
    work.firstHalf();
    work.secondHalf();
    expect((await failureOf(() => work.session.commit())).message).toContain('readonly');
    await expectUnchanged({ ...db, orm }, work);
  });
});

describe('a SQLite file with a rollback journal', () => {
  const pragmas = { journal_mode: 'delete' };

  test('loses nothing when a reader keeps COMMIT itself waiting', async () => {
    const { db, work, session } = await start({ pragmas, timeoutMs: 20 });
    work.firstHalf();
    await session.flush();
    work.secondHalf();
    await db.run('begin; select * from skill');
    expect((await failureOf(() => session.commit())).message).toContain('stayed locked');
    await db.run('rollback');
    await expectUnchanged(db, work);
    await session.commit();
    await work.expectAllStored();
  });

  test.skipIf(process.platform === 'win32')('loses nothing while its folder is read-only', async () => {
    const { db, work, session } = await start({ pragmas });
    work.firstHalf();
    work.secondHalf();
    chmodSync(dirname(db.location), 0o555);
    const error = await withoutPrivileges(() => failureOf(() => session.commit()));
    chmodSync(dirname(db.location), 0o700);
    expect(error.message).toContain('readonly');
    await expectUnchanged(db, work);
    await session.commit();
    await work.expectAllStored();
  });

  test('loses nothing when its permissions forbid writing', async () => {
    const db = await open(sqliteEngine, company, { driverOptions: { pragmas } });
    await db.column('select 1');
    chmodSync(dirname(db.location), 0o777);
    chmodSync(db.location, 0o444);
    const orm = await withoutPrivileges(() => connectWith(db.driver()));
    const work = await startReshuffle(db, orm.session());
    work.firstHalf();
    work.secondHalf();
    expect((await failureOf(() => work.session.commit())).message).toContain('readonly');
    await expectUnchanged({ ...db, orm }, work);
  });
});

describe('a disk that fails under SQLite', () => {
  /** SQLite gives this where it cannot sync, by which time the commit may be in the file. */
  function failOnceWritten(victim: RegExp): void {
    beforeSqliteCalls(({ source, database }) => {
      if (!victim.test(source)) return;
      database.exec(source);
      throw new BetterSqlite3.SqliteError('disk I/O error', 'SQLITE_IOERR_FSYNC');
    });
  }

  test('leaves a COMMIT in doubt, so that the session cannot store its work twice', async () => {
    const { work, session } = await start();
    work.firstHalf();
    work.secondHalf();
    failOnceWritten(/^commit/);
    expect((await failureOf(() => session.commit())).code).toBe('COMMIT_UNKNOWN');
    expect((await failureOf(() => session.commit())).message).toContain('may or may not be stored');
    await work.expectRowsStored();
  });

  test('leaves a write outside a transaction in doubt, but not a read, or a write inside one', async () => {
    const { session } = await start();
    const write = () => failureOf(() => session.execute(sql`update engineer set level = 7`));
    failOnceWritten(/level = 7/);
    expect((await failureOf(() => session.execute(sql`select level = 7 from engineer`))).code).toBe('DATABASE');
    await session.flush();
    expect((await write()).code).toBe('DATABASE');
    await session.rollback();
    expect((await write()).code).toBe('COMMIT_UNKNOWN');
  });
});

test('a SQLite database in memory outlives a ROLLBACK that fails, and never shows that work', async () => {
  const orm = await connectWith(sqlite(':memory:'));
  const session = orm.session();
  await session.execute(sql`create table skill (id integer primary key, name text)`);
  session.save(skill('kept'));
  await session.commit();
  session.save(skill('undone'));
  await session.flush();

  let isFailing = true;
  beforeSqliteCalls(({ source }) => {
    if (isFailing && source === 'rollback') throw new BetterSqlite3.SqliteError('out of memory', 'SQLITE_NOMEM');
  });
  await session.rollback();
  const names = () => session.execute(sql`select name from skill`);
  expect((await failureOf(names)).message).toContain('out of memory');
  isFailing = false;
  expect(await names()).toEqual([{ name: 'kept' }]);
});

test('a connection whose transactions never stop lets another connection to its file write', async () => {
  const db = await open(sqliteEngine, company);
  const other = await connectWith(db.driver());
  let isDone = false;
  const hog = async () => {
    while (!isDone) await db.orm.transaction(() => sleep(2));
  };
  const hogs = Promise.all([hog(), hog()]);
  await expect.poll(() => db.orm.poolStatus().waiting).toBe(1);
  try {
    await other.transaction((session) => session.save(skill('in between')));
  } finally {
    isDone = true;
    await hogs;
  }
  expect(await db.column('select name from skill')).toEqual(['in between']);
});
