import { connect, type Orm, sql } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { createSchema } from 'tenon-orm/schema';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startProxy } from '../connections/proxy.js';
import { failureOf } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';
import { Author, author, Book, book, library, tag } from '../support/library.js';
import { findProgram } from '../support/programs.js';
import { startPgBouncer } from './pgbouncer.js';

const program = findProgram('pgbouncer');

/** Ten clients share `servers` connections to PostgreSQL. */
async function openPooled(servers = 2, settings = '') {
  const storage = await postgresEngine.storage();
  const proxy = await startProxy(storage.location);
  const url = await startPgBouncer(program as string, proxy.url, servers, settings);
  const another = async (prepare = false): Promise<Orm> => {
    const orm = await connect({ driver: postgres(url, { prepare, pool: { max: 10 } }), entities: library });
    onTestFinished(() => orm.close());
    return orm;
  };
  const orms = [await another(), await another(), await another()];
  await Promise.all(orms.map((orm) => createSchema(orm)));
  const names = async () => (await storage.rows('select name from author order by name')).map(({ name }) => name);
  return { ...storage, url, orm: orms[0], another, proxy, names };
}

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

describe.skipIf(!program)('through PgBouncer in transaction mode', () => {
  test('concurrent sessions insert, read, update and delete over two server connections', async () => {
    const { orm, rows } = await openPooled();
    const servers = new Set<unknown>();
    await Promise.all(
      range(30).map(async (i) => {
        await orm.transaction((session) =>
          session.save(author(`A${i}`, [book('kept', { tags: [tag(`t${i}`)] }), book('gone')])),
        );
        await orm.run(async (session) => {
          const [found] = await session
            .query(Author)
            .where({ name: `A${i}` })
            .include({ books: true })
            .all();
          const kept = found.books.find(({ title }) => title === 'kept') as Book;
          kept.year = i;
          await session.commit();
          found.books = [kept];
          await session.commit();
          servers.add((await session.execute(sql`select pg_backend_pid() as pid`))[0].pid);
        });
      }),
    );
    expect(await rows('select title, year, version from book order by year')).toEqual(
      range(30).map((year) => ({ title: 'kept', year, version: 2 })),
    );
    expect([servers.size, orm.poolStatus().idle]).toEqual([2, 10]);
  });

  test('transactions and savepoints keep just the work that succeeded', async () => {
    const { orm, names } = await openPooled();
    await Promise.allSettled(
      range(10).map((i) =>
        orm.transaction(async (session) => {
          session.save(author(`A${i}`));
          await failureOf(() => orm.transaction(() => session.save([author(`B${i}`), author(`A${i}`)])));
          await orm.transaction(() => session.save(author(`C${i}`)));
          if (i % 2) throw new Error('odd');
        }),
      ),
    );
    expect(await names()).toEqual(['A0', 'A2', 'A4', 'A6', 'A8', 'C0', 'C2', 'C4', 'C6', 'C8']);
  });

  test('streams with includes give every row, and leave nothing on the server connections', async () => {
    const { orm } = await openPooled();
    await orm.transaction((session) => session.save(range(9).map((i) => author(`A${i}`, [book('one')]))));
    const read = (most: number) =>
      orm.run(async (session) => {
        let books = 0;
        for await (const found of session.query(Author).include({ books: true }).stream({ batchSize: 2 })) {
          books += found.books.length;
          if (books === most) break;
        }
        return books;
      });
    expect(await Promise.all([99, 3, 99, 3, 99].map(read))).toEqual([9, 3, 9, 3, 9]);
    await orm.transaction((session) => session.query(Author).all(), { isolation: 'serializable', readOnly: true });

    // Two transactions at once hold both server connections.
    const sessions = [orm.session(), orm.session()];
    for (const session of sessions) {
      await session.flush();
      const [state] = await session.execute(sql`select
        (select count(*)::int from pg_prepared_statements) as prepared,
        (select count(*)::int from pg_cursors where name <> '') as cursors,
        (select count(*)::int from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()) as locks,
        (select count(*)::int from pg_settings where source = 'session'
          and name !~ '^(search_path|application_name|transaction_.*)$') as settings,
        current_setting('transaction_isolation') as isolation, current_setting('transaction_read_only') as reading`);
      expect(state).toEqual({
        prepared: 0,
        cursors: 0,
        locks: 0,
        settings: 0,
        isolation: 'read committed',
        reading: 'off',
      });
    }
    for (const session of sessions) await session.close();
  });

  test('a timeout stops the statement on the server, and no other', async () => {
    const { orm } = await openPooled(1);
    await orm.transaction((session) => session.save(author('Ann')));
    const slow = orm
      .session()
      .query(Author)
      .where(() => sql`pg_sleep(600) is not null`);
    expect((await failureOf(() => slow.timeout(100).all())).code).toBe('CANCELLED');
    // The one server connection is free again.
    expect(await Promise.all(range(5).map(() => orm.session().query(Author).count()))).toEqual([1, 1, 1, 1, 1]);
  });

  test("a timeout ends a wait in PgBouncer's own queue", async () => {
    const { orm, names } = await openPooled(1);
    const holder = orm.session();
    holder.save(author('Ann'));
    await holder.flush();
    const query = () => orm.session().query(Author).timeout(200);
    const errors = await Promise.all([failureOf(() => query().all()), failureOf(() => query().stream().next())]);
    expect(errors.map(({ code }) => code)).toEqual(['CANCELLED', 'CANCELLED']);
    await holder.commit();
    expect(await names()).toEqual(['Ann']);
  });

  test("a read that outlasts PgBouncer's query_wait_timeout is not sent again", async () => {
    const { orm } = await openPooled(1, 'query_wait_timeout = 1');
    await Promise.all(range(3).map(() => orm.session().query(Author).count()));
    const error = await orm.transaction(() => failureOf(() => orm.session().query(Author).count()));
    // Each attempt costs a connection.
    expect([error.message, orm.poolStatus().idle]).toEqual([expect.stringContaining('query_wait_timeout'), 2]);
  });

  test('a one-row commit whose answer PgBouncer never got is unknown, and is not sent again', async () => {
    const { orm, proxy, rows } = await openPooled();
    await orm.transaction((session) => session.save(author('Ann', [book('one')])));
    const session = orm.session();
    (await session.getOrThrow(Book, 1)).year = 2000;
    proxy.cutAt('update "book"', 'answer');
    expect((await failureOf(() => session.commit())).code).toBe('COMMIT_UNKNOWN');
    expect(await rows('select year, version from book')).toEqual([{ year: 2000, version: 2 }]);
    expect(await orm.session().query(Book).count()).toBe(1);
  });

  test("without prepare: false, one process never runs another's prepared statement", async () => {
    const { url, another } = await openPooled();
    const sessions = [];
    for (const answer of ['first', 'second']) {
      // A fresh copy of the modules stands for another process.
      vi.resetModules();
      const [{ DriverHost }, { plainStatement }, driver] = await Promise.all([
        import('../../packages/core/src/driver/driver-host.js'),
        import('tenon-orm/driver'),
        import('tenon-orm/postgres'),
      ]);
      const database = await driver
        .postgres(url)
        .open(Reflect.construct(DriverHost, ['', { tables: [] }, undefined, false]));
      onTestFinished(() => database.close());
      sessions.push({ database, statement: plainStatement(`select '${answer}'`) });
    }
    // Each prepares on a server connection of its own. Then the first gets the other's.
    const [first, second] = sessions;
    const held = [await first.database.begin(), await second.database.begin()];
    await held[0].query(first.statement);
    await held[1].query(second.statement);
    await held[0].commit();
    const keeper = await another();
    await keeper.transaction(async () => {
      await held[1].commit();
      expect(await first.database.query(first.statement)).toEqual([['first']]);
    });
  });

  test('a prepared statement that the server connection lacks is an error that names the option', async () => {
    const { another } = await openPooled(1);
    const orm = await another(true);
    const work = orm.transaction(async (session) => {
      await session.query(Author).count();
      await session.execute(sql`deallocate all`);
      await session.query(Author).count();
    });
    await expect(work).rejects.toThrow('pass { prepare: false }');
  });
});
