import { expect, test } from 'vitest';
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
