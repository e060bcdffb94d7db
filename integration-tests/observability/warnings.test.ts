import { connect, type Session, sql } from 'tenon-orm';
import { afterEach, expect, test, vi } from 'vitest';
import { type OpenOptions, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library, tag } from '../support/library.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const IDS = Array.from({ length: 12 }, (_, i) => i + 1);

onEachEngine('slowMs', (engine) => {
  test('prints the statements that took that long, without their values', async () => {
    const db = await open(engine, library, { slowMs: 60_000 });
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const find = () => db.orm.session().query(Author).where({ name: 'secret' }).all();
    await find();
    expect(warn).not.toHaveBeenCalled();

    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 60_000));
    const [text] = await db.sent(find);
    expect(warn.mock.calls).toEqual([['%s', expect.stringMatching(/ -- \d+\.0 ms, slow$/)]]);
    expect(warn.mock.calls[0][1]).toContain(text);
  });
});

onEachEngine('an async onStatement that rejects', (engine) => {
  test.each([{}, { slowMs: 60_000 }])('gives a warning, and no unhandled rejection, with %o', async (options) => {
    const db = await open(engine, library);
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const onStatement = () => Promise.reject(new Error('no log'));
    await using orm = await connect({ driver: db.driver(), entities: library, onStatement, ...options });
    expect(await orm.session().query(Author).count()).toBe(0);
    expect(warn).toHaveBeenCalledWith('onStatement threw: Error: no log', 'TenonWarning');
  });
});

onEachEngine('the warning for a repeated query', (engine) => {
  async function watch(options: OpenOptions = { warnAfterRepeats: 5 }) {
    const db = await open(engine, library, options);
    await db.seed(IDS.map((id) => author(`A${id}`, [book('One', { tags: [tag(`t${id}`)] })])));
    return { orm: db.orm, warnings: vi.spyOn(process, 'emitWarning').mockImplementation(() => {}).mock.calls };
  }
  const getEach = async (session: Session): Promise<void> => {
    for (const id of IDS) await session.get(Author, id);
  };

  test('comes once for a shape, and shows its SQL', async () => {
    const { orm, warnings } = await watch();
    await orm.run(getEach);
    await orm.run(getEach);
    expect(warnings).toEqual([
      [
        expect.stringMatching(/5 times.*include.*from "author"/),
        { type: 'TenonWarning', code: 'TENON_REPEATED_QUERY' },
      ],
    ]);
  });

  test('covers relations loaded one by one, bulk writes and raw SQL', async () => {
    const { orm, warnings } = await watch();
    const session = orm.session();
    for (const found of await session.query(Author).all()) await session.load(found, { books: true });
    session.clear();
    for (const id of IDS) await session.query(Book).where({ id }).update({ year: id });
    for (const id of IDS) await session.execute(sql` SELECT name FROM tag WHERE id = ${id}`);
    expect(
      warnings.map(([text]) => /select .* from "book"|update "book"|SELECT name/.exec(String(text))?.[0].slice(0, 6)),
    ).toEqual(['select', 'update', 'SELECT']);
  });

  test('stays silent for includes, streams, gets in one tick and separate sessions', async () => {
    const { orm, warnings } = await watch();
    const include = { books: { tags: true } } as const;
    let streamed = 0;
    const stream = async (session: Session): Promise<void> => {
      for await (const found of session.query(Author).include(include).stream({ batchSize: 1 }))
        streamed += found.books.length;
    };
    await orm.run(stream);
    await orm.transaction(stream);
    await orm.run((session) => session.query(Author).include(include).all());
    await orm.run((session) => Promise.all(IDS.map((id) => session.get(Author, id))));
    for (const id of IDS) await orm.run((session) => session.get(Author, id));
    expect([streamed, warnings]).toEqual([24, []]);
  });

  test.each([
    ['development', undefined, 1],
    ['development', 0, 0],
    ['production', undefined, 0],
  ])('under NODE_ENV=%s with warnAfterRepeats %s comes %i times', async (environment, warnAfterRepeats, count) => {
    vi.stubEnv('NODE_ENV', environment);
    const { orm, warnings } = await watch({ warnAfterRepeats });
    await orm.run(getEach);
    expect(warnings).toHaveLength(count);
  });
});
