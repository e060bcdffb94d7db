import { Column, connect, Entity, PrimaryKey, Unique, Version } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, make, type OpenOptions, open, type TestDatabase } from '../support/database.js';
import { type Engine, onEachEngine, postgresEngine } from '../support/engines.js';
import { startProxy } from './proxy.js';
import { untilWaiting } from './waiting.js';

@Entity('seat')
@Unique<Seat>((s) => s.place, { deferrable: true })
class Seat {
  @PrimaryKey() id!: number;
  @Column('integer') place!: number;
  @Version() version!: number;
}

const stored = (db: TestDatabase): Promise<unknown[]> =>
  db.column("select place || ' v' || version from seat order by id, place");
const verbs = (statements: string[]): string[] => statements.map((sql) => sql.split(' ')[0]);

async function start(engine: Engine, options?: OpenOptions) {
  const db = await open(engine, [Seat], options);
  await db.seed(make(Seat, { id: 1, place: 1 }), make(Seat, { id: 2, place: 2 }));
  const session = db.orm.session();
  return { db, session, seat: await session.getOrThrow(Seat, 1) };
}

onEachEngine('a commit of one stored row', (engine) => {
  test('is one statement on PostgreSQL, and a transaction on SQLite', async () => {
    const { db, session, seat } = await start(engine);
    const expected = (verb: string): string[] => engine.pick({ postgres: [verb], sqlite: ['begin', verb, 'commit'] });
    seat.place = 5;
    expect(verbs(await db.sent(() => session.commit()))).toEqual(expected('update'));
    expect([seat.version, await stored(db)]).toEqual([2, ['5 v2', '2 v1']]);
    session.remove(seat);
    expect(verbs(await db.sent(() => session.commit()))).toEqual(expected('delete'));
    expect([await session.get(Seat, 1), await stored(db)]).toEqual([null, ['2 v1']]);
  });

  test('joins a transaction that is open', async () => {
    const { db, session, seat } = await start(engine);
    session.save(make(Seat, { id: 3, place: 3 }));
    await session.flush();
    seat.place = 5;
    expect(verbs(await db.sent(() => session.commit()))).toEqual(['update', 'commit']);
    expect(await stored(db)).toEqual(['5 v2', '2 v1', '3 v1']);
  });

  describe.each(['update', 'delete'])('by %s', (kind) => {
    async function startChange(options?: OpenOptions) {
      const { db, session, seat } = await start(engine, options);
      if (kind === 'update') seat.place = 5;
      else session.remove(seat);
      return { db, session, seat };
    }

    test('checks the version, and stays pending after a miss', async () => {
      const { db, session, seat } = await startChange();
      await db.run('update seat set version = 2 where id = 1');
      expect((await failureOf(() => session.commit())).code).toBe('OPTIMISTIC_LOCK');
      expect([seat.version, session.changes().length, await stored(db)]).toEqual([1, 1, ['1 v2', '2 v1']]);
    });

    test('changes nothing where the mapped key is not unique', async () => {
      const { db, session } = await startChange({ ddl: 'create table seat (id int, place int, version int)' });
      await db.run('insert into seat values (1, 9, 1)');
      expect((await failureOf(() => session.commit())).message).toMatch(/Seat.*unique/s);
      expect(await stored(db)).toEqual(['1 v1', '9 v1', '2 v1']);
    });
  });

  test('reports a deferred constraint, and can be mended', async () => {
    const { db, session, seat } = await start(engine);
    seat.place = 2;
    expect(await failureOf(() => session.commit())).toMatchObject({ code: 'UNIQUE_VIOLATION', properties: ['place'] });
    expect([seat.version, await stored(db)]).toEqual([1, ['1 v1', '2 v1']]);
    seat.place = 3;
    await session.commit();
    expect(await stored(db)).toEqual(['3 v2', '2 v1']);
  });
});

describe('a commit of one stored row, without a transaction', () => {
  test('is stored once if the server ends its connection while it waits for a lock', async () => {
    const { db, session, seat } = await start(postgresEngine);
    await db.run('begin; select from seat for update');
    seat.place = 5;
    const outcome = session.commit().catch((error: { code: string }) => error.code);
    const [waiting] = await untilWaiting(db, 1);
    await db.rows('select pg_terminate_backend(?, 10000)', waiting);
    await db.run('rollback');
    // Whether the driver sends it again depends on how long the connection had been idle.
    expect([undefined, 'CONNECTION']).toContain(await outcome);
    await session.commit();
    expect([seat.version, await stored(db)]).toEqual([2, ['5 v2', '2 v1']]);
  });

  test.each([
    ['request', '1 v1'],
    ['answer', '5 v2'],
  ] as const)('has an unknown outcome if the connection breaks at its %s', async (moment, row) => {
    const { db } = await start(postgresEngine);
    const proxy = await startProxy(db.location);
    const orm = await connect({ driver: postgres(proxy.url, { pool: { max: 1 } }), entities: [Seat] });
    onTestFinished(() => orm.close());
    const session = orm.session();
    (await session.getOrThrow(Seat, 1)).place = 5;
    proxy.cutAt('update', moment);
    expect((await failureOf(() => session.commit())).code).toBe('COMMIT_UNKNOWN');
    expect((await failureOf(() => session.commit())).message).toContain('closed');
    expect([await stored(db), await orm.session().query(Seat).count()]).toEqual([[row, '2 v1'], 2]);
  });

  test('is prepared again when its statement is stale', async () => {
    const { db, session, seat } = await start(postgresEngine, { driverOptions: { pool: { max: 1 } } });
    seat.place = 5;
    await session.commit();
    await db.run('alter table seat alter version type text');
    seat.place = 6;
    expect(verbs(await db.sent(() => session.commit()))).toEqual(['update', 'update']);
    expect([seat.version, await stored(db)]).toEqual([3, ['6 v3', '2 v1']]);
  });
});

test("on PostgreSQL, a trigger's own subquery of several rows is not taken for a key that is not unique", async () => {
  const { db, session, seat } = await start(postgresEngine);
  await db.run(`create function fail() returns trigger language plpgsql as $$ begin perform (select id from seat); return new; end $$;
    create trigger fail before update on seat for each row execute function fail()`);
  seat.place = 5;
  expect(await failureOf(() => session.commit())).toMatchObject({ code: 'DATABASE' });
  expect(await stored(db)).toEqual(['1 v1', '2 v1']);
});
