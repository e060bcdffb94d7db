import { Column, ManyToOne, MigrationError, PrimaryKey } from 'tenon-orm';
import { generateMigration, migrate } from 'tenon-orm/schema';
import { describe, expect, test } from 'vitest';
import { sqliteEngine } from '../support/engines.js';
import { CONSENT, entity, openProject } from './project.js';

const FAMILY = `create table parent (id integer primary key autoincrement, name varchar(5) collate nocase not null, old text);
  create table child (parent_id integer references parent on delete cascade);
  create table friend (parent_id integer references parent on delete set null);
  create table log (entry text);
  create index by_name on parent (name) where name <> '';
  create view names as select name from parent;
  create view shouted as select upper(name) as name from names;
  create trigger adds instead of insert on names begin insert into parent (name) values (new.name); end;
  insert into parent (name) values ('one'), ('two'), ('gone'); delete from parent where id = 3;
  insert into child values (1), (2); insert into friend values (2);
  create trigger added after insert on parent begin insert into log values ('+' || new.name); end;
  create trigger removed after delete on parent begin insert into log values ('-' || old.name); end;
  create trigger counts after delete on child begin insert into log select count(*) from parent; end;`;

const parent = (unmapped = ['old', 'by_name']) => [
  entity({ table: 'parent', unmapped }, { name: Column('text', { length: 9 }) }),
];

describe('a generated rebuild of a SQLite table', () => {
  test.each(['up', 'up and down'])(
    'keeps rows, children, indexes, triggers, views and the key counter, %s',
    async (way) => {
      const { migrateTo, revert, run, column } = await openProject(sqliteEngine, FAMILY);
      expect(await migrateTo(parent())).toContain('parent is rebuilt');
      if (way !== 'up') await revert();
      expect(await column('select * from child union all select * from friend')).toEqual([1, 2, 2]);
      expect(await column('select * from log')).toEqual([]);
      expect(await column(`select name from pragma_index_list('parent') where partial`)).toEqual(['by_name']);
      await run(`insert into names values ('new')`);
      expect(await column(`select id from parent where name = 'NEW'`)).toEqual([4]);
      expect(await column('select * from shouted order by 1')).toEqual(['NEW', 'ONE', 'TWO']);
      await run('delete from parent where id = 2');
      expect(await column('select * from child union all select * from friend')).toEqual([1, null]);
      expect(await column('select * from log order by 1')).toEqual(['+new', '-two', '2']);
    },
  );

  test('keeps the key counter of a table that is empty', async () => {
    const { migrateTo, run, column } = await openProject(sqliteEngine, `${FAMILY} delete from parent`);
    await migrateTo(parent());
    await run(`insert into parent (name) values ('new')`);
    expect(await column('select id from parent')).toEqual([4]);
  });

  test('keeps what only the database that it meets has, and stops before it loses a column', async () => {
    const { using, directory, run, column } = await openProject(sqliteEngine, FAMILY);
    await using(parent(), async (orm) => {
      await generateMigration(orm, 'longer', { directory });
      await run('create index by_old on parent (old); alter table parent add column extra text');
      await expect(migrate(orm, { directory })).rejects.toThrow('a column that this migration would lose');
      await run('alter table parent drop column extra');
      await migrate(orm, { directory });
    });
    expect(await column(`select name from pragma_index_list('parent') order by 1`)).toEqual(['by_name', 'by_old']);
  });

  test('that another program runs in a transaction, with foreign keys on, stops before children are lost', async () => {
    const { diff, run, column } = await openProject(sqliteEngine, FAMILY);
    await expect(run(`begin; ${(await diff(parent())).join(';')}`)).rejects.toThrow('CHECK constraint failed');
    expect(await column('select * from child')).toEqual([1, 2]);
  });

  test('fails if it drops a column that a trigger reads', async () => {
    const trigger = 'create trigger reads after update on parent begin insert into log values (new.old); end';
    const { migrateTo, snapshot } = await openProject(sqliteEngine, FAMILY + trigger);
    const before = await snapshot();
    await expect(migrateTo(parent(['by_name']), CONSENT)).rejects.toThrow(/trigger reads/);
    expect(await snapshot()).toEqual(before);
  });

  test('fails if a new foreign key has rows that point nowhere', async () => {
    const ddl = 'create table node (id integer primary key, up_id integer); insert into node values (1, 9)';
    const { migrateTo } = await openProject(sqliteEngine, ddl);
    const node: ReturnType<typeof entity> = entity('node', { up: ManyToOne(() => node, { nullable: true }) });
    const migration = migrateTo([node]);
    await expect(migration).rejects.toThrow(MigrationError);
    await expect(migration).rejects.toThrow('1 from node to node');
  });

  test('keeps STRICT, WITHOUT ROWID, and the rowids that a full-text index refers to', async () => {
    const { migrateTo, column } = await openProject(
      sqliteEngine,
      `create table page (id text primary key, body text);
      create table word (id text primary key, body text) strict, without rowid;
      create virtual table search using fts5 (body, content = page);
      insert into page (rowid, id, body) values (5, 'a', 'red'), (9, 'b', 'green');
      insert into word values ('a', 'red'); insert into search (search) values ('rebuild')`,
    );
    const fields = { id: PrimaryKey('text'), body: Column('text'), isDone: Column('boolean', { default: false }) };
    await migrateTo([entity('page', fields), entity('word', fields)]);
    expect(await column(`select id from page where rowid in (select rowid from search('green'))`)).toEqual(['b']);
    expect(await column(`select strict and wr from pragma_table_list('word')`)).toEqual([1]);
    expect(await column('select is_done from word')).toEqual([0]);
  });
});
