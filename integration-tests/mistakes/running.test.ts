import {
  Check,
  Column,
  connect,
  Entity,
  type EntityClass,
  Index,
  ManyToOne,
  PrimaryKey,
  type Session,
  Unique,
} from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { createSchema } from 'tenon-orm/schema';
import { expect, onTestFinished, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library } from '../support/library.js';

// The compiler refuses most of these. They still reach Tenon from JavaScript, or through tsx, which checks no types.

@Entity()
class Unlisted {
  @PrimaryKey() id!: number;
}

function entityWith(decorator: (target: object, property: string) => void, options?: object): EntityClass {
  @Entity(options)
  class Mistaken {
    @PrimaryKey() id!: number;
  }
  decorator(Mistaken.prototype, 'value');
  return Mistaken;
}

/** Calls it as a compiler calls a standard decorator of a field. */
function asStandard(decorator: unknown): (target: object, name: string) => void {
  return ({ constructor: made }, name) => {
    const metadata = {};
    Object.defineProperty(made, Symbol.for('Symbol.metadata'), { value: metadata });
    (decorator as (...given: unknown[]) => void)(undefined, { kind: 'field', name, metadata });
  };
}

const MAPPINGS: [string, () => unknown, string][] = [
  [
    'a type as an option',
    () => entityWith(Column({ type: 'varchar' } as never)),
    "Give it first, as in @Column('text'",
  ],
  ['a type of SQL', () => entityWith(Column('varchar' as never)), "'varchar' is not a column type. Write 'text'"],
  ['cascade', () => entityWith(ManyToOne(() => Author, { cascade: true } as never)), 'Saving always reaches'],
  ['eager', () => entityWith(ManyToOne(() => Author, { eager: true } as never)), '.include({ author: true })'],
  ['enum as an option', () => entityWith(Column('enum' as never, { enum: ['a'] } as never)), '@Column(enumOf(Status))'],
  ['@Index on a property', () => entityWith(Index(undefined as never) as never), 'give @Column { index: true }'],
  ['a standard @Index on one', () => entityWith(asStandard(Index(undefined as never))), 'give @Column { index: true }'],
  ['@Unique on a property', () => entityWith(Unique(undefined as never) as never), 'give @Column { unique: true }'],
  ['@Check on a property', () => entityWith(Check('value > 0') as never), 'value: @Check goes on the class'],
  ['@Entity on a property', () => entityWith(Entity() as never), 'value: @Entity goes on the class'],
  ['a name for the table', () => entityWith(Column('text'), { name: 'x' }), 'Name the table with { table }'],
  ['a pattern of files', () => 'src/*.entity.ts', 'Import the classes, and list them'],
];

const CALLS: [string, (session: Session) => unknown, string][] = [
  ['a query for an unlisted entity', (s) => s.query(Unlisted).all(), 'listed in `entities`'],
  ['saving an unlisted entity', (s) => s.save(new Unlisted()), 'Add Unlisted to `entities`'],
  ['saving a plain object', (s) => s.save({ title: 'Emma' }), 'give plain data to session.merge'],
  ['a get without await', (s) => s.remove(Promise.resolve(s.reference(Book, 1))), 'holds a promise. Await it first'],
  ['an unloaded relation', async (s) => (await s.getOrThrow(Book, 1)).author, 'Add .include({ author: true })'],
  [
    'an operand of another type',
    (s) => s.repository(Book).find((b) => b.year.gt('2000' as never)),
    'The value for Book.year is wrong. Expected a number, but got a string',
  ],
  ['&& in a filter', (s) => s.repository(Book).find((b) => b.year.gt(1) && b.title.eq('Dune')), 'use and(a, b)'],
  ['> in a filter', (s) => s.repository(Book).find((b) => ((b.year as never) > 2000) as never), 'such as .gt(x)'],
  ['find({ where })', (s) => s.repository(Book).find({ where: { id: 1 } } as never), 'Pass the filter itself'],
  ['find({ relations })', (s) => s.repository(Book).find({ relations: [] } as never), 'use query() with include'],
  ['find([…])', (s) => s.repository(Book).find([{ id: 1 }, { id: 2 }] as never), 'use or, as in (b) => or('],
  [
    'where([…])',
    (s) =>
      s
        .query(Book)
        .where([{ id: 1 }] as never)
        .all(),
    'use or, as in (b) => or(',
  ],
  [
    'orderBy({ id })',
    (s) =>
      s
        .query(Book)
        .orderBy({ id: 'DESC' } as never)
        .all(),
    'orderBy((b) => b.id.desc())',
  ],
  [
    'save with a key that exists',
    (s) => {
      s.save(Object.assign(author('Brian'), { id: 1 }));
      return s.commit();
    },
    'Author.id: Another row already has this key. save only inserts: to change that row, load it or use merge.',
  ],
  ['get with relations', (s) => s.get(Book, 1, { relations: [] } as never), '{ include: { author: true } }'],
];

onEachEngine('a likely mistake leads to its fix', (engine) => {
  const messageOf = async (work: () => unknown) => (await failureOf(work)).message;

  test('in the options of connect, and in a mapping', async () => {
    const storage = await engine.storage();
    const connecting = (options: object) =>
      messageOf(() => connect({ driver: storage.driver(), entities: library, ...options }));
    expect(await connecting({ driver: undefined })).toContain('`driver` is missing. Pass the result of sqlite(path)');
    expect(await connecting({ driver: storage.driver })).toContain('`driver` is a function. Pass the result of');
    expect(await connecting({ synchronize: true })).toContain('Call createSchema(orm)');
    expect(await connecting({ entities: [Book] })).toMatch(/Author is not among the entities.* add it to `entities`/);
    for (const [name, mistaken, fix] of MAPPINGS)
      expect(await connecting({ entities: [...library, mistaken()] }), name).toContain(fix);
  });

  test('before the tables exist, and without awaiting connect', async () => {
    const connecting = connect({ driver: (await engine.storage()).driver(), entities: library });
    const orm = await connecting;
    onTestFinished(() => orm.close());
    expect(await messageOf(() => createSchema(connecting as never))).toContain('Did you forget to await it?');
    const fix = /author.* with createSchema\(orm\) or tenon migrate up/;
    const session = orm.session();
    expect(await messageOf(() => session.query(Author).all())).toMatch(fix);
    session.save(author('Frank'));
    expect(await messageOf(() => session.commit())).toMatch(fix);
  });

  test('in a call on a session', async () => {
    const db = await open(engine, library);
    await db.seed(author('Frank', [book('Dune')]));
    for (const [name, call, fix] of CALLS) expect(await messageOf(() => call(db.orm.session())), name).toContain(fix);
    expect(await db.column('select title from book')).toEqual(['Dune']);
  });

  test('in a service: no scope, or no commit', async () => {
    const db = await open(engine, library);
    const authors = db.orm.repository(Author);
    expect(await messageOf(() => authors.find())).toContain('Wrap the work in orm.run(…) or orm.transaction(…)');
    expect(await messageOf(() => db.orm.run(() => authors.save(author('Frank'))))).toContain(
      'call await session.commit()',
    );
    expect(await db.column('select name from author')).toEqual([]);
  });
});

test.each([undefined, '', ' '])('a PostgreSQL URL of %j is called missing', (url) => {
  expect(() => postgres(url as never)).toThrow(/The URL is missing.* DATABASE_URL, is that set\?/);
  expect(() => postgres('postgres://host/db', { replicas: [url as never] })).toThrow('replicas[0] is missing');
});

test('a relation leaves no listener on the process', () => {
  const before = process.listenerCount('uncaughtExceptionMonitor');
  entityWith(ManyToOne(() => Author));
  expect(process.listenerCount('uncaughtExceptionMonitor')).toBe(before);
});
