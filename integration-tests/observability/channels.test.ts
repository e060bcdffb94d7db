import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { connect, type FlushReport, type StatementReport, sql, type TransactionReport } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startProxy } from '../connections/proxy.js';
import { failureOf, open } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { Author, author, Book, book, library, tag } from '../support/library.js';

function listen<T>(name: string): T[] {
  const heard: T[] = [];
  const listener = (message: unknown): void => void heard.push(message as T);
  subscribe(name, listener);
  onTestFinished(() => void unsubscribe(name, listener));
  return heard;
}

const timed = { database: 'default', durationMs: expect.any(Number) };

onEachEngine('the channels', (engine) => {
  test('tell of each statement, with the name of its database and without its values', async () => {
    const db = await open(engine, library, { name: 'shop' });
    const heard = listen<StatementReport>('tenon:statement');
    const sent = await db.sent(() => db.seed(author('Ann', [book('One')])));
    const error = await failureOf(() => db.orm.session().execute(sql`select * from absent`));
    expect(heard).toStrictEqual([
      ...sent.map((text) => ({ ...timed, database: 'shop', sql: text })),
      { ...timed, database: 'shop', sql: 'select * from absent', error },
    ]);
    expect(sent).toHaveLength(4);
  });

  test('tell of each flush that had work, with its numbers of rows', async () => {
    const db = await open(engine, library);
    const heard = listen<FlushReport>('tenon:flush');
    const session = db.orm.session();
    const ann = author('Ann', [book('One', { tags: [tag('new')] }), book('Two')]);
    session.save(ann);
    await session.flush();
    await session.commit();
    ann.name = 'Anne';
    ann.books.pop();
    await session.commit();
    await session.commit();
    session.save(author('Ann'));
    const error = await failureOf(() => session.commit());
    expect(heard).toStrictEqual([
      { ...timed, kind: 'flush', inserts: 5, updates: 0, deletes: 0 },
      // The book, and one for whatever links it has.
      { ...timed, kind: 'commit', inserts: 0, updates: 1, deletes: 2 },
      { ...timed, kind: 'commit', inserts: 1, updates: 0, deletes: 0, error },
    ]);
  });

  test('tell once of each transaction, and not of its savepoints', async () => {
    const { orm } = await open(engine, library);
    const heard = listen<TransactionReport>('tenon:transaction');
    await orm.transaction(() => orm.transaction((session) => session.save(author('Ann'))));
    await failureOf(() => orm.transaction((session) => session.save(author('Ann'))));
    await orm.transaction((session) => session.query(Book).all(), { isolation: 'serializable', readOnly: true });
    const abandoned = orm.session();
    abandoned.save(author('Bo'));
    await abandoned.flush();
    await abandoned.close();
    expect(heard).toStrictEqual([
      { ...timed, outcome: 'commit' },
      { ...timed, outcome: 'rollback' },
      { ...timed, outcome: 'commit', isolation: 'serializable', readOnly: true },
      { ...timed, outcome: 'rollback' },
    ]);
  });

  test('tell of a COMMIT that fails as one rollback, with its error', async () => {
    const ddl =
      'create table node (id integer primary key, next integer references node deferrable initially deferred)';
    const { orm } = await open(engine, [], { ddl });
    const heard = listen<TransactionReport>('tenon:transaction');
    const error = await failureOf(() =>
      orm.transaction((session) => session.execute(sql`insert into node values (1, 2)`)),
    );
    expect(heard).toStrictEqual([{ ...timed, outcome: 'rollback', error }]);
  });

  test('do not even read the clock while nobody listens', async () => {
    const db = await open(engine, library);
    await using orm = await connect({ driver: db.driver(), entities: library });
    const clock = vi.spyOn(performance, 'now');
    onTestFinished(() => clock.mockRestore());
    const work = async (name: string): Promise<number> => {
      clock.mockClear();
      await orm.transaction((session) => session.save(author(name)));
      await orm.session().query(Author).all();
      return clock.mock.calls.length;
    };
    expect(await work('Ann')).toBe(0);
    listen('tenon:statement');
    expect(await work('Bo')).toBeGreaterThan(0);
  });
});

test('a transaction whose COMMIT got no answer is reported as unknown', async () => {
  const proxy = await startProxy((await open(postgresEngine, library)).location);
  await using orm = await connect({ driver: postgres(proxy.url), entities: library });
  const heard = listen<TransactionReport>('tenon:transaction');
  proxy.cutAt('commit', 'answer');
  const error = await failureOf(() => orm.transaction((session) => session.save(author('Ann'))));
  expect(heard).toStrictEqual([{ ...timed, outcome: 'unknown', error }]);
});
