import { readFileSync } from 'node:fs';
import { Column, enumOf, Index, ManyToOne, PrimaryKey } from 'tenon-orm';
import { generateMigration } from 'tenon-orm/schema';
import { describe, expect, test } from 'vitest';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { type Any, CONSENT, entity, openProject } from './project.js';

onEachEngine('what no entity describes', (engine) => {
  const trigger = engine.pick({
    sqlite: 'create trigger logs after insert on item begin insert into log (name) values (new.name); end',
    postgres: `create function logs() returns trigger language plpgsql as $$ begin insert into log (name) values (new.name); return new; end $$;
      create trigger logs after insert on item for each row execute function logs()`,
  });
  const ddl = `create table owner (id integer primary key);
    create table item (id integer primary key, name varchar(5) not null, n integer not null,
      owner_id integer references owner on delete set null, legacy text default 'old' check (legacy <> ''));
    create index by_legacy on item (legacy);
    create index by_hand on item (n);
    create table log (name text, item_id integer references item on delete cascade);
    create view numbers as select n from item;
    ${trigger};
    insert into item (id, name, n) values (1, 'a', 1); update log set item_id = 1`;
  const item = (length: number, unmapped = ['legacy', 'by_hand']) => [
    entity(
      { table: 'item', unmapped },
      {
        id: PrimaryKey('integer', { generated: false }),
        name: Column('text', { length }),
        n: Column('integer'),
        ownerId: Column('integer', { nullable: true }),
      },
    ),
  ];

  test('is no difference, and outlasts a change of the table and its way back', async () => {
    const project = await openProject(engine, ddl);
    const before = await project.snapshot();
    expect(await project.diff(item(5))).toEqual([]);
    await project.migrateTo(item(9));
    const others = (lines: string[]) => lines.filter((line) => !line.startsWith('item: column ["name"'));
    expect(others(await project.snapshot())).toEqual(others(before));
    await project.run(`insert into item (id, name, n) values (2, 'b', 2)`);
    expect(await project.column('select name from log order by name')).toEqual(['a', 'b']);
    await project.revert();
    expect(await project.snapshot()).toEqual(before);
  });

  test('is a difference in a mapped table, unless it is listed as unmapped', async () => {
    const project = await openProject(engine, ddl);
    expect(await project.diff(item(5, ['legacy']))).toEqual(['drop index "by_hand"']);
    await expect(project.migrateTo(item(5, ['by_hand']))).rejects.toThrow('Drops the column item.legacy');
  });

  test('stays when its entity is removed, or is read-only and maps just a part', async () => {
    const project = await openProject(engine, ddl);
    expect(await project.diff([])).toEqual([]);
    const part = entity({ table: 'item', readOnly: true }, { id: undefined, n: Column('integer') });
    expect(await project.diff([part])).toEqual([]);
  });

  test('fails a migration that would break it, if it is a view', async () => {
    const project = await openProject(engine, `${ddl}; create view olds as select legacy from item`);
    const before = await project.snapshot();
    await expect(project.migrateTo(item(5, []), CONSENT, { isRehearsed: false })).rejects.toThrow(
      engine.pick({ sqlite: 'error in view olds', postgres: 'other objects depend on it' }),
    );
    expect(await project.snapshot()).toEqual(before);
  });
});

describe('what only PostgreSQL has', () => {
  test('partitions are no difference, and follow their table', async () => {
    const project = await openProject(
      postgresEngine,
      `create table event (id integer, year integer, primary key (id, year)) partition by range (year);
      create table event_old partition of event for values from (0) to (2000);
      create table event_new partition of event default;
      create index recent on event_new (year);
      create table remark (id integer primary key, event_id integer not null, event_year integer not null,
        foreign key (event_id, event_year) references event);
      insert into event values (1, 1999), (2, 2026); insert into remark values (1, 2, 2026)`,
    );
    const model = (fields = {}, rules: Any[] = []) => {
      const event = entity('event', { id: PrimaryKey('integer'), year: PrimaryKey('integer'), ...fields }, rules);
      const id = PrimaryKey('integer', { generated: false });
      return [event, entity('remark', { id, event: ManyToOne(() => event) })];
    };
    const before = await project.snapshot();
    expect(await project.diff(model())).toEqual([]);
    const wider = model({ title: Column('text', { default: 'a' }) }, [Index<Any>((row) => row.title)]);
    const up = await project.migrateTo(wider, {}, { isRehearsed: false });
    expect(up).not.toMatch(/event_old|event_new|recent/);
    expect(await project.rows('select * from event_old')).toEqual([{ id: 1, year: 1999, title: 'a' }]);
    await project.revert();
    expect(await project.snapshot()).toEqual(before);
  });

  test('extensions, unusual indexes, policies, comments and other types stay', async () => {
    const project = await openProject(
      postgresEngine,
      `create extension pg_buffercache; create extension seg;
      create type unused as enum ('a'); create sequence tickets;
      create table room (id serial primary key, name varchar(5) not null, busy int4range not null, span seg,
        exclude using gist (busy with &&));
      create index on room using gin (to_tsvector('english', name));
      create index on room (name varchar_pattern_ops);
      create index on room (id) include (name);
      create policy mine on room using (id > 0);
      comment on column room.name is 'Shown on the door';
      create materialized view rooms as select count(*) from room`,
    );
    const room = (length: number) => [
      entity('room', {
        name: Column('text', { length }),
        busy: Column('text', { sqlType: 'int4range' }),
        span: Column('text', { sqlType: 'seg', nullable: true }),
      }),
    ];
    const before = await project.snapshot();
    expect(await project.diff(room(5))).toEqual([]);
    expect((await project.migrateTo(room(9))).match(/;/g)).toHaveLength(1);
    await project.revert();
    expect(await project.snapshot()).toEqual(before);
    expect(await project.column(`select col_description('room'::regclass, 2)`)).toEqual(['Shown on the door']);
  });

  test('a view that stands in the way of a change is named in the file', async () => {
    const project = await openProject(
      postgresEngine,
      `create table item (id serial primary key, a varchar(5) not null, b text, c varchar(5) not null);
      create view report as select a, b from item`,
    );
    const longer = Column('text', { length: 9 });
    const written = await project.using([entity('item', { a: longer, c: longer })], (orm) =>
      generateMigration(orm, 'longer', { directory: project.directory, ...CONSENT }),
    );
    const [up] = readFileSync(written?.path as string, 'utf8').split('-- tenon:down');
    const warned = up.matchAll(/^-- Fails if the view report uses this column.*\n.* column "(\w)"/gm);
    expect([...warned].map(([, column]) => column)).toEqual(['b', 'a']);
  });

  test('an enum that another table uses too can gain and lose members', async () => {
    const project = await openProject(
      postgresEngine,
      `create type mood as enum ('sad', 'fine'); create table item (id serial primary key, mood mood not null);
      create table other (mood mood default 'fine'); insert into other default values`,
    );
    const item = (...members: string[]) => [entity('item', { mood: Column(enumOf(members), { nativeEnum: 'mood' }) })];
    await project.migrateTo(item('sad', 'fine', 'glad'));
    await project.migrateTo(item('fine', 'glad'));
    await project.run('insert into other default values');
    expect(await project.column('select mood from other')).toEqual(['fine', 'fine']);
  });
});
