import {
  arrayOf,
  CheckViolationError,
  Column,
  type ColumnOptions,
  type ColumnType,
  coalesce,
  connect,
  DataError,
  Entity,
  type EntityClass,
  enumOf,
  ManyToOne,
  MappingError,
  PrimaryKey,
  type TypeName,
} from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { expect, it } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

type TypeSpec = TypeName | ColumnType;
type Mood = 'sad' | 'so-so' | "it's fine";
const mood = enumOf('sad', 'so-so', "it's fine");

@Entity('Diary Entry')
class Entry {
  @PrimaryKey({ name: 'Entry ID' }) id!: number;
  @Column(mood, { nativeEnum: 'Mood', name: 'Main Mood', default: 'so-so' }) mood!: Mood;
  @Column(arrayOf(mood), { nativeEnum: 'Mood', default: ['sad'] }) others!: Mood[];
  @Column(mood, { nullable: true }) plain: Mood | null = null;
  @Column('integer', { domain: { name: 'positive', check: (value) => value.gt(0) } }) hours = 1;
  @Column('text', { length: 20, nullable: true, domain: { name: 'email', check: (value) => value.contains('@') } })
  email: string | null = null;
  @Column(arrayOf('text'), { domain: 'labels' }) labels: string[] = [];
}

onEachSchema(
  'native enums, arrays and domains',
  [Entry],
  (engine) =>
    engine.pick({
      postgres: `create type "Mood" as enum ('sad', 'so-so', 'it''s fine');
        create domain positive as integer check (value > 0);
        create domain email as varchar(20) check (value like '%@%');
        create domain labels as text[];
        create table "Diary Entry" ("Entry ID" serial primary key, "Main Mood" "Mood" not null, others "Mood"[] not null,
          plain text, hours positive not null, email email, labels labels not null)`,
      sqlite: `create table "Diary Entry" ("Entry ID" ${serialKey(engine)}, "Main Mood" text not null, others text not null, plain text,
        hours integer not null constraint positive_check check (hours > 0),
        email text constraint email_check check (email like '%@%'), labels text not null)`,
    }),
  (openDatabase, engine) => {
    const seeded = async () => {
      const db = await openDatabase();
      await db.seed(
        make(Entry, {
          mood: 'sad',
          others: ["it's fine", 'sad'],
          plain: 'sad',
          hours: 3,
          email: 'a@b',
          labels: ['x,y'],
        }),
        make(Entry, { mood: "it's fine", others: [], plain: 'sad' }),
        make(Entry),
      );
      return { db, session: db.orm.session() };
    };

    it('loads and filters them', async () => {
      const { session } = await seeded();
      const entries = session.query(Entry).orderBy((e) => e.id.asc());
      const ids = (query: typeof entries) => query.select((e) => e.id).all();
      expect(await entries.all()).toMatchObject([
        { mood: 'sad', others: ["it's fine", 'sad'], hours: 3, email: 'a@b', labels: ['x,y'] },
        { mood: "it's fine", others: [], email: null },
        { mood: 'so-so', others: ['sad'] },
      ]);
      expect(await ids(entries.where({ mood: 'sad' }))).toEqual([1]);
      expect(await ids(entries.where((e) => e.mood.in(['so-so', "it's fine"])))).toEqual([2, 3]);
      expect(await ids(entries.where((e) => e.mood.eq(e.plain)))).toEqual([1]);
      expect(await ids(entries.where((e) => e.others.eq(['sad'])))).toEqual([3]);
      expect(await ids(entries.where((e) => e.others.in([['sad'], []])))).toEqual([2, 3]);
      expect(await ids(entries.where((e) => e.labels.eq(['x,y'])))).toEqual([1]);
      expect(await ids(entries.where((e) => e.hours.in([-1, 3])))).toEqual([1]);
      expect(await ids(entries.where({ email: 'outside the domain, and too long' }))).toEqual([]);
    });

    it('updates and deletes them, one row or many in a statement', async () => {
      const { db, session } = await seeded();
      const all = await session
        .query(Entry)
        .orderBy((e) => e.id.asc())
        .all();
      for (const entry of all) {
        entry.others.push('so-so');
        entry.labels.push('z');
        Object.assign(entry, { hours: 7, email: 'c@d' });
      }
      expect((await db.sent(() => session.commit())).filter((sql) => sql.startsWith('update'))).toHaveLength(1);
      Object.assign(all[0], { mood: 'so-so', others: ['sad'] });
      session.remove(all[2]);
      await session.commit();
      await session
        .query(Entry)
        .where({ id: 2 })
        .update((e) => ({ mood: 'sad', hours: e.hours.plus(1) }));
      expect(
        await db.rows(
          'select "Main Mood" as mood, cast(others as text) as others, hours from "Diary Entry" order by 3',
        ),
      ).toEqual([
        { mood: 'so-so', others: engine.pick({ sqlite: '["sad"]', postgres: '{sad}' }), hours: 7 },
        { mood: 'sad', others: engine.pick({ sqlite: '["so-so"]', postgres: '{so-so}' }), hours: 8 },
      ]);
    });

    it('copies between a native enum and a text column', async () => {
      const { db, session } = await seeded();
      await session
        .query(Entry)
        .where({ id: 3 })
        .update((e) => ({ plain: e.mood }));
      await session
        .query(Entry)
        .where({ id: 2 })
        .update((e) => ({ mood: coalesce(e.plain, 'so-so') }));
      expect(await db.column('select plain from "Diary Entry" where "Entry ID" = 3')).toEqual(['so-so']);
      expect(await db.column('select "Main Mood" from "Diary Entry" where "Entry ID" = 2')).toEqual(['sad']);
    });

    it('upserts them', async () => {
      const { db, session } = await seeded();
      await session.upsert(Entry, [
        { id: 1, mood: 'so-so', others: ['sad'], hours: 9, labels: [] },
        { id: 9, mood: 'sad', others: [], hours: 9, labels: ['a'] },
      ]);
      expect(await db.column('select "Main Mood" from "Diary Entry" where hours = 9 order by "Entry ID"')).toEqual([
        'so-so',
        'sad',
      ]);
    });

    it('names the property whose value is outside its domain, and commits once that is mended', async () => {
      const db = await openDatabase();
      const session = db.orm.session();
      const entries = [make(Entry), make(Entry, { hours: 0 })];
      session.save(entries);
      const error = await failureOf(() => session.commit());
      expect(error).toBeInstanceOf(CheckViolationError);
      expect(error).toMatchObject({ entity: 'Entry', properties: ['hours'], constraint: 'positive_check' });
      entries[1].hours = 2;
      await session.commit();
      expect(await db.column('select hours from "Diary Entry" order by 1')).toEqual([1, 2]);
    });

    it('binds other programs to the check', async () => {
      const { db } = await seeded();
      await expect(db.run(`update "Diary Entry" set email = 'none'`)).rejects.toThrow(/email_check/);
    });

    it('names table, key and column for a member that the mapping lacks', async () => {
      const { db, session } = await seeded();
      if (engine.name === 'postgres') await db.run(`alter type "Mood" add value 'odd'`);
      await db.run(`update "Diary Entry" set "Main Mood" = 'odd' where "Entry ID" = 2`);
      const error = await failureOf(() => session.get(Entry, 2));
      expect(error).toBeInstanceOf(DataError);
      for (const part of ['Diary Entry', 'Main Mood', '2']) expect(error.message).toContain(part);
    });
  },
);

function entityWith(table: string, ...columns: [TypeSpec, ColumnOptions<number>][]): EntityClass {
  @Entity(table)
  class Sample {
    @PrimaryKey() id!: number;
  }
  for (const [i, [type, options]] of columns.entries())
    Column(type as 'integer', options)(Sample.prototype as never, `c${i}` as never);
  return Sample;
}

onEachEngine('the definitions of named types', (engine) => {
  const positive: ColumnOptions<number> = { domain: { name: 'd', check: (value) => value.gt(0) } };

  it.each<[string, RegExp, ...[TypeSpec, ColumnOptions<number>][]]>([
    [
      'enums with other members',
      /Sample.c1: Sample.c0 defines the type "e" differently/,
      [mood, { nativeEnum: 'e' }],
      [enumOf('a'), { nativeEnum: 'e' }],
    ],
    [
      'domains with other checks',
      /differently/,
      ['integer', positive],
      ['integer', { domain: { name: 'd', check: (value) => value.gt(1) } }],
    ],
    ['domains over other types', /differently/, ['text', { domain: 'd' }], ['text', { domain: 'd', length: 3 }]],
    ['an enum and a domain of one name', /differently/, [mood, { nativeEnum: 'd' }], ['integer', positive]],
    ['an enum of numbers', /holds strings/, [enumOf(1, 2), { nativeEnum: 'e' }]],
    ['both options', /Keep either/, [mood, { nativeEnum: 'e', domain: 'd' }]],
    ['no name', /Name the type/, [mood, { nativeEnum: true as never }]],
    ['the name of a table', /name of the table/, [mood, { nativeEnum: 'sample' }]],
    ['a check that does not suit the type', /check of its domain/, ['text', positive]],
  ])('refuses %s at connect', async (_, message, ...columns) => {
    const driver = (await engine.storage()).driver();
    const error = await failureOf(() => connect({ driver, entities: [entityWith('sample', ...columns)] }));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.message).toMatch(message);
  });

  it('creates a type once for several columns, and skips it for a later table', async () => {
    const twin: ColumnOptions<number> = { nullable: true, domain: { name: 'd', check: (v) => v.gt(0) } };
    const db = await open(engine, [
      entityWith('one', ['integer', positive], ['integer', twin]),
      entityWith('two', ['integer', twin]),
    ]);
    await db.run('drop table two');
    const sent = await db.sent(() => createSchema(db.orm));
    expect(sent.filter((sql) => sql.startsWith('create'))).toEqual([expect.stringContaining('create table "two"')]);
    await db.run('insert into two (c0) values (null), (1)');
    await expect(db.run('insert into two (c0) values (0)')).rejects.toThrow(/d_check/);
  });

  it('gives a foreign key the native enum of its target', async () => {
    @Entity('feeling')
    class Feeling {
      @PrimaryKey(mood, { nativeEnum: 'mood' }) mood!: Mood;
    }
    @Entity('day')
    class Day {
      @PrimaryKey() id!: number;
      @ManyToOne(() => Feeling) feeling!: Feeling;
    }
    const db = await open(engine, [Day, Feeling]);
    await db.seed((['sad', 'so-so'] as const).map((mood) => make(Day, { feeling: make(Feeling, { mood }) })));
    const days = await db.orm
      .session()
      .query(Day)
      .include({ feeling: true })
      .orderBy((d) => d.id.asc())
      .all();
    expect(days.map(({ feeling }) => feeling.mood)).toEqual(['sad', 'so-so']);
  });
});

it('declares the columns with their named types on PostgreSQL', async () => {
  const db = await open(postgresEngine, [Entry]);
  expect(
    await db.column(
      `select format_type(atttypid, atttypmod) from pg_attribute where attrelid = '"Diary Entry"'::regclass and attnum > 1 order by attnum`,
    ),
  ).toEqual(['"Mood"', '"Mood"[]', 'text', 'positive', 'email', 'labels']);
});

it('refuses a domain that a built-in type of PostgreSQL would stand in for', async () => {
  const error = await failureOf(() => open(postgresEngine, [entityWith('sample', ['integer', { domain: 'money' }])]));
  expect(error).toBeInstanceOf(MappingError);
  expect(error.message).toMatch(/"money" that is no domain/);
});
