import { sql } from 'tenon-orm';
import { type MigrationContext, migrate, revertMigrations } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { type Engine, onEachEngine } from '../support/engines.js';
import { openFolder } from './folder.js';

/** A migration whose module is this object. */
async function openScript(engine: Engine, up: (context: MigrationContext) => unknown) {
  const folder = await openFolder(engine, { '1_script.ts': '' }, 'create table a (t text unique)');
  return { ...folder, apply: () => migrate(folder.orm, { directory: folder.directory, load: async () => ({ up }) }) };
}

onEachEngine('script migrations', (engine) => {
  test('ES modules and CommonJS files run up and down among SQL files', async () => {
    const { orm, directory, column } = await openFolder(engine, {
      '1_a.sql': 'create table a (t text)',
      '2_esm.mjs': `export const up = ({ execute, engine }) => execute("insert into a values ('" + engine + "')");
        export const down = ({ execute }) => execute('delete from a');`,
      '3_cjs.cjs': `module.exports = { up: ({ execute }) => execute("update a set t = t || '!'"),
        down: ({ execute }) => execute("update a set t = replace(t, '!', '?')") };`,
    });
    await migrate(orm, { directory });
    expect(await column('select t from a')).toEqual([`${engine.name}!`]);
    await revertMigrations(orm, { directory });
    expect(await column('select t from a')).toEqual([`${engine.name}?`]);
  });

  test('execute binds values, takes several statements, and gives the rows of the last', async () => {
    const { apply, column } = await openScript(engine, async ({ execute }) => {
      const [{ t }] = await execute<{ t: string }>(`insert into a values ('it''s'); select t from a;`);
      await execute(sql`insert into a values (${`${t}; --`})`);
    });
    await apply();
    expect(await column('select t from a order by length(t)')).toEqual(["it's", "it's; --"]);
  });

  test.each<[string, (context: MigrationContext) => unknown, RegExp]>([
    ['throws', () => Promise.reject(new Error('No luck')), /1_script\.ts failed: No luck/],
    ['breaks a constraint', ({ execute }) => execute(`insert into a values ('one')`), /unique.*insert into a/is],
    ['commits', ({ execute }) => execute('commit'), /has a transaction already/],
    ['forgets to await', ({ execute }) => void execute(`insert into a values ('two')`), /Await each call/],
  ])('one that %s changes nothing', async (_, next, message) => {
    const { apply, column, states } = await openScript(engine, async (context) => {
      await context.execute(`insert into a values ('one')`);
      const result = next(context);
      if (result) await result;
    });
    await expect(apply()).rejects.toThrow(message);
    expect([await column('select t from a'), await states()]).toEqual([[], ['1_script pending']]);
  });

  test('one that swallows an error which ended its transaction is not recorded, and stores nothing after it', async () => {
    const { apply, column, states } = await openScript(engine, async ({ execute }) => {
      await execute(`insert into a values ('one')`);
      await execute(`insert ${engine.pick({ sqlite: 'or rollback', postgres: '' })} into a values ('one')`).catch(
        () => {},
      );
      await execute(`insert into a values ('two')`).catch(() => {});
    });
    await expect(apply()).rejects.toThrow(/1_script\.ts failed/);
    expect([await column('select t from a'), await states()]).toEqual([[], ['1_script pending']]);
  });

  test('a TypeScript migration and what it compiles to are one migration', async () => {
    const { apply, write, remove, states } = await openScript(engine, ({ execute }) => execute('select 1'));
    await apply();
    write({ '1_script.js': 'exports.up = () => {};' });
    expect(await states()).toEqual(['1_script applied']);
    remove('1_script.ts');
    expect(await states()).toEqual(['1_script applied']);
  });
});
