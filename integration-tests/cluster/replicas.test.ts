import pg from 'pg';
import { type ConnectOptions, connect, type Orm, type Session, sql } from 'tenon-orm';
import { type PostgresOptions, postgres } from 'tenon-orm/postgres';
import { createSchema } from 'tenon-orm/schema';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf } from '../support/database.js';
import { Author, author, Book, book, library, Tag, tag } from '../support/library.js';
import { canStartPostgres } from '../support/postgres-programs.js';
import { type OwnPostgres, startOwnPostgres } from '../support/postgres-server.js';

let primary: OwnPostgres;
let standby: OwnPostgres;

async function rows({ url }: OwnPostgres, text: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function until(server: OwnPostgres, condition: string): Promise<void> {
  const look = () => rows(server, `select ${condition} as holds`);
  await expect.poll(look, { interval: 10, timeout: 30_000 }).toEqual([{ holds: true }]);
}

/** Keeps the standby from seeing what is written from now on. */
async function lag(): Promise<void> {
  await rows(standby, 'select pg_wal_replay_pause()');
  await until(standby, "pg_get_wal_replay_pause_state() = 'paused'");
}

async function open(options: Partial<ConnectOptions> = {}, driverOptions: PostgresOptions = {}): Promise<Orm> {
  const driver = postgres(primary.url, { replicas: [standby.url], ...driverOptions });
  const orm = await connect({ driver, entities: library, readFrom: 'replica', ...options });
  onTestFinished(() => orm.close());
  return orm;
}

async function serverOf(session: Session): Promise<string> {
  const onStandby = await session
    .query(Author)
    .where(() => sql`pg_is_in_recovery()`)
    .exists();
  return onStandby ? 'standby' : 'primary';
}

beforeAll(async () => {
  primary = await startOwnPostgres({ fsync: 'off' });
  await using orm = await connect({ driver: postgres(primary.url), entities: library });
  await createSchema(orm);
  standby = await primary.standby({ max_standby_streaming_delay: '0' });
});
afterAll(() => primary?.stop());

beforeEach(async () => {
  await standby.resume();
  await rows(standby, 'select pg_wal_replay_resume()');
  await rows(primary, 'truncate author, tag restart identity cascade');
  await using orm = await connect({ driver: postgres(primary.url), entities: library });
  await orm.transaction((session) => session.save([author('Ann', [book('One')]), tag('old')]));
  const [{ lsn }] = await rows(primary, 'select pg_current_wal_flush_lsn() as lsn');
  await until(standby, `pg_last_wal_replay_lsn() >= '${lsn}'`);
});

describe.runIf(canStartPostgres())('reads', () => {
  test('go to a replica only by the setting, of the connection, a session or a scope', async () => {
    const [plain, eager] = [await open({ readFrom: undefined }), await open()];
    expect({
      unset: await serverOf(plain.session()),
      session: await serverOf(plain.session({ readFrom: 'replica' })),
      scope: await plain.run(serverOf, { readFrom: 'replica' }),
      connection: await eager.run(serverOf),
      overridden: await eager.run(serverOf, { readFrom: 'primary' }),
      transaction: await eager.transaction(serverOf),
      readOnly: await eager.transaction(serverOf, { readOnly: true }),
    }).toEqual({
      unset: 'primary',
      session: 'standby',
      scope: 'standby',
      connection: 'standby',
      overridden: 'primary',
      transaction: 'primary',
      readOnly: 'primary',
    });
  });

  test('of every kind show what the replica has, also with autoFlush and after an empty commit', async () => {
    await lag();
    await rows(primary, "update author set name = 'New'; update book set title = 'New'");
    const session = (await open({ autoFlush: true })).session();
    const ann = await session.getOrThrow(Author, 1);
    await session.commit();
    const { books } = await session.load(ann, { books: true });
    const seen = [ann.name, books[0].title];
    for await (const found of session.query(Book).where({ title: 'One' }).stream()) seen.push(found.title);
    expect([seen, await serverOf(session)]).toEqual([['Ann', 'One', 'One'], 'standby']);
  });

  test('take the replicas in turn', async () => {
    const session = (await open({}, { replicas: [standby.url, primary.url] })).session();
    const servers = [await serverOf(session), await serverOf(session), await serverOf(session)];
    expect(servers).toEqual(['standby', 'primary', 'standby']);
  });

  test('that the standby cancels for its replay are answered by the primary', async () => {
    const orm = await open();
    const reading = orm
      .session()
      .query(Tag)
      .where(() => sql`pg_sleep(600 * pg_is_in_recovery()::int) is not null`)
      .count();
    await until(standby, "exists (select from pg_stat_activity where wait_event = 'PgSleep')");
    await rows(primary, "lock table tag; insert into author (name, email) values ('Bo', 'bo')");
    expect([await reading, orm.poolStatus().replicas[0].isDown]).toEqual([1, false]);
  });
});

describe.runIf(canStartPostgres())('a session reads its own write', () => {
  const rename = async (session: Session): Promise<void> => {
    (await session.getOrThrow(Tag, 1)).name = 'new';
  };
  test.each<[string, (session: Session, orm: Orm) => Promise<unknown>]>([
    ['a commit', (session) => Promise.resolve(session.save(tag('new'))).then(() => session.commit())],
    ['a commit of one row', (session) => rename(session).then(() => session.commit())],
    [
      'a flush and a commit',
      (session) =>
        rename(session)
          .then(() => session.flush())
          .then(() => session.commit()),
    ],
    ['a bulk update', (session) => session.query(Tag).where({ id: 1 }).update({ name: 'new' })],
    ['an upsert', (session) => session.upsert(Tag, { id: 1, name: 'new' })],
    ['execute', (session) => session.execute(sql`update tag set name = 'new'`)],
    ['a transaction', (_, orm) => orm.transaction(rename)],
    ['a transaction in a scope of its own', (_, orm) => orm.transaction(rename, { retries: 1 })],
  ])('after %s, while other sessions stay on the replica', async (_, write) => {
    await lag();
    const orm = await open();
    const count = (session: Session) => session.query(Tag).where({ name: 'new' }).count();
    const seen = await orm.run(async (session) => {
      const before = await serverOf(session);
      await write(session, orm);
      await session.rollback();
      session.clear();
      return [before, await count(session)];
    });
    expect([...seen, await orm.run(count)]).toEqual(['standby', 1, 0]);
  });
});

describe.runIf(canStartPostgres())('behind a replica that lags', () => {
  beforeEach(lag);

  test('a removal cascades to children that the replica lacks', async () => {
    await rows(primary, "insert into book (title, price, version, author_id) values ('Two', 1, 1, 1)");
    const session = (await open()).session();
    session.remove(session.reference(Author, 1));
    await session.commit();
    expect(await rows(primary, 'select id from book union all select id from author')).toEqual([]);
  });

  test('merge compares with the primary, and so writes a value that the replica still shows', async () => {
    await rows(primary, "update tag set name = 'changed'");
    const session = (await open()).session();
    await session.merge(Tag, { id: 1, name: 'old' });
    await session.commit();
    expect(await rows(primary, 'select name from tag')).toEqual([{ name: 'old' }]);
  });

  test('refresh gives the current row', async () => {
    await rows(primary, "update tag set name = 'changed'");
    const session = (await open()).session();
    const found = await session.getOrThrow(Tag, 1);
    await session.refresh(found);
    expect(found.name).toBe('changed');
  });

  test('a lock gives the current row', async () => {
    await rows(primary, "update tag set name = 'changed'");
    const session = (await open()).session();
    const found = await session.getOrThrow(Tag, 1);
    await session.flush();
    await session.query(Tag).lock('update').all();
    expect(found.name).toBe('changed');
  });

  test('an edit of an outdated versioned row is refused', async () => {
    await rows(primary, "update book set title = 'Changed', version = 2");
    const session = (await open()).session();
    (await session.getOrThrow(Book, 1)).title = 'Mine';
    expect((await failureOf(() => session.commit())).code).toBe('OPTIMISTIC_LOCK');
    expect(await rows(primary, 'select title from book')).toEqual([{ title: 'Changed' }]);
  });
});

describe.runIf(canStartPostgres())('a replica that is down', () => {
  function watchWarnings() {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return warn.mock.calls;
  }

  test.each(['at connect', 'later'])('%s is skipped with one warning, and used again once it is back', async (when) => {
    const warnings = watchWarnings();
    if (when === 'at connect') await standby.halt();
    const orm = await open({}, { replicaRetryMs: 1 });
    if (when === 'later') expect(await orm.run(serverOf)).toBe('standby');
    await standby.halt('immediate');

    expect(await Promise.all([1, 2, 3].map(() => orm.run(serverOf)))).toEqual(['primary', 'primary', 'primary']);
    for await (const found of orm.session().query(Tag).stream()) expect(found.name).toBe('old');
    expect(orm.poolStatus().replicas).toMatchObject([{ isDown: true }]);
    expect(warnings).toEqual([
      [expect.stringContaining('replicas[0] is skipped'), { type: 'TenonWarning', code: 'TENON_REPLICA_DOWN' }],
    ]);

    await standby.resume();
    await expect.poll(() => orm.run(serverOf), { timeout: 30_000 }).toBe('standby');
    expect(orm.poolStatus().replicas).toMatchObject([{ isDown: false }]);
  });

  test('is left alone for replicaRetryMs', async () => {
    watchWarnings();
    const pool = new pg.Pool({ connectionString: standby.url });
    onTestFinished(() => pool.end());
    const attempts = vi.spyOn(pool, 'connect');
    const orm = await open({}, { replicas: [pool], replicaRetryMs: 600_000 });
    await standby.halt();
    for (let i = 0; i < 3; i++) expect(await orm.run(serverOf)).toBe('primary');
    expect(attempts).toHaveBeenCalledOnce();
  });
});
