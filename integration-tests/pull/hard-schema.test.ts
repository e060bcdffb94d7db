import { expect, test } from 'vitest';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { hardSchema, tablesOf } from './hard-schema.js';
import { loadEverything, Pulled, type Untyped } from './pulled.js';

const ROWS = {
  ...{ Account: 1, AuditLog: 2, Card: 1, Country: 1, Desk: 1, Document: 1, Match: 1, Membership: 1, Order: 1 },
  ...{ OrderLine: 1, Passport: 1, Person: 2, Reading: 1, Refund: 2, Team: 2, TeamSize: 1, User: 1, Users: 1 },
};

const unknown = (column: string, type: string) => `${column}: Tenon does not know the type ${type}, so `;

onEachEngine('pulling a hard schema', (engine) => {
  test('warns of what it cannot map, and agrees with the database under either kind of decorator', async () => {
    const pulled = await Pulled.from(engine, hardSchema(engine));
    expect(pulled.warnings).toEqual(
      [
        'audit_log: The table has no primary key',
        ...engine.pick({
          sqlite: [
            `${unknown('documents.amount', 'money')}it is mapped as 'text'.`,
            'documents.vast: SQLite keeps 15 digits',
            "documents.made: It is mapped as 'timestamp'",
            unknown('readings.data', 'any'),
          ],
          postgres: [
            unknown('documents.words', 'tsvector'),
            unknown('documents.during', 'tstzrange'),
            unknown('documents.pages', 'int4range'),
            unknown('documents.wait', 'interval'),
            unknown('documents.place', 'point3'),
            unknown('documents.hosts', 'inet[]'),
            'documents: The unique rule documents_hours_slug_key is left unmapped',
          ],
        }),
      ].map((start) => expect.stringContaining(start)),
    );
    await pulled.checkBothDecorators();
  });

  test('loads every row, follows relations from both sides, and writes new rows', async () => {
    const pulled = await Pulled.from(engine, hardSchema(engine));
    const loaded = await pulled.load();
    expect(await loadEverything(loaded)).toEqual({
      ...ROWS,
      ...engine.pick<object>({ sqlite: { Note: 1 }, postgres: { Diary: 1, Mood: 1, MoodLabel: 1, User2: 1 } }),
    });

    const { Document, Order, OrderLine, Person, Team } = loaded.classes;
    await using session: Untyped = loaded.orm.session();
    const include = { children: true, country: { teams: true }, followees: { followers: true }, passport: true };
    const first = await session.getOrThrow(Person, 1, { include });
    expect(first).toMatchObject({
      children: [{ state: "it's on" }],
      country: { name: 'Norway', teams: [{ name: 'Blue' }] },
      followees: [{ id: 2, followers: [{ id: 1 }] }],
      passport: { number: 'P1' },
    });
    const [document] = await session.query(Document).all();
    expect(document).toMatchObject(
      engine.pick<object>({
        sqlite: { body: { a: 1 }, amount: '1.5', vast: '2.2500' },
        postgres: { moods: ['sad', 'fine'], tags: ['a', 'b'], pages: '[1,5)', place: '(1,2)', big: 9007199254740993n },
      }),
    );

    const team = Object.assign(new Team(), { name: 'Green', countries: [first.country] });
    team.captain = Object.assign(new Person(), { email: 'c@example.com', country: first.country, team });
    first.followees.push(team.captain);
    const order = Object.assign(new Order(), { tenant: 'u', no: 1 });
    order.orderLines.push(Object.assign(new OrderLine(), { line: 4 }));
    Object.assign(document, engine.pick<object>({ sqlite: { amount: '2.75' }, postgres: { pages: '[2,9)' } }));
    session.save([team, order]);
    await session.commit();

    const { rows } = pulled.storage;
    expect(await rows('select state, double_score, team_id from people where id = 3')).toEqual([
      { state: 'new', double_score: -2, team_id: 3 },
    ]);
    expect(await rows('select captain_id from teams join team_countries on team_id = id where id = 3')).toEqual([
      { captain_id: 3 },
    ]);
    expect(await rows('select follower_id from follows where followee_id = 3')).toEqual([{ follower_id: 1 }]);
    expect(await rows("select order_no, line from order_lines where tenant = 'u'")).toEqual([{ order_no: 1, line: 4 }]);
    expect(await rows('select * from documents')).toMatchObject([
      engine.pick<object>({ sqlite: { amount: 2.75 }, postgres: { pages: '[2,9)' } }),
    ]);
  });

  test('keeps every row through a migration up and down', async () => {
    const pulled = await Pulled.from(engine, hardSchema(engine));
    await pulled.checkMigration('person.ts', 'people', tablesOf(engine));
  });
});

test("a new entity takes the default of a column's domain", async () => {
  const pulled = await Pulled.from(postgresEngine, hardSchema(postgresEngine));
  const { orm, classes } = await pulled.load();
  await using session = orm.session();
  session.save(Object.assign(new classes.Document(), { hours: 2 }));
  await session.commit();
  expect(await pulled.storage.rows('select slug, mood from documents where hours = 2')).toEqual([
    { slug: 'none', mood: 'fine' },
  ]);
});

test('comments on tables and columns become doc comments', async () => {
  const pulled = await Pulled.from(postgresEngine, hardSchema(postgresEngine));
  expect(pulled.read('document.ts')).toContain('\n/** Anything written. */\n@Entity(');
  expect(pulled.read('document.ts')).toContain(
    "  /**\n   * Time to read it.\n   * Ask a@example.com, and mind *\\/ and \\@internal.\n   */\n  @Column('integer'",
  );
  expect(pulled.read('reading.ts')).toContain('  /** What was read. */\n  @ManyToOne(() => Document');
});
