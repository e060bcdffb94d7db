import { inspect } from 'node:util';
import * as tenon from 'tenon-orm';
import { connect, type Session, type StatementReport, sql } from 'tenon-orm';
import { sqlite } from 'tenon-orm/sqlite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, book, library, Tag, tag } from '../support/library.js';

const SECRET = 'hunter2';
const everythingIn = (value: unknown): string => inspect(value, { depth: null, showHidden: true });

onEachEngine('statement events', (engine) => {
  test('report each statement, failed ones too', async () => {
    const events: StatementReport[] = [];
    const db = await open(engine, library, { onStatement: (event) => events.push(event) });
    await db.seed(tag('a'));
    events.length = 0;
    const error = await failureOf(() => db.seed(tag('a')));
    expect(events.map((event) => [event.sql.split(' ')[0], event.error])).toEqual([
      ['begin', undefined],
      ['insert', error],
      ['rollback', undefined],
    ]);
    expect(events[0].durationMs).toBeTypeOf('number');
  });

  test('turn an error of the listener into a warning', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const db = await open(engine, library, {
      onStatement() {
        throw new Error('broken listener');
      },
    });
    await db.seed(tag('a'));
    expect(await db.column('select name from tag')).toEqual(['a']);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('broken listener'), 'TenonWarning');
  });

  test.each([false, true])('show values in events, the log and errors only with logValues (%s)', async (logValues) => {
    const print = vi.spyOn(console, 'log').mockImplementation(() => {});
    onTestFinished(() => print.mockRestore());
    const events: StatementReport[] = [];
    const db = await open(engine, library, { log: true, logValues, onStatement: (event) => events.push(event) });
    await db.seed(tag(SECRET));
    const session = db.orm.session();
    await session.query(Tag).where({ name: SECRET }).all();
    const errors = [
      await failureOf(() => db.seed(tag(SECRET), tag('other'))),
      await failureOf(() => session.execute(sql`insert into author (name) values (${SECRET})`)),
    ];
    const echoed = await failureOf(() =>
      session.execute(
        engine.pick({
          sqlite: sql`select json_extract('{}', ${SECRET})`,
          postgres: sql`select cast(${SECRET} as integer)`,
        }),
      ),
    );
    expect(everythingIn(print.mock.calls)).toContain('insert into');
    for (const output of [events, print.mock.calls, [errors, echoed], echoed.message])
      expect(everythingIn(output).includes(SECRET)).toBe(logValues);
  });
});

onEachEngine('errors of the engine', (engine) => {
  const cases: [string, object, (session: Session) => unknown][] = [
    ['UNIQUE_VIOLATION', { entity: 'Tag', properties: ['name'] }, (s) => s.save([tag('a'), tag('a')])],
    [
      'UNIQUE_VIOLATION',
      { entity: 'Book', properties: ['author', 'title'] },
      (s) => s.save(author('A', [book('x'), book('x')])),
    ],
    ['FOREIGN_KEY_VIOLATION', { entity: 'Book' }, (s) => s.save(book('x', { author: s.reference(Author, 9) }))],
    [
      'NOT_NULL_VIOLATION',
      { entity: 'Tag', properties: ['name'] },
      (s) => s.execute(sql`insert into tag (name) values (null)`),
    ],
    ['CHECK_VIOLATION', { constraint: 'positive' }, (s) => s.execute(sql`insert into stock values (-1)`)],
    [
      'DATABASE',
      { message: expect.stringContaining('Create the schema') },
      (s) => s.execute(sql`select * from nowhere`),
    ],
  ];
  test.each(cases)('%s tells %j, and keeps its cause', async (code, details, work) => {
    const db = await open(engine, library);
    await db.run('create table stock (count integer constraint positive check (count > 0))');
    const session = db.orm.session();
    const error = await failureOf(async () => {
      await work(session);
      await session.commit();
    });
    expect(error).toBeInstanceOf(tenon.TenonError);
    expect(error).toMatchObject({ code, ...details, cause: expect.any(Error) });
  });
});

test('every error class has its name and a stable code', () => {
  const errors = Object.entries(tenon)
    .filter(([name]) => name.endsWith('Error') && name !== 'TenonError' && name !== 'ConstraintError')
    .map(([, errorClass]) => Reflect.construct(errorClass as never, [[], {}]) as tenon.TenonError);
  expect(errors.every((error) => error instanceof tenon.TenonError)).toBe(true);
  expect(Object.fromEntries(errors.map(({ name, code }) => [name, code]))).toEqual({
    MappingError: 'MAPPING',
    LockError: 'LOCK',
    SearchError: 'SEARCH',
    MigrationError: 'MIGRATION',
    CancelledError: 'CANCELLED',
    QueryError: 'QUERY',
    ValidationError: 'VALIDATION',
    NotFoundError: 'NOT_FOUND',
    NotLoadedError: 'NOT_LOADED',
    SessionError: 'SESSION',
    DataError: 'DATA',
    DatabaseError: 'DATABASE',
    UniqueViolationError: 'UNIQUE_VIOLATION',
    ForeignKeyViolationError: 'FOREIGN_KEY_VIOLATION',
    NotNullViolationError: 'NOT_NULL_VIOLATION',
    CheckViolationError: 'CHECK_VIOLATION',
    OptimisticLockError: 'OPTIMISTIC_LOCK',
    SerializationError: 'SERIALIZATION',
    ConnectionError: 'CONNECTION',
    CommitUnknownError: 'COMMIT_UNKNOWN',
  });
});

test('connect lists every problem of its options', async () => {
  const options = {
    driver: sqlite(':memory:'),
    entities: library,
    logging: true,
    logValues: 'false',
    onStatement: true,
    plugins: {},
  };
  expect((await failureOf(() => connect(options as never))).problems).toHaveLength(4);
  expect((await failureOf(() => connect(undefined as never))).problems).toHaveLength(2);
});
