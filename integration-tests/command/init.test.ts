import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { apps, urlOf } from './app.js';

const newApp = apps();

onEachEngine('tenon init', (engine) => {
  test('leaves a project that runs, by the steps that it prints', async () => {
    const db = await engine.storage();
    const app = newApp({ 'package.json': engine.pick({ sqlite: {}, postgres: { type: 'module' } }) }).withTypeScript();

    const printed = await app.ok(['init', '--url', urlOf(engine, db)]);
    const steps = [...printed.matchAll(/^- Run: npx tenon (.*)/gm)].map(([, step]) => step);
    for (const step of steps) await app.ok(step);
    const [, program] = /npx tsc && node (.*)/.exec(printed) ?? [];

    expect(await app.compileAndRun(...program.split(' '))).toBe('1: Hello\n');
    expect(await db.rows('select * from note')).toEqual([{ id: 1, text: 'Hello' }]);
  });
});

test('init says what a tsconfig lacks, and changes no file', async () => {
  const files = {
    'tsconfig.json': '// Mine\n{ "extends": "./base.json", }',
    'base.json': '{ "compilerOptions": { "target": "esnext", "module": "nodenext", "rootDir": "src" } }',
    'src/entities/index.ts': 'export const entities = [];',
  };
  const app = newApp(files);

  const printed = await app.ok('init');
  const config = app.read('tenon.config.ts');

  expect(printed).toMatch(/"target" to "es2022".*"emitDecoratorMetadata".*"exclude".*npm install.* typescript/s);
  expect(printed).not.toContain('"module"');
  expect(await app.ok('init --url sqlite:other.db')).toContain('Kept tenon.config.ts');
  expect(app.read('tenon.config.ts')).toBe(config);
  for (const [name, text] of Object.entries(files)) expect(app.read(name)).toBe(text);
  expect(app.list('src/entities')).toEqual(['index.ts']);
});

test('init keeps a password out of the config and of what it prints', async () => {
  const app = newApp();

  const printed = await app.ok('init --url postgres://ann:hunter2"$\\n@localhost/library');

  expect(printed + app.read('tenon.config.ts')).not.toContain('hunter2');
  expect(app.read('.env')).toBe('DATABASE_URL="postgres://ann:hunter2%22%24%5Cn@localhost/library"\n');
});
