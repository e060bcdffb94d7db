import { randomUUID } from 'node:crypto';
import { diffSchema } from 'tenon-orm/schema';
import { expect, onTestFinished, test } from 'vitest';
import { onEachEngine, postgresEngine, sqliteEngine } from '../support/engines.js';
import { loadEverything, Pulled } from './pulled.js';

/** Loads every row, once the mapping is seen to agree with the database. */
async function agreeing(pulled: Pulled) {
  const loaded = await pulled.load();
  expect(await diffSchema(loaded.orm)).toEqual([]);
  return { ...loaded, counts: await loadEverything(loaded) };
}

onEachEngine('pulling unusual keys', (engine) => {
  test('agrees with the database, and loads every row', async () => {
    const pulled = await Pulled.from(
      engine,
      `create table tags (id integer primary key, code varchar(5) unique, a integer, b integer, unique (a, b));
      create table twins (id integer primary key references twins (id));
      create table tag_pairs (
        a integer not null references tags (id) on delete cascade, b integer not null references tags (id) on delete restrict,
        primary key (a, b), check (a < b)
      );
      create table stickers (
        id integer primary key,
        code text references tags (code),
        a integer, b integer,
        spare integer default 1 references tags (id) on delete set default,
        twice integer references tags (id),
        torn integer references tags (id) references twins (id),
        foreign key (b, a) references tags (b, a),
        foreign key (twice) references tags (id)
      );
      create index by_twice on stickers (twice);
      create index by_twice_again on stickers (twice);
      create index by_spare on stickers (spare desc);
      create table loose (code text unique);
      create table on_loose (id integer primary key, code text references loose (code));
      create table days (day date primary key, at time, stamp timestamp);
      create table prices (amount numeric(6, 2) primary key, day date references days (day));
      create table flags (flag boolean primary key);

      insert into tags values (1, 'x', 1, 2), (2, null, null, null);
      insert into twins values (1);
      insert into tag_pairs values (1, 2);
      insert into stickers values (1, 'x', 1, 2, 1, 2, 1);
      insert into loose values ('k');
      insert into on_loose values (1, 'k');
      insert into days values ('2020-01-01', '10:00:00', '2020-01-01 10:00:00.123456');
      insert into prices values (1.5, '2020-01-01');
      insert into flags values (true);`,
    );
    expect(pulled.warnings.join('\n')).toMatch(/stickers: The foreign key on torn has no relation/);
    expect(pulled.warnings.join('\n')).toMatch(/on_loose: The foreign key on code has no relation/);
    expect((await agreeing(pulled)).counts).toEqual({
      Day: 1,
      Flag: 1,
      Loose: 1,
      OnLoose: 1,
      Price: 1,
      Sticker: 1,
      Tag: 2,
      Twin: 1,
    });
  });
});

test('on SQLite, a column is mapped by the values that it holds', async () => {
  const pulled = await Pulled.from(
    sqliteEngine,
    `create table Events (
      ID integer primary key autoincrement, created_at integer, seen_at integer, iso text, mixed datetime, is_open integer,
      answer boolean, huge integer, wrong integer, bare, cost money, "on" date, visits integer, owner references events
    );
    insert into Events values
      (1, 1700000000, 1700000000000, '2020-01-02T03:04:05.000Z', '2020-01-02 03:04:05', 1,
        'true', 9007199254740993, 'n/a', 2, 0.1 + 0.2, '2020-01-02 00:00:00', 1700000000, null),
      (2, null, null, null, '2020-01-02T03:04:05+01:00', 0, 0, 1, 4, 3, 'free', '2020-01-03', 1, 1);`,
  );
  const { orm, classes } = await agreeing(pulled);
  await using session = orm.session();
  const [then, moment] = [new Date(1_700_000_000_000), new Date('2020-01-02T03:04:05Z')];
  expect(await session.getOrThrow(classes.Event, 1)).toMatchObject({
    ...{ createdAt: then, seenAt: then, iso: moment, mixed: moment, isOpen: true, answer: true, on: '2020-01-02' },
    ...{ huge: 9007199254740993n, wrong: 'n/a', bare: 2, cost: '0.30000000000000004', visits: 1700000000 },
  });
  expect(pulled.warnings.map((warning) => warning.split(':')[0])).toEqual(
    ['created_at', 'seen_at', 'iso', 'is_open', 'wrong', 'cost'].map((column) => `Events.${column}`),
  );
});

test('on PostgreSQL, another schema is read only when it is named', async () => {
  const storage = await postgresEngine.storage();
  const other = `sales_${randomUUID().replaceAll('-', '')}`;
  onTestFinished(() => storage.run(`drop schema ${other} cascade`));
  await storage.run(`
    create schema ${other};
    create type ${other}.stage as enum ('open', 'won');
    create type size as enum ('s', 'm');
    create table ${other}.customers (id serial primary key, stage ${other}.stage, size size);
    create table customers (id serial primary key, stage ${other}.stage, lead_id integer references ${other}.customers);
    insert into ${other}.customers (stage, size) values ('won', 'm');
    insert into customers (stage, lead_id) values ('open', 1);`);

  const alone = await new Pulled(storage).pull();
  expect(alone.warnings).toEqual([expect.stringContaining('customers: The foreign key on lead_id has no relation')]);
  expect((await agreeing(alone)).counts).toEqual({ Customer: 1 });

  const both = await new Pulled(storage).pull({ schemas: [other] });
  expect(both.warnings).toEqual([]);
  expect((await agreeing(both)).counts).toEqual({ Customer: 1, SalesCustomer: 1 });
});

test('on PostgreSQL, a row of rare types is read, and a copy of it is stored unchanged', async () => {
  const values = {
    ...{ money: '1.50', xml: '<a/>', timetz: '10:00+02', 'bit(3)': '101', varbit: '1', oid: '7', '"char"': 'c' },
    ...{ name: 'n', point: '(1,2)', macaddr: '08:00:2b:01:02:03', tsquery: 'a & b', int4multirange: '{[1,2)}' },
    ...{ 'interval day': '2 days', 'time(3)': '10:00:00.125', 'timestamptz(0)': '2020-01-01Z', real: '0.1' },
    ...{
      numeric: '12345678901234567890.123',
      'char(4)': 'ab',
      'json[]': '{"{}"}',
      'date[]': '{2020-01-01}',
      'bytea[]': '{a}',
    },
    ...{ 'daterange[]': '{empty}', pair: '{1,2}', 'small[]': '{1}', smaller: '1', feeling: 'up', span: '[1,2)' },
  };
  const columns = Object.keys(values).map((type, i) => `c${i} ${type}`);
  const strings = Object.values(values).map((value) => `'${value}'`);
  const pulled = await Pulled.from(
    postgresEngine,
    `create type mood as enum ('up');
    create domain feeling as mood;
    create domain pair as integer[];
    create domain small as smallint;
    create domain smaller as small;
    create domain span as int4range;
    create table samples (id integer primary key, ${columns.join(', ')});
    insert into samples values (1, ${strings.join(', ')});`,
  );
  const { orm, classes } = await agreeing(pulled);
  await using session = orm.session();
  session.save(Object.assign(new classes.Sample(), await session.getOrThrow(classes.Sample, 1), { id: 2 }));
  await session.commit();
  const [first, second] = await pulled.storage.rows("select (to_jsonb(s) - 'id')::text from samples s");
  expect(second).toEqual(first);
});

test('on SQLite, a view that cannot be read does not stop the rest', async () => {
  const pulled = await Pulled.from(
    sqliteEngine,
    `create table notes (id integer primary key, body text);
    insert into notes values (1, 'no JSON');
    create view titles as select json_extract(body, '$.title') as title from notes;
    create view stale as select * from gone;`,
  );
  expect(pulled.files).toEqual(['note.ts', 'title.ts', 'index.ts']);
  expect(pulled.warnings).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^stale: .* no entity/),
      expect.stringMatching(/^titles: .* not be read/),
    ]),
  );
});
