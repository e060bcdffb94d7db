import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projects, REPOSITORY, TSC } from './project.js';

const projectWith = projects();

function firstBlock(language: string): string {
  const readme = readFileSync(join(REPOSITORY, 'README.md'), 'utf8');
  const block = new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms').exec(readme);
  if (!block) throw new Error(`README.md has no ${language} block.`);
  return block[1];
}

test("the README's first program compiles with the README's tsconfig, and prints what the README says", async () => {
  const project = projectWith(['better-sqlite3', '@types/node']);
  project.write('main.ts', firstBlock('ts'));
  project.write('tsconfig.json', firstBlock('json'));
  await project.run([TSC]);

  expect(await project.run(['main.js'])).toBe(firstBlock('text'));
});
