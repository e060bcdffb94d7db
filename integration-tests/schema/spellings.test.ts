import { Check, Column, Index, ManyToOne, sql, Unique } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type Any, CONSENT, entity, openProject } from './project.js';

/** SQL that says what the mapping says, and SQL that only nearly does. */
type Case = [title: string, mapping: Any, same: string[], different: string[]];

onEachEngine('two spellings of one thing', (engine) => {
  const only = (name: string, ...items: string[]) => (engine.name === name ? items : []);
  const key = engine.pick({ sqlite: 'id INTEGER PRIMARY KEY', postgres: 'id SERIAL PRIMARY KEY' });

  /** Gives those of the spellings that are a difference. */
  async function differing(spellings: string[], ddlOf: (table: string, sql: string) => string, make: Any) {
    const project = await openProject(engine, spellings.map((one, i) => ddlOf(`t${i}`, one)).join(';\n'));
    const found = [];
    for (const [i, one] of spellings.entries()) if ((await project.diff(make(`t${i}`))).length > 0) found.push(one);
    return found;
  }

  test.each<Case>([
    [
      'a whole number',
      Column('integer', { default: -1 }),
      ['INT not null default -1', `int4 NOT NULL DEFAULT '-1'`, 'integer default (-1) not null'],
      ['int not null default 1', 'int default -1', 'text not null default -1', 'int not null'],
    ],
    [
      'a text',
      Column('text', { length: 9, default: 'a' }),
      [`character varying (9) not null default 'a'`, `VARCHAR( 9 ) not null default ('a')`],
      [`varchar(8) not null default 'a'`, `varchar(9) not null default 'A'`, `varchar(9) not null default 'a '`],
    ],
    [
      'a decimal',
      Column('decimal', { precision: 8, scale: 2, default: '1.50' }),
      ['numeric(8,2) not null default 1.5', `DECIMAL (8, 2) not null default '1.500'`],
      ['numeric(8,3) not null default 1.5', 'numeric(8,2) not null default 15'],
    ],
    [
      'a boolean',
      Column('boolean', { default: false }),
      ['bool not null default FALSE', `boolean not null default '0'`],
      ['bool not null default true'],
    ],
    [
      'the present time',
      Column('timestamp', { default: sql`current_timestamp` }),
      [
        'timestamp with time zone not null default CURRENT_TIMESTAMP',
        ...only('postgres', 'timestamptz not null default now()'),
        ...only('sqlite', `datetime not null default (datetime('now'))`),
      ],
      ['timestamp with time zone not null default current_date'],
    ],
    [
      'JSON',
      Column('json', { default: { a: [1], b: "'" } }),
      [`json not null default '{ "b": "''", "a": [1.0] }'`, `jsonb not null default '{"b": "''", "a": [1]}'`],
      [`json not null default '{"a": [1]}'`, `jsonb not null default '{"a": ["1"], "b": "''"}'`],
    ],
    [
      'no default',
      Column('text', { nullable: true }),
      ['text null', 'TEXT default null'],
      [`text default 'null'`, `text default ''`],
    ],
    [
      'a generated column in SQL',
      Column('integer', { generated: () => sql`id * 2` } as Any),
      ['int not null generated always as (ID*2) stored'],
      ['int not null generated always as (id * 3) stored'],
    ],
    [
      'a generated column',
      Column('boolean', { generated: (row: Any) => row.id.gt(2) }),
      ['bool not null generated always as ( (ID>2) ) stored'],
      ['bool not null generated always as (id > 3) stored', 'bool not null'],
    ],
  ])('are no difference in %s', async (_, x, same, different) => {
    const ddlOf = (table: string, column: string) => `create table ${table} (${key}, x ${column})`;
    expect(await differing([...same, ...different], ddlOf, (table: string) => [entity(table, { x })])).toEqual(
      different,
    );
  });

  test.each<Case>([
    [
      'a check',
      Check<Any>((row: Any) => row.s.in(['a', 'b'])),
      [`, check (S IN ('a','b'))`, `, constraint any_name check ((("s") in ('a', /* or */ 'b')))`],
      [`, check (s in ('a', 'B'))`, `, check (s not in ('a', 'b'))`, ''],
    ],
    [
      'a check in SQL',
      Check('n <> 0 and n < 9'),
      [', check ((N != 0) AND (n<9))'],
      [', check (n <> 0 or n < 9)', ', check (n <> 0 and n <= 9)'],
    ],
    [
      'a unique rule',
      Unique<Any>((row) => [row.s, row.n]),
      [', unique (S, N)', '); create unique index @_u on @ (s asc, "n"'],
      [', unique (s)', '); create index @_u on @ (s, n'],
    ],
    [
      'a partial index on an expression',
      Index<Any>((row) => row.s.lower(), { where: (row) => row.n.gt(0) }),
      ['); create index @_i on @ (LOWER( S )) where (N>0', '); create index @_i on @ ((lower(s)) asc) where ((n) > 0'],
      ['); create index @_i on @ (upper(s)) where (n > 0', '); create index @_i on @ (lower(s)) where (n > 1'],
    ],
  ])('are no difference in %s', async (_, rule, same, different) => {
    const ddlOf = (table: string, more: string) =>
      `create table ${table} (${key}, n int not null, s varchar(9) not null${more.replaceAll('@', table)})`;
    const make = (table: string) => [entity(table, { n: Column('integer'), s: Column('text', { length: 9 }) }, [rule])];
    expect(await differing([...same, ...different], ddlOf, make)).toEqual(different);
  });

  test('are no difference in a foreign key', async () => {
    const same = [
      'references @ on delete cascade',
      ', constraint k foreign key (UP_ID) references "@" (ID) on update no action ON DELETE CASCADE',
    ];
    const different = ['references @', 'references @ on delete cascade deferrable initially deferred', ''];
    const ddlOf = (table: string, rule: string) =>
      `create table ${table} (${key}, up_id int ${rule.replaceAll('@', table)})`;
    const make = (table: string) => {
      const made: Any = entity(table, { up: ManyToOne(() => made, { nullable: true, onDelete: 'cascade' }) });
      return [made];
    };
    expect(await differing([...same, ...different], ddlOf, make)).toEqual(different);
  });

  test('are no difference in a view with a star, after a column is dropped and comes back last', async () => {
    const project = await openProject(engine);
    const model = (...names: string[]) => [
      entity('item', Object.fromEntries(names.map((name) => [name, Column('text', { nullable: true })]))),
      entity({ table: 'seen', view: 'select distinct * from item' }),
    ];
    await project.migrateTo(model('a', 'b'));
    await project.migrateTo(model('b'), CONSENT);
    await project.revert();
    expect(await project.diff(model('a', 'b'))).toEqual([]);
  });

  test('do not include two doubles that differ in their last digit', async () => {
    const model = (limit: number) => [entity('item', { x: Column('double') }, [Check(`x > ${limit}`)])];
    const project = await openProject(engine);
    await project.migrateTo(model(0.3));
    expect(await project.diff(model(0.1 + 0.2))).not.toEqual([]);
  });

  test('are no difference in a view', async () => {
    const same = ['SELECT "id"\n  FROM item -- some\n  WHERE id>1', 'select id from item where id > 1'];
    const different = ['select id from item where id > 2', 'select distinct id from item where id > 1'];
    const ddlOf = (view: string, select: string) =>
      `create table if not exists item (${key}); create view ${view} as ${select}`;
    const make = (table: string) => [entity({ table, view: 'select id from item where id > 1;' })];
    expect(await differing([...same, ...different], ddlOf, make)).toEqual(different);
  });
});
