import { readFileSync } from 'node:fs';
import { MigrationError, sql } from 'tenon-orm';
import { baseline, createMigration, markMigration, migrate, revertMigrations } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { creates, namesOf, openFolder, THREE } from './folder.js';

onEachEngine('running migrations', (engine) => {
  test('pending ones run once, in the order of their numbers, with progress for each', async () => {
    const { orm, directory, tables, history } = await openFolder(engine, THREE);
    const progress: string[] = [];
    const runs = await migrate(orm, {
      directory,
      onProgress: (one) => progress.push(`${one.type} ${'name' in one && one.name}`),
    });
    expect(namesOf(runs)).toEqual(['1_a', '2_b', '10_c']);
    expect(progress).toEqual(['1_a', '2_b', '10_c'].flatMap((name) => [`started ${name}`, `finished ${name}`]));
    expect(await migrate(orm, { directory })).toEqual([]);
    expect([await tables(), await history()]).toEqual([
      ['a', 'b', 'c'],
      ['1_a', '2_b', '10_c'],
    ]);
  });

  test('"to" names the migration that is applied afterwards, in both directions', async () => {
    const { orm, directory, tables, states } = await openFolder(engine, THREE);
    await migrate(orm, { directory, to: '2' });
    expect(await states()).toEqual(['1_a applied', '2_b applied', '10_c pending']);
    await migrate(orm, { directory, to: 'c' });
    expect(namesOf(await revertMigrations(orm, { directory, to: '1_a.sql' }))).toEqual(['10_c', '2_b']);
    expect(await tables()).toEqual(['a']);
  });

  test('reverting takes the last one, or as many as are asked for', async () => {
    const { orm, directory, tables, history } = await openFolder(engine, THREE);
    await migrate(orm, { directory });
    await revertMigrations(orm, { directory });
    expect(await tables()).toEqual(['a', 'b']);
    await revertMigrations(orm, { directory, count: Infinity });
    expect([await tables(), await history()]).toEqual([[], []]);
    expect(await revertMigrations(orm, { directory })).toEqual([]);
  });

  test('a dry run gives the statements, and it and the status create not even the history', async () => {
    const { orm, directory, tables, hasHistory, states } = await openFolder(engine, THREE);
    const runs = await migrate(orm, { directory, dryRun: true, to: 'b' });
    expect(runs.map(({ statements }) => statements)).toEqual([
      ['create table a (n integer)'],
      ['create table b (n integer)'],
    ]);
    expect(await states()).toEqual(['1_a pending', '2_b pending', '10_c pending']);
    expect([await tables(), await hasHistory()]).toEqual([[], false]);
    await migrate(orm, { directory });
    expect((await revertMigrations(orm, { directory, dryRun: true }))[0].statements).toEqual(['drop table c']);
    expect(await tables()).toEqual(['a', 'b', 'c']);
  });

  test('one that fails leaves the database at the one before, names file, line and statement, and runs once mended', async () => {
    const body = (table: string) =>
      `create table b (n integer);\ninsert into a values (1);\n\ninsert into ${table}\n  values (2);`;
    const { orm, directory, tables, history, column, write } = await openFolder(engine, {
      ...THREE,
      '2_b.sql': body('nowhere'),
    });
    const error = await failureOf(() => migrate(orm, { directory }));
    expect(error).toBeInstanceOf(MigrationError);
    expect(error.message).toMatch(
      /2_b\.sql failed at line 4: .*nowhere[\s\S]*insert into nowhere\n {6}values \(2\)[\s\S]*rolled back/,
    );
    expect([await tables(), await history(), await column('select n from a')]).toEqual([['a'], ['1_a'], []]);
    write({ '2_b.sql': body('a') });
    await migrate(orm, { directory });
    expect(await column('select n from a order by n')).toEqual([1, 2]);
  });

  test('a way down that fails leaves the migration applied and whole', async () => {
    const { orm, directory, tables, states } = await openFolder(engine, {
      '1_a.sql': `${creates('a')}drop table nowhere;`,
    });
    await migrate(orm, { directory });
    await expect(revertMigrations(orm, { directory })).rejects.toThrow(/Reverting .*1_a\.sql failed at line 5/);
    expect([await tables(), await states()]).toEqual([['a'], ['1_a applied']]);
  });

  test('a deferred foreign key that is broken fails the migration', async () => {
    const { orm, directory, tables, states } = await openFolder(engine, {
      '1_a.sql': `create table a (id integer primary key, up integer references a deferrable initially deferred);
        insert into a values (1, 2);`,
    });
    await expect(migrate(orm, { directory })).rejects.toThrow(/1_a\.sql failed.*foreign key/is);
    expect([await tables(), await states()]).toEqual([[], ['1_a pending']]);
  });

  test('an older one that arrives from a branch is applied, and is the first to be reverted', async () => {
    const { orm, directory, write, history, tables } = await openFolder(engine, THREE);
    await migrate(orm, { directory });
    write({ '3_branch.sql': creates('d') });
    expect(namesOf(await migrate(orm, { directory }))).toEqual(['3_branch']);
    expect(await history()).toEqual(['1_a', '2_b', '10_c', '3_branch']);
    await revertMigrations(orm, { directory });
    expect(await tables()).toEqual(['a', 'b', 'c']);
  });

  test('an edit of an applied file is reported and stops the next, until it is accepted', async () => {
    const { orm, directory, write, states, tables } = await openFolder(engine, THREE);
    await migrate(orm, { directory, to: 'a' });
    write({ '1_a.sql': creates('a').replace('integer', 'text') });
    expect((await states())[0]).toBe('1_a edited');
    await expect(migrate(orm, { directory })).rejects.toThrow(/1_a changed after being applied.*mark 1_a applied/);
    expect(await tables()).toEqual(['a']);
    await markMigration(orm, 'a', 'applied', { directory });
    expect(namesOf(await migrate(orm, { directory }))).toEqual(['2_b', '10_c']);
  });

  test('an applied one without a file is a warning on the way up, and an error on the way down', async () => {
    const { orm, directory, remove, states, tables } = await openFolder(engine, THREE);
    await migrate(orm, { directory });
    remove('2_b.sql');
    const progress: unknown[] = [];
    await migrate(orm, { directory, onProgress: (one) => progress.push(one) });
    expect(progress).toEqual([{ type: 'warning', message: '2_b is applied, and has no file here.' }]);
    expect((await states())[1]).toBe('2_b missing');
    await expect(revertMigrations(orm, { directory, count: 2 })).rejects.toThrow(/2_b has no file/);
    expect(await tables()).toEqual(['a', 'b', 'c']);
  });

  test('what one sets on its connection reaches neither the next nor the application', async () => {
    const { orm, directory, tables } = await openFolder(engine, {
      '1_set.sql': engine.pick({ sqlite: 'create temp table a (n integer)', postgres: 'set search_path = pg_catalog' }),
      '2_a.sql': 'create table a (n integer); insert into a values (1);',
    });
    await migrate(orm, { directory });
    expect(await tables()).toEqual(['a']);
    expect(await orm.session().execute(sql`select n from a`)).toEqual([{ n: 1 }]);
  });

  test.each([
    [{ dryrun: true }, /dryrun.*dryRun/],
    [{ to: 'bb' }, /no migration "bb"/],
    [{ directory: 'no/such/folder' }, /Cannot read the folder/],
  ])('the options %j are refused, and nothing runs', async (options, message) => {
    const { orm, directory, tables } = await openFolder(engine, THREE);
    await expect(migrate(orm, { directory, ...options })).rejects.toThrow(message);
    expect(await tables()).toEqual([]);
  });

  test.each([{ count: 0 }, { count: 1.5 }, { count: '2' as never }, { count: 1, to: 'a' }])(
    'reverting with %j is refused',
    async (options) => {
      const { orm, directory, tables } = await openFolder(engine, THREE);
      await migrate(orm, { directory });
      await expect(revertMigrations(orm, { directory, ...options })).rejects.toThrow(/whole number/);
      expect(await tables()).toEqual(['a', 'b', 'c']);
    },
  );

  test('a new file sorts after the last, and is refused until it is filled in', async () => {
    const { orm, directory, tables } = await openFolder(engine, { '99990101000000_a.sql': creates('a') });
    expect((await createMigration('Add ISBN!', { directory })).name).toBe('99990101000001_add_isbn');
    await expect(migrate(orm, { directory })).rejects.toThrow(/add_isbn\.sql has no statement to apply/);
    expect(await tables()).toEqual([]);
  });
});

onEachEngine('a baseline', (engine) => {
  test('records the migrations that the database has, without running them', async () => {
    const ddl = 'create table a (n integer); create table b (n integer); insert into b values (7)';
    const { orm, directory, column, tables } = await openFolder(engine, THREE, ddl);
    await expect(baseline(orm, { directory })).rejects.toThrow(/several migrations/);
    expect(namesOf(await baseline(orm, { directory, to: 'b' }))).toEqual(['1_a', '2_b']);
    await expect(baseline(orm, { directory, to: 'c' })).rejects.toThrow(/history already/);
    expect(namesOf(await migrate(orm, { directory }))).toEqual(['10_c']);
    expect([await tables(), await column('select n from b')]).toEqual([['a', 'b', 'c'], [7]]);
  });

  test('without files writes one that builds the same database anew', async () => {
    const ddl = `create table a (id integer primary key, name varchar(5) not null unique check (name <> 'x'));
      create table b (a_id integer references a on delete cascade); create index b_a on b (a_id);
      create view v as select name from a`;
    const old = await openFolder(engine, {}, ddl);
    const [{ path }] = await baseline(old.orm, { directory: old.directory });
    expect(await migrate(old.orm, { directory: old.directory })).toEqual([]);

    const fresh = await openFolder(engine, { '1_baseline.sql': readFileSync(path) });
    await migrate(fresh.orm, { directory: fresh.directory });
    await fresh.run(
      `insert into a values (1, 'one'), (2, 'two'); insert into b values (1); delete from a where id = 1`,
    );
    expect([await fresh.column('select * from v'), await fresh.column('select * from b')]).toEqual([['two'], []]);
    await expect(fresh.run(`insert into a values (3, 'x')`)).rejects.toThrow(/check/i);
    await expect(fresh.run(`insert into a values (3, 'two')`)).rejects.toThrow(/unique/i);
  });

  test('is refused for an empty database', async () => {
    const { orm, directory } = await openFolder(engine, THREE);
    await expect(baseline(orm, { directory, to: 'a' })).rejects.toThrow(/no tables/);
  });
});
