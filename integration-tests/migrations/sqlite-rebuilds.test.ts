import { connect, sql } from 'tenon-orm';
import { migrate } from 'tenon-orm/schema';
import { sqlite } from 'tenon-orm/sqlite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sqliteEngine } from '../support/engines.js';
import { openFolder } from './folder.js';

const FAMILY = `create table parent (id integer primary key, name text);
  create table child (parent_id integer references parent on delete cascade);
  create table log (name text);
  create index by_name on parent (name);
  create trigger logs after insert on parent begin insert into log values (new.name); end;
  insert into parent values (1, 'one'), (2, 'two'); insert into child values (1), (2); delete from log;`;

const rebuild = (columns: string, select: string) => ({
  '1_rebuild.sql': `create table fresh (${columns}); insert into fresh select ${select};
    drop table parent; alter table fresh rename to parent;`,
});

describe('a SQLite table that is rebuilt by hand', () => {
  test('keeps its children, indexes and triggers', async () => {
    const files = rebuild('id integer primary key, name text not null', '* from parent');
    const { orm, directory, column, run } = await openFolder(sqliteEngine, files, FAMILY);
    await migrate(orm, { directory });
    await run(`insert into parent values (3, 'three')`);
    expect(await column('select * from child')).toEqual([1, 2]);
    expect(await column('select * from log')).toEqual(['three']);
    expect(await column(`select name from pragma_index_list('parent')`)).toEqual(['by_name']);
  });

  test.each([
    [
      'would leave children without their parent',
      'id integer primary key, name text',
      '* from parent where id = 1',
      /1 from child to parent/,
    ],
    ['loses a column that an index needs', 'id integer primary key', 'id from parent', /by_name belongs to a table/],
  ])('is rolled back if it %s', async (_, columns, select, message) => {
    const { orm, directory, column } = await openFolder(sqliteEngine, rebuild(columns, select), FAMILY);
    await expect(migrate(orm, { directory })).rejects.toThrow(message);
    expect([await column('select name from parent order by id'), await column('select * from child')]).toEqual([
      ['one', 'two'],
      [1, 2],
    ]);
  });

  const ORPHANS =
    'pragma foreign_keys = off; create table old (id references parent); insert into old values (8), (9);';
  const MISMATCH = 'create table odd (name references parent (name));';

  test.each([
    ['as many that had none are dropped', ORPHANS, 'drop table old;'],
    ['the foreign key of another table cannot be checked', MISMATCH, ''],
  ])('is rolled back if children lose their parent, though %s', async (_, ddl, first) => {
    const [text] = Object.values(rebuild('id integer primary key, name text', '* from parent where id = 1'));
    const { orm, directory, column } = await openFolder(sqliteEngine, { '1_a.sql': first + text }, FAMILY + ddl);
    await expect(migrate(orm, { directory })).rejects.toThrow(/exist: 1 from child to parent\./);
    expect(await column('select id from parent order by id')).toEqual([1, 2]);
  });

  test('is not blamed for what was broken before, whatever the tables are renamed to', async () => {
    const renames = ['old', 'odd', 'parent'].map((name) => `alter table ${name} rename to "New ${name}";`);
    const files = { '1_a.sql': `drop trigger logs; drop table log; ${renames.join('')}` };
    const { orm, directory, column } = await openFolder(sqliteEngine, files, FAMILY + ORPHANS + MISMATCH);
    await migrate(orm, { directory });
    expect(await column('select id from "New old"')).toEqual([8, 9]);
  });

  test('leaves foreign keys on for the application, in memory too', async () => {
    const files = { '0_family.sql': FAMILY, ...rebuild('id integer primary key, name text', '* from parent') };
    const { directory } = await openFolder(sqliteEngine, files);
    const orm = await connect({ driver: sqlite(':memory:'), entities: [] });
    onTestFinished(() => orm.close());
    await migrate(orm, { directory });
    await orm.session().execute(sql`delete from parent where id = 1`);
    expect(await orm.session().execute(sql`select * from child`)).toEqual([{ parent_id: 2 }]);
  });

  test('a migration that drops no table runs ON DELETE rules as usual', async () => {
    const { orm, directory, column } = await openFolder(
      sqliteEngine,
      { '1_a.sql': 'delete from parent where id = 1' },
      FAMILY,
    );
    await migrate(orm, { directory });
    expect(await column('select * from child')).toEqual([2]);
  });
});
