import { connect, sql } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, open, type TestDatabase } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';
import { library, Tag, tag } from '../support/library.js';
import { startProxy } from './proxy.js';

const names = (db: TestDatabase): Promise<unknown[]> => db.column('select name from tag order by name');

/** Ends the connections of this test's ORM, and waits until they are gone. */
async function terminate(db: TestDatabase): Promise<void> {
  const name = new URL(db.location).searchParams.get('application_name');
  const ended = await db.column(
    'select pg_terminate_backend(pid, 10000) from pg_stat_activity where application_name = ?',
    name,
  );
  expect(ended).toContain(true);
}

describe('a connection that PostgreSQL ends', () => {
  test('while idle is replaced', async () => {
    const db = await open(postgresEngine, library);
    await terminate(db);
    expect(await db.orm.session().query(Tag).count()).toBe(0);
    await terminate(db);
    await db.seed(tag('a'));
    expect(await names(db)).toEqual(['a']);
  });

  test('inside a transaction fails one commit, and the next stores all the work', async () => {
    const db = await open(postgresEngine, library);
    const session = db.orm.session();
    const a = tag('a');
    session.save(a);
    await session.flush();
    await terminate(db);
    session.save(tag('b'));
    expect([(await failureOf(() => session.commit())).code, a.id]).toEqual(['CONNECTION', undefined]);
    await session.commit();
    expect(await names(db)).toEqual(['a', 'b']);
  });

  test('inside a savepoint loses that part, and leaves the earlier work pending', async () => {
    const db = await open(postgresEngine, library);
    const session = db.orm.session();
    session.save(tag('before'));
    const failing = session.savepoint(() => terminate(db).then(() => session.save(tag('inside'))));
    expect((await failureOf(() => failing)).code).toBe('CONNECTION');
    await session.commit();
    expect(await names(db)).toEqual(['before']);
  });
});

describe('a connection that breaks', () => {
  async function start() {
    const db = await open(postgresEngine, library);
    const proxy = await startProxy(db.location);
    // With one connection, one that leaked would fail the next call.
    const orm = await connect({ driver: postgres(proxy.url, { pool: { max: 1 } }), entities: library });
    onTestFinished(() => orm.close());
    const session = orm.session();
    session.save(tag('a'));
    return { db, proxy, orm, session };
  }

  test.each([
    ['request', []],
    ['answer', ['a']],
  ] as const)('at the %s of COMMIT is an unknown outcome, which closes the session', async (moment, stored) => {
    const { db, proxy, orm, session } = await start();
    proxy.cutAt('commit', moment);
    const outcomes = await Promise.allSettled([session.commit(), session.commit()]);
    expect(outcomes).toMatchObject([
      { reason: { code: 'COMMIT_UNKNOWN', name: 'CommitUnknownError' } },
      { reason: { code: 'SESSION' } },
    ]);
    expect((await failureOf(() => session.rollback())).message).toContain('closed');
    expect([await names(db), await orm.session().query(Tag).count()]).toEqual([stored, stored.length]);
  });

  test('at BEGIN is replaced', async () => {
    const { db, proxy, session } = await start();
    proxy.cutAt('begin', 'answer');
    await session.commit();
    expect(await names(db)).toEqual(['a']);
  });

  test('at ROLLBACK keeps the first error', async () => {
    const { db, proxy, session } = await start();
    const twin = tag('a');
    session.save(twin);
    proxy.cutAt('rollback', 'request');
    expect((await failureOf(() => session.commit())).code).toBe('UNIQUE_VIOLATION');
    twin.name = 'b';
    await session.commit();
    expect(await names(db)).toEqual(['a', 'b']);
  });

  test('under a direct statement never runs it twice', async () => {
    const { db, proxy, session } = await start();
    proxy.cutAt('nextval', 'answer');
    await db.run('create sequence counter');
    expect((await failureOf(() => session.execute(sql`select nextval('counter')`))).code).toBe('CONNECTION');
    expect(Number((await db.column("select nextval('counter')"))[0])).toBeLessThanOrEqual(2);
  });

  test('while connecting fails connect, without showing the password', async () => {
    const proxy = await startProxy((await postgresEngine.storage()).location);
    proxy.cutAt('application_name', 'request');
    const url = Object.assign(new URL(proxy.url), { password: 'hunter2' });
    const error = await failureOf(() => connect({ driver: postgres(url.href), entities: library }));
    expect([error.code, error.message.includes('hunter2')]).toEqual(['CONNECTION', false]);
  });
});
