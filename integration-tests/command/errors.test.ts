import { readFileSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { withoutPasswords } from '../../packages/cli/src/terminal/passwords.js';
import { apps, bookConfig } from './app.js';

const newApp = apps();
const newAppWithoutClients = apps([]);
const FILES = { 'tenon.config.js': bookConfig([]), 'migrations/1_a.sql': 'select 1;' };

test('help and the version need no database client, and a missing one is named', async () => {
  const app = newAppWithoutClients(FILES).spawning();
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

  expect(await app.ok('--version')).toBe(`${version}\n`);
  expect(await app.ok('--help')).toMatch(/init.*migrate.*check.*pull.*diagram.*Examples:\n {2}tenon /s);
  expect(await app.ok('migrate down --help')).toMatch(/--count.*Examples:\n {2}tenon migrate down/s);
  expect(await app.refusal('check --url sqlite:a.db')).toContain('npm install better-sqlite3');
  expect(await app.refusal(['check', '--url', inject('postgresUrl')])).toContain('npm install pg');
});

test.each(['pull', 'check', 'migrate status', 'migrate down', 'migrate baseline', 'migrate up --dry-run'])(
  '%s refuses a mistyped SQLite path, and creates no file',
  async (command) => {
    const app = newApp(FILES);
    const before = app.list();

    expect(await app.refusal(`${command} --url sqlite:typo.db`)).toMatch(
      /^error: .*typo\.db: there is no such file.*\n$/,
    );
    expect(app.list()).toEqual(before);
  },
);

test("a mistyped path in the config's own driver is refused too", async () => {
  const config = `import { sqlite } from 'tenon-orm/sqlite'; ${bookConfig([], "driver: sqlite('typo.db')")}`;
  const app = newApp({ 'tenon.config.js': config });

  expect(await app.refusal('check')).toContain('no such file');
  expect(app.list()).not.toContain('typo.db');
});

test.each([
  ['chek', 'Did you mean check?'],
  ['migrate down --count 0', 'whole number from 1'],
  ['migrate down --all --count 2', 'cannot be used with'],
  ['migrate generate x --rename title', 'book.title=name'],
  ['migrate up', 'Pass --url, set DATABASE_URL'],
  ['migrate up --url sqlite:a.db --dir typo', 'no folder of migrations'],
  ['migrate up --url a.db', 'sqlite:PATH'],
  ['migrate up --url sqlite://a.db', 'has slashes'],
  ['check --config typo.js', 'Correct --config'],
  ['check --config empty.js', 'export default { driver, entities }'],
  ['check --config stuck.js', 'nothing can settle'],
  ['check --config other/config.js', 'another copy of tenon-orm'],
])('"%s" is refused with the fix, and changes nothing', async (line, message) => {
  const app = newApp({
    ...FILES,
    'empty.js': 'export const a = 1;',
    'stuck.js': 'await new Promise(() => {});',
    'other/config.js': '',
    'other/node_modules/tenon-orm/package.json': {},
  });
  const before = app.list();
  // Only a process that has nothing else to do can tell that it is stuck.
  if (line.includes('stuck')) app.spawning();

  const error = await app.refusal(line);

  expect(error).toContain(message);
  expect(error).not.toMatch(/^ +at /m);
  expect(app.list()).toEqual(before);
});

test('--debug adds the stack, and no failure prints the password', async () => {
  const url = Object.assign(new URL(inject('postgresUrl')), {
    password: 'hunter2',
    pathname: '/no_such_database',
  }).href;
  const app = newApp({ 'loud.js': "throw new Error('Bad: ' + process.env.DATABASE_URL);" }).spawning();

  const refused = await app.refusal(['pull', '--debug', '--url', url]);
  const thrown = await app.refusal('check --debug -c loud.js', { env: { DATABASE_URL: url } });
  const mistyped = await app.refusal(['check', `--ulr=${url}`]);

  expect(refused).toMatch(/^ +at /m);
  for (const error of [thrown, mistyped]) expect(error).toContain(':***@');
  expect(refused + thrown + mistyped).not.toContain('hunter2');
});

test.each([
  ['postgres://ann:p@ss/w#rd@localhost/db', 'postgres://ann:***@localhost/db'],
  ['postgres://ann@localhost/db?password=abc&ssl=1', 'postgres://ann@localhost/db?password=***&ssl=1'],
  ["host=localhost password='a b' user=ann", 'host=localhost password=*** user=ann'],
  ['postgres://ann@localhost:5432/db', 'postgres://ann@localhost:5432/db'],
])('%s is printed as %s', (text, printed) => {
  expect(withoutPasswords(text)).toBe(printed);
});
