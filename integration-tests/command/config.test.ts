import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { type App, apps, bookConfig, urlOf } from './app.js';

const newApp = apps();

const MIGRATION = { 'migrations/1_a.sql': 'create table a (id integer);' };
const SQLITE = "import { sqlite } from 'tenon-orm/sqlite';";
const databasesOf = (app: App) => app.list().filter((name) => name.endsWith('.db'));

test('the database comes from --url, then the config, then the environment, then .env', async () => {
  const app = newApp({ ...MIGRATION, '.env': 'DATABASE_URL=sqlite:4.db' });
  const env = { DATABASE_URL: 'sqlite:3.db' };

  await app.ok('migrate up');
  expect(databasesOf(app)).toEqual(['4.db']);
  await app.ok('migrate up', { env });
  expect(databasesOf(app)).toEqual(['3.db', '4.db']);
  await app.write({ 'tenon.config.js': SQLITE + bookConfig([], "driver: sqlite('2.db')") }).ok('migrate up', { env });
  expect(databasesOf(app)).toEqual(['2.db', '3.db', '4.db']);
  await app.ok('migrate up --url sqlite:1.db', { env });
  expect(databasesOf(app)).toEqual(['1.db', '2.db', '3.db', '4.db']);
});

const OPTIONS = "{ driver: sqlite('found.db'), entities: [] }";
const NAMED = `${SQLITE} export const migrations = 'steps'; export default ${OPTIONS};`;

test.each([
  ['tenon.config.mts', NAMED],
  ['tenon.config.cts', NAMED],
  ['tenon.config.mjs', NAMED.replace(OPTIONS, `Promise.resolve(${OPTIONS})`)],
  [
    'tenon.config.cjs',
    `const { sqlite } = require('tenon-orm/sqlite'); module.exports = { ...${OPTIONS}, migrations: 'steps' };`,
  ],
])('%s gives the driver and the folder of migrations', async (name, text) => {
  const app = newApp({ [name]: text, 'steps/1_a.sql': 'select 1;' }).withTypeScript();

  expect(await app.ok('migrate up')).toContain('Applying 1_a');
  expect(databasesOf(app)).toEqual(['found.db']);
});

test('the folder of migrations is beside the config that --config names, unless --dir is given', async () => {
  const app = newApp({ 'db/config.js': NAMED, 'db/steps/1_beside.sql': 'select 1;', ...MIGRATION });

  expect(await app.ok('migrate up --config db/config.js')).toContain('Applying 1_beside');
  expect((await app.tenon('migrate up -c db/config.js --dir migrations')).stdout).toContain('Applying 1_a');
});

test("what the application logs stays out of the command's JSON, and its timers do not hold the command", async () => {
  const logging = bookConfig([], 'log: true, onStatement: console.log');
  const app = newApp({
    'tenon.config.js': `console.log('hello'); setInterval(() => {}, 1000); ${logging}`,
    'a.db': '',
  });

  const { stdout, stderr } = await app.spawning().tenon('check --json --url sqlite:a.db');

  expect(JSON.parse(stdout)).toMatchObject({ agrees: false });
  expect(stderr).toBe('hello\n');
});

const ENV = '# Settings\nOTHER=1\nDATABASE_URL=sqlite:bücher.db';

test.each([
  ['a byte-order mark', '\ufeffDATABASE_URL=sqlite:bücher.db\n'],
  ['CRLF', `${ENV}\n`.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\ufeff${ENV}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${ENV}`, 'utf16le').swap16()],
])('.env is read with %s', async (_, content) => {
  const app = newApp({ ...MIGRATION, '.env': content });

  await app.ok('migrate up');

  expect(databasesOf(app)).toEqual(['bücher.db']);
});

test('no line of .env costs the next its variable', async () => {
  const lines = [
    ...['X_A=old', '  ', 'X_A=new', '\tX_B = tab\t', 'secret', 'export X_C="a # b" # remark', '  # X_D=off'],
    ...["X_E='one\\n", "X_F=two'", 'X_G=', 'X_H="a\\nb"', 'X_I=a=b#remark'],
  ];
  const listing = `console.log(JSON.stringify(Object.entries(process.env).filter(([name]) => name.startsWith('X_'))));`;
  const app = newApp({ '.env': lines.join('\n'), 'tenon.config.js': listing + bookConfig([]) });

  const [warning, listed] = (await app.spawning().tenon('diagram')).stderr.split('\n');

  expect(warning).toBe('warning: Line 5 of .env is skipped. Write it as NAME=value.');
  expect(Object.fromEntries(JSON.parse(listed))).toEqual({
    X_A: 'new',
    X_B: 'tab',
    X_C: 'a # b',
    X_E: 'one\\n\nX_F=two',
    X_G: '',
    X_H: 'a\nb',
    X_I: 'a=b',
  });
});

onEachEngine('tenon pull', (engine) => {
  test('writes the entities that the config waits for, and overwrites only with --force', async () => {
    const db = await engine.storage();
    await db.run('create table books (id integer not null primary key, title text)');
    const app = newApp({
      '.env': `DATABASE_URL=${urlOf(engine, db)}`,
      'tenon.config.ts': "import { entities } from './db/index.js'; export default { entities };",
    }).withTypeScript();

    expect(await app.tenon('pull --out db')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Wrote db.book\.ts\nWrote db.index\.ts\n$/),
      stderr: expect.stringContaining('taken from DATABASE_URL'),
    });
    await app.spawning().ok('check');
    app.write({ 'db/book.ts': '// Mine' });
    const again = ['pull', '--out', 'db', '--url', urlOf(engine, db)];
    expect(await app.refusal(again)).toContain('--force');
    expect(app.read('db/book.ts')).toBe('// Mine');
    await app.ok([...again, '--force']);
    expect(app.read('db/book.ts')).toContain('class Book');
    expect(await app.refusal([...again, '--schema', 'nowhere'])).toMatch(/no schema/);
  });
});

test('pull reads the database that the other commands use', async () => {
  const app = newApp({ ...MIGRATION, 'tenon.config.js': SQLITE + bookConfig([], "driver: sqlite('own.db')") });
  await app.ok('migrate up');

  await app.tenon('pull', { env: { DATABASE_URL: 'sqlite:other.db' } });

  expect(app.list('src/entities')).toEqual(['a.ts', 'index.ts']);
});
