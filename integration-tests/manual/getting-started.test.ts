import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { projects, TSC } from '../toolchain/project.js';
import { parsePage, REPOSITORY } from './harness/pages.js';

const projectWith = projects();
const page = readFileSync(join(REPOSITORY, 'docs/getting-started.md'), 'utf8');
const { bin } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));

function fileOf(path: string): string {
  const example = parsePage('page.md', page).examples.find(({ settings }) => settings.includes(`file=${path}`));
  if (!example) throw new Error(`The page does not show ${path}.`);
  return `${example.code}\n`;
}

onEachEngine('docs/getting-started.md', (engine) => {
  test('its steps lead from an empty folder to the output that it shows', async () => {
    const project = projectWith([
      'typescript',
      '@types/node',
      engine.pick({ sqlite: 'better-sqlite3', postgres: 'pg' }),
    ]);
    const tenon = (command: string, ...rest: string[]) => {
      expect(page).toContain(`\nnpx tenon ${command}`);
      return project.run([project.path('node_modules/tenon-orm', bin.tenon), ...command.split(' '), ...rest]);
    };

    if (engine.name === 'postgres') await tenon('init --url', (await engine.storage()).location);
    else {
      await tenon('init');
      expect(readFileSync(project.path('tenon.config.ts'), 'utf8')).toBe(fileOf('tenon.config.ts'));
    }
    rmSync(project.path('src/entities/note.ts'));
    project.write('src/entities/index.ts', fileOf('src/entities/index.ts'));
    await tenon('migrate generate initial');
    await tenon('migrate up');
    project.write('src/main.ts', fileOf('src/main.ts'));
    await project.run([TSC]);
    const printed = await project.run([
      ...engine.pick({ sqlite: [], postgres: ['--env-file=.env'] }),
      'dist/src/main.js',
    ]);

    expect(printed).toBe(/^```text\n(.*?)^```/ms.exec(page)?.[1]);
  });
});
