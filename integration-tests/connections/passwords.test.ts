import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import pg from 'pg';
import { connect, sql } from 'tenon-orm';
import { type PostgresOptions, postgres } from 'tenon-orm/postgres';
import { createSchema } from 'tenon-orm/schema';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf } from '../support/database.js';
import { Author, author, library } from '../support/library.js';
import { canStartPostgres } from '../support/postgres-programs.js';
import { freePort, type OwnPostgres, startOwnPostgres } from '../support/postgres-server.js';

const PASSWORD = 'hunter2';
let server: OwnPostgres;
let admin: pg.Client;

const urlWith = (parts: Partial<URL> = {}): string =>
  Object.assign(new URL(server.url), { username: 'app', password: PASSWORD, ...parts }).href;

function expectNoPassword(...values: unknown[]): void {
  const text = inspect(values, { showHidden: true, depth: 50, maxStringLength: null, maxArrayLength: null });
  expect(text).not.toContain(PASSWORD);
}

/** An ORM that tells all that it can, and all that it has told. */
async function openTalkative(options?: PostgresOptions) {
  const told: unknown[] = [];
  const note = (...values: unknown[]): void => void told.push(values);
  vi.spyOn(console, 'log').mockImplementation(note);
  vi.spyOn(process, 'emitWarning').mockImplementation(note);
  const driver = postgres(urlWith(), options);
  const orm = await connect({ driver, entities: library, log: true, logValues: true, onStatement: note });
  onTestFinished(() => orm.close());
  await createSchema(orm);
  return { orm, driver, told };
}

beforeAll(async () => {
  server = await startOwnPostgres({ fsync: 'off' });
  const rules = join(server.data, 'pg_hba.conf');
  await server.halt();
  writeFileSync(rules, `host all app 127.0.0.1/32 scram-sha-256\n${readFileSync(rules, 'utf8')}`);
  await server.resume();
  admin = new pg.Client(server.url);
  await admin.connect();
  await admin.query(`create role app login password '${PASSWORD}'; grant all on schema public to app`);
});
afterAll(async () => {
  await admin?.end();
  await server?.stop();
});
afterEach(() => void vi.restoreAllMocks());

describe.runIf(canStartPostgres())('a password is nowhere in the error, or its causes, for', () => {
  test.each<[string, () => Promise<string> | string, RegExp]>([
    ['a wrong password', () => urlWith({ password: `${PASSWORD}x` }), /password authentication failed/],
    ['one in a parameter', () => urlWith({ password: '', search: `password=${PASSWORD}x` }), /authentication failed/],
    ['an unknown database', () => urlWith({ pathname: '/absent' }), /does not exist/],
    ['a refused connection', async () => urlWith({ port: `${await freePort()}` }), /ECONNREFUSED/],
    ['another scheme', () => urlWith().replace('postgres:', 'mysql:'), /Pass a URL/],
    ['a port that is no number', () => urlWith().replace(/:\d+\//, ':port/'), /URL is malformed/],
    ['a bad escape', () => urlWith().replace(PASSWORD, `${PASSWORD}%ff`), /malformed/],
  ])('%s', async (_, url, message) => {
    const error = await failureOf(async () => connect({ driver: postgres(await url()), entities: library }));
    expect(error.message).toMatch(message);
    expectNoPassword(error);
  });

  test.each(['/', '?', '#', '@hunter2/', '@hunter2?', '@hunter2#'])(
    'a bare %s in it, which is refused at once',
    async (mark) => {
      for (const start of ['12', PASSWORD]) {
        const url = urlWith().replace(PASSWORD, `${start}${mark}${PASSWORD}`);
        const errors = [
          await failureOf(() => postgres(url)),
          await failureOf(() => postgres(urlWith(), { replicas: [url] })),
        ];
        expect(errors[0].message).toMatch(/The URL is malformed.*encodeURIComponent/);
        expect(errors[1].message).toContain('The URL of replicas[0] is malformed');
        expectNoPassword(errors);
      }
    },
  );
});

test
  .runIf(canStartPostgres())
  .each([
    'postgres://app:p%40%2F@127.0.0.1/db',
    'postgres://app@corp:p@ss@127.0.0.1/db',
    'postgres://app:pw@127.0.0.1/db@home',
    'postgres://127.0.0.1/db?user=app@corp&password=a@b/c',
    'postgres://app:pw@/db?host=/run/postgresql',
    'postgresql://app:p w@[::1]:5432/db',
    'postgres:///db',
  ])('the unusual URL %s is accepted', (url) => {
  expect(postgres(url).open).toBeTypeOf('function');
});

describe.runIf(canStartPostgres())('a password is in no log, event, warning or error', () => {
  test('when the server ends connections, idle and in use', async () => {
    const { orm, driver, told } = await openTalkative();
    const kill = () =>
      admin.query("select pg_terminate_backend(pid, 20000) from pg_stat_activity where usename = 'app'");
    const session = orm.session();
    session.save(author('Ann'));
    await session.flush();
    await orm.session().query(Author).all();
    await kill();
    const errors = [
      await failureOf(() => session.commit()),
      await failureOf(() => orm.session().execute(sql`select pg_terminate_backend(pg_backend_pid())`)),
    ];
    expect(errors.map(({ code }) => code)).toEqual([expect.stringMatching(/CONNECTION|COMMIT_UNKNOWN/), 'CONNECTION']);
    expect(await orm.session().query(Author).count()).toBe(0);
    expectNoPassword(errors, told, orm, driver, session, orm.poolStatus());
  });

  test('when replicas refuse it, or are down', async () => {
    const replicas = [urlWith({ password: `${PASSWORD}x` }), urlWith({ port: `${await freePort()}` })];
    const { orm, told } = await openTalkative({ replicas });
    expect(await orm.session({ readFrom: 'replica' }).query(Author).count()).toBe(0);
    expect(inspect(told, { maxArrayLength: null })).toMatch(/replicas\[0\] is skipped.*replicas\[1\] is skipped/s);
    expectNoPassword(told, orm.poolStatus());
  });
});
