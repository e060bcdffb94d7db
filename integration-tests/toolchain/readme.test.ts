import { expect, test } from 'vitest';
import { projects, TSC } from './project.js';
import { readmeBlock } from './repository.js';

const projectWith = projects();

test("the README's first program compiles with the README's tsconfig, and prints what the README says", async () => {
  const project = projectWith(['better-sqlite3', '@types/node']);
  project.write('main.ts', readmeBlock('ts'));
  project.write('tsconfig.json', readmeBlock('json'));
  await project.run([TSC]);

  expect(await project.run(['main.js'])).toBe(readmeBlock('text'));
});
