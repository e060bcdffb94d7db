import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { markMigration, migrate, revertMigrations } from 'tenon-orm/schema';
import { expect, onTestFinished, test } from 'vitest';
import { startPgBouncer } from '../cluster/pgbouncer.js';
import { type Engine, onEachEngine, postgresEngine } from '../support/engines.js';
import { findProgram } from '../support/programs.js';
import { creates, type Files, namesOf, openFolder } from './folder.js';

const LOG = 'create table log (name text)';

/** Each lingers, so that the other runners arrive while it runs. */
const logging = (names: string[], head = ''): Files =>
  Object.fromEntries(
    names.map((name) => [
      `${name}.mjs`,
      `${head}
      export async function up({ execute }) {
        await execute("insert into log values ('${name}')");
        await new Promise((resolve) => setTimeout(resolve, 150));
      }`,
    ]),
  );

/** Says that it is halfway, and stays there, in a child process alone. */
const hanging = (head = ''): string => `${head}
  export async function up({ execute }) {
    await execute('create table half (n integer)');
    if (process.env.HANG) await new Promise(() => { console.log('halfway'); setInterval(() => {}, 1000); });
    await execute('create table whole (n integer)');
  }`;

function startRunner(engine: Engine, location: string, directory: string, env = {}) {
  const program = `import { connect } from 'tenon-orm';
    import { ${engine.name} } from 'tenon-orm/${engine.name}';
    import { migrate } from 'tenon-orm/schema';
    const orm = await connect({ driver: ${engine.name}(process.argv[1]), entities: [] });
    for (const { name } of await migrate(orm, { directory: process.argv[2] })) console.log(name);
    await orm.close();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program, location, directory], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const ended = once(child, 'close').then(([code]) => ({ code, names: output.split('\n').filter(Boolean) }));
  return { child, ended };
}

async function killHalfway(engine: Engine, location: string, directory: string) {
  const { child, ended } = startRunner(engine, location, directory, { HANG: '1' });
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await ended;
}

onEachEngine('several runners', (engine) => {
  test('three processes that start together run each migration once, with a transaction or without', async () => {
    const files = { ...logging(['1_a', '2_b', '4_d']), ...logging(['3_c'], 'export const transaction = false;') };
    const { location, directory, column, history } = await openFolder(engine, files, LOG);
    const results = await Promise.all([1, 2, 3].map(() => startRunner(engine, location, directory).ended));
    const all = ['1_a', '2_b', '3_c', '4_d'];
    expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
    expect(results.flatMap(({ names }) => names).sort()).toEqual(all);
    expect([await column('select name from log'), await history()]).toEqual([all, all]);
  });

  test('so do three calls in one process', async () => {
    const files = { ...logging(['1_a', '3_c']), ...logging(['2_b'], 'export const transaction = false;') };
    const { orm, directory, column } = await openFolder(engine, files, LOG);
    const runs = await Promise.all([1, 2, 3].map(() => migrate(orm, { directory })));
    expect(namesOf(runs.flat()).sort()).toEqual(['1_a', '2_b', '3_c']);
    expect(await column('select name from log')).toEqual(['1_a', '2_b', '3_c']);
  });

  test('one that is killed leaves nothing half applied, and no lock', async () => {
    const { orm, location, directory, tables, states } = await openFolder(engine, {
      '1_a.sql': creates('a'),
      '2_b.mjs': hanging(),
    });
    await killHalfway(engine, location, directory);
    expect([await tables(), await states()]).toEqual([['a'], ['1_a applied', '2_b pending']]);
    await migrate(orm, { directory });
    expect(await tables()).toEqual(['a', 'half', 'whole']);
  });

  test('one that is killed without a transaction is reported, and holds up the rest until it is settled', async () => {
    const files = { '1_b.mjs': hanging('export const transaction = false;'), '2_c.sql': creates('c') };
    const { orm, location, directory, tables, states, run } = await openFolder(engine, files);
    await killHalfway(engine, location, directory);
    await expect(migrate(orm, { directory })).rejects.toThrow(/1_b stopped halfway.*mark 1_b pending/);
    expect([await tables(), await states()]).toEqual([['half'], ['1_b unfinished', '2_c pending']]);
    await run('drop table half');
    await markMigration(orm, '1_b', 'pending', { directory });
    await migrate(orm, { directory });
    expect(await tables()).toEqual(['c', 'half', 'whole']);
  });

  test('a statement that no transaction allows runs after the opt-out, while another runner waits', async () => {
    const [up, down] = engine.pick({
      sqlite: ['vacuum; create index i on log (name)', 'drop index i; vacuum'],
      postgres: ['create index concurrently i on log (name)', 'drop index concurrently i'],
    });
    const text = `${up};\n-- tenon:down\n${down};`;
    const { orm, directory, write, column } = await openFolder(engine, { '1_i.sql': text }, LOG);
    const indexes = engine.pick({
      sqlite: `select name from sqlite_schema where tbl_name = 'log' and type = 'index'`,
      postgres: `select indexrelid::regclass::text from pg_index where indrelid = 'log'::regclass and indisvalid`,
    });
    await expect(migrate(orm, { directory })).rejects.toThrow(/transaction/);
    write({ '1_i.sql': `-- tenon:transaction off\n${text}` });
    await Promise.all([migrate(orm, { directory }), migrate(orm, { directory })]);
    expect(await column(indexes)).toEqual(['i']);
    await revertMigrations(orm, { directory });
    expect(await column(indexes)).toEqual([]);
  });

  test('a failure without a transaction says that what ran before stays', async () => {
    const files = { '1_a.sql': '-- tenon:transaction off\ncreate table a (n integer);\ndrop table nowhere;' };
    const { orm, directory, tables, states } = await openFolder(engine, files);
    await expect(migrate(orm, { directory })).rejects.toThrow(/line 3[\s\S]*what ran before stays/);
    expect([await tables(), await states()]).toEqual([['a'], ['1_a unfinished']]);
  });

  test('one that opts out and leaves its own transaction open is not recorded as applied', async () => {
    const files = { '1_a.sql': '-- tenon:transaction off\nbegin;\ncreate table a (n integer);' };
    const { orm, directory, tables, states } = await openFolder(engine, files);
    await expect(migrate(orm, { directory })).rejects.toThrow(/left a transaction open/);
    expect([await tables(), await states()]).toEqual([[], ['1_a unfinished']]);
  });
});

const pgbouncer = findProgram('pgbouncer');

test.skipIf(!pgbouncer)('runners behind PgBouncer run each migration once', async () => {
  const { location, directory, column } = await openFolder(postgresEngine, logging(['1_a', '2_b', '3_c']), LOG);
  const url = await startPgBouncer(pgbouncer as string, location, 2);
  const orm = await connect({ driver: postgres(url, { prepare: false }), entities: [] });
  onTestFinished(() => orm.close());
  await Promise.all([1, 2, 3].map(() => migrate(orm, { directory })));
  expect(await column('select name from log')).toEqual(['1_a', '2_b', '3_c']);
});
