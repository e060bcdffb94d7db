import pg from 'pg';
import { connect, type Session, sql } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';
import { library, Tag, tag } from '../support/library.js';

const openSingle = (options: object = {}) =>
  open(postgresEngine, library, { driverOptions: { pool: { max: 1 }, ...options } });

async function preparedCount(session: Session): Promise<number> {
  return (await session.execute(sql`select name from pg_prepared_statements`)).length;
}

async function runShapes(session: Session, count: number): Promise<void> {
  let query = session.query(Tag);
  for (let i = 0; i < count; i++) {
    query = query.where((t) => t.id.gt(i));
    await query.all();
  }
}

describe('a PostgreSQL pool', () => {
  test('serves many sessions with one connection, since none holds it between statements', async () => {
    const db = await openSingle();
    const sessions = Array.from({ length: 20 }, () => db.orm.session());
    await Promise.all(
      sessions.map(async (session, i) => {
        await session.query(Tag).all();
        await session.flush();
        session.save(tag(`t${i}`));
        await session.commit();
      }),
    );
    expect(await db.column('select id from tag')).toHaveLength(20);
  });

  test('explains a wait for the connection that a transaction holds', async () => {
    const db = await openSingle({ timeoutMs: 1500 });
    const [holder, other] = [db.orm.session(), db.orm.session()];
    holder.save(tag('a'));
    await holder.flush();
    expect(await failureOf(() => other.get(Tag, 1))).toMatchObject({
      code: 'CONNECTION',
      message: expect.stringContaining('while its transaction or a stream is open'),
    });
    await holder.commit();
    expect(await other.get(Tag, 1)).toEqual({ id: 1, name: 'a' });
  });

  test("of the program's own stays open, with no transaction left in it", async () => {
    const db = await open(postgresEngine, library);
    const pool = new pg.Pool({ connectionString: db.location, max: 1 });
    onTestFinished(() => pool.end());
    const orm = await connect({ driver: postgres(pool), entities: library });
    const session = orm.session();
    session.save(tag('committed'));
    await session.commit();
    session.save(tag('flushed'));
    await session.flush();
    await orm.close();
    expect((await pool.query('select id, name from tag')).rows).toEqual([{ id: 1, name: 'committed' }]);
    expect(pool.listenerCount('error')).toBe(0);
  });

  test('is refused without a URL, or with bad options', () => {
    for (const source of ['', undefined]) expect(() => postgres(source as never)).toThrow('The URL is missing');
    for (const source of ['library.db', { connect() {} }])
      expect(() => postgres(source as never)).toThrow('Pass a URL');
    const url = 'postgres://127.0.0.1/unused';
    expect(() => postgres(url, { timeoutMs: Number.POSITIVE_INFINITY })).toThrow('"timeoutMs" must be a whole number');
    expect(() => postgres(url, { max: 5 } as never)).toThrow('"max" is not an option');
  });

  test.each(['connectionString', 'host', 'port', 'database', 'user', 'password'])(
    'refuses a %s in its options, which pg would ignore',
    (part) => {
      const making = () => postgres('postgres://127.0.0.1', { pool: { [part]: 'other' } });
      expect(making).toThrow(`The URL would override "${part}" in { pool }.`);
    },
  );

  test("sends a read that outlasts pg's query_timeout once, and not on each idle connection", async () => {
    const db = await open(postgresEngine, library);
    await db.seed(tag('a'));
    const pool = new pg.Pool({ connectionString: db.location, query_timeout: 1000 });
    onTestFinished(() => pool.end());
    const sent: string[] = [];
    const onStatement = (event: { sql: string }): void => void sent.push(event.sql);
    await using orm = await connect({ driver: postgres(pool), entities: library, onStatement });
    await Promise.all([1, 2, 3].map(() => orm.session().query(Tag).all()));
    const error = await db.orm.transaction(async (session) => {
      await session.execute(sql`lock table tag`);
      sent.length = 0;
      return failureOf(() => orm.session().query(Tag).all());
    });
    expect([error.message, sent.length, pool.idleCount]).toEqual([expect.stringContaining('timeout'), 1, 2]);
  });
});

describe('prepared statements on PostgreSQL', () => {
  test('stay within the cache size on the server, in and out of a transaction', async () => {
    const db = await openSingle({ statementCacheSize: 5 });
    const session = db.orm.session();
    await runShapes(session, 40);
    expect(await preparedCount(session)).toBe(5);
    await session.savepoint(() => runShapes(session, 40));
    expect(await preparedCount(session)).toBe(5);
  });

  test('are shared by sessions, and absent with prepare: false', async () => {
    for (const [prepare, count] of [
      [true, 1],
      [false, 0],
    ] as const) {
      const db = await openSingle({ prepare });
      const before = prepare ? await preparedCount(db.orm.session()) : 0;
      for (let id = 0; id < 50; id++) await db.orm.session().get(Tag, id);
      expect(await preparedCount(db.orm.session())).toBe(before + count);
    }
  });

  test("are prepared again for a read, when a column's type changes or the server forgets them", async () => {
    const db = await openSingle();
    await db.seed(tag('a'));
    await db.orm.session().get(Tag, 1);
    await db.run('alter table tag alter name type varchar(50)');
    expect((await db.orm.session().getOrThrow(Tag, 1)).name).toBe('a');
    await db.orm.session().execute(sql`deallocate all`);
    expect((await db.orm.session().getOrThrow(Tag, 1)).name).toBe('a');
  });

  test('are prepared again inside a commit, which writes the earlier flushes once more', async () => {
    const db = await open(postgresEngine, library, { driverOptions: { pool: { max: 1 } } });
    await db.seed(tag('a'));
    await db.run('alter table tag alter id type bigint');
    const session = db.orm.session();
    (await session.getOrThrow(Tag, 1)).name = 'renamed';
    await session.flush();
    session.save(tag('b'));
    expect(await db.sent(() => session.commit())).toContain('rollback');
    expect(await db.column('select name from tag order by id')).toEqual(['renamed', 'b']);
  });

  test('fail one attempt where the transaction holds a direct statement', async () => {
    const db = await openSingle();
    await db.seed(tag('a'));
    await db.run('alter table tag alter id type bigint');
    const session = db.orm.session();
    const attempt = async (): Promise<void> => {
      await session.flush();
      await session.execute(sql`update tag set name = name || '!'`);
      session.save(tag('b'));
      await session.commit();
    };
    expect((await failureOf(attempt)).code).toBe('DATABASE');
    await session.rollback();
    await attempt();
    expect(await db.column('select name from tag order by id')).toEqual(['a!', 'b']);
  });
});

describe('a conflict between transactions on PostgreSQL', () => {
  test('is a SerializationError for the loser of a deadlock, whose session then needs a rollback', async () => {
    const db = await open(postgresEngine, library);
    await db.seed(tag('a'), tag('b'));
    const sessions = [db.orm.session(), db.orm.session()];
    for (const [i, session] of sessions.entries()) {
      (await session.getOrThrow(Tag, i + 1)).name = `first ${i}`;
      await session.flush();
      (await session.getOrThrow(Tag, 2 - i)).name = `second ${i}`;
    }
    const outcomes = await Promise.allSettled(sessions.map((session) => session.commit()));
    const loser = outcomes.findIndex(({ status }) => status === 'rejected');
    expect(outcomes[loser]).toMatchObject({ reason: { code: 'SERIALIZATION' } });
    expect((await failureOf(() => sessions[loser].commit())).code).toBe('SESSION');
    await sessions[loser].rollback();
    expect(sessions[loser].changes()).toEqual([]);
    expect(await db.column('select name from tag order by name')).toEqual([
      `first ${1 - loser}`,
      `second ${1 - loser}`,
    ]);
  });

  test('condemns the whole transaction from inside a savepoint, but not that of another session', async () => {
    const db = await open(postgresEngine, library);
    const conflict = sql`do $$ begin raise serialization_failure; end $$`;
    const session = db.orm.session();
    session.save(tag('a'));
    expect((await failureOf(() => session.savepoint(() => db.orm.session().execute(conflict)))).code).toBe(
      'SERIALIZATION',
    );
    expect(await session.query(Tag).count()).toBe(1);
    expect((await failureOf(() => session.savepoint(() => session.execute(conflict)))).code).toBe('SERIALIZATION');
    expect((await failureOf(() => session.commit())).code).toBe('SESSION');
    expect(await db.column('select name from tag')).toEqual([]);
  });
});

describe('COPY through the client', () => {
  test.each([
    'copy tag from stdin',
    'COPY tag (name) FROM STDIN WITH (FORMAT csv)',
    '-- rows\n/* a /* nested */ comment */ copy tag from /* the client */ stdin',
    'copy (select * from tag) to stdout',
  ])('is refused, and the connection serves on: %j', async (text) => {
    const db = await openSingle();
    const session = db.orm.session();
    const copy = () => session.execute(sql(Object.assign([text], { raw: [text] })));
    const refusal = { code: 'DATABASE', message: expect.stringContaining('INSERT') };
    expect(await failureOf(copy)).toMatchObject(refusal);
    session.save(tag('a'));
    await session.flush();
    expect(await failureOf(() => session.savepoint(copy))).toMatchObject(refusal);
    await session.commit();
    expect(await db.column('select name from tag')).toEqual(['a']);
    expect(await session.execute(sql`select 'copy tag from stdin' as text`)).toEqual([{ text: 'copy tag from stdin' }]);
  });
});
