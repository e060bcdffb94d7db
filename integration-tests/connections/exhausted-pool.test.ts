import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { connect } from 'tenon-orm';
import { internalsOf } from 'tenon-orm/internal';
import { postgres } from 'tenon-orm/postgres';
import { expect, onTestFinished, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { Author, author, library } from '../support/library.js';

onEachEngine('an exhausted pool', (engine) => {
  const driverOptions = (timeoutMs: number) => ({
    timeoutMs,
    ...engine.pick({ sqlite: {}, postgres: { pool: { max: 1 } } }),
  });

  test('shows in poolStatus, until the connection is given back', async () => {
    const db = await open(engine, library, { driverOptions: driverOptions(60_000) });
    const idle = { max: 1, inUse: 0, idle: 1, waiting: 0, replicas: [] };
    expect(db.orm.poolStatus()).toEqual(idle);
    const holder = db.orm.session();
    holder.save(author('Ann'));
    await holder.flush();
    const others = [db.seed(author('Bo')), db.seed(author('Cy'))];
    await expect
      .poll(() => db.orm.poolStatus(), { timeout: 20_000 })
      .toEqual({ ...idle, inUse: 1, idle: 0, waiting: 2 });
    await Promise.all([holder.commit(), ...others]);
    expect(db.orm.poolStatus()).toEqual(idle);
  });

  test('ends its waits when the ORM closes', async () => {
    const db = await open(engine, library, { driverOptions: driverOptions(600_000) });
    const holder = db.orm.session();
    holder.save(author('Ann'));
    await holder.flush();
    const waiting = failureOf(() => db.seed(author('Bo')));
    await expect.poll(() => db.orm.poolStatus().waiting, { timeout: 20_000 }).toBe(1);
    await db.orm.close();
    expect((await waiting).message).toContain('closed');
    expect(await db.column('select name from author')).toEqual([]);
  });

  test('gives a timed error with its figures, and then recovers', async () => {
    const db = await open(engine, library, { driverOptions: driverOptions(1000) });
    const holder = db.orm.session();
    holder.save(author('Ann'));
    await holder.flush();
    const [error] = await Promise.all(['Bo', 'Cy'].map((name) => failureOf(() => db.seed(author(name)))));
    expect(error.code).toBe('CONNECTION');
    expect(error.message).toMatch(/^Waited 1000 ms .*\(1 in use.*, 2 waiting, max 1\)/);
    await holder.commit();
    await db.seed(author('Di'));
    expect(await db.column('select name from author order by id')).toEqual(['Ann', 'Di']);
    expect(db.orm.poolStatus()).toMatchObject({ inUse: 0, waiting: 0 });
  });
});

test("an exhausted pool gives its figures also where pg's own time limit ends the wait", async () => {
  const pool = { max: 1, connectionTimeoutMillis: 1000 };
  const { orm } = await open(postgresEngine, library, { driverOptions: { pool } });
  const error = await orm.transaction(() => failureOf(() => orm.session().query(Author).all()));
  expect(error.message).toMatch(/^Waited 1000 ms .*\(1 in use.*max 1\)/);
});

test('a server that does not answer is not taken for an exhausted pool', async () => {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const driver = postgres(`postgres://app@127.0.0.1:${(server.address() as AddressInfo).port}/db`, { timeoutMs: 50 });
  const error = await failureOf(() => connect({ driver, entities: library }));
  expect(error.message).toMatch(/^Cannot connect to PostgreSQL: no answer within 50 ms/);
});

test('a call that is about to get an idle connection is answered when the ORM closes', async () => {
  const { orm } = await open(postgresEngine, library);
  const beginning = failureOf(() => internalsOf(orm).database.begin());
  await orm.close();
  expect((await beginning).message).toContain('The ORM is closed');
});
