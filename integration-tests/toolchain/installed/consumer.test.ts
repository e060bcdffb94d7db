import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { Project, TSC } from '../project.js';
import { ENTRY_POINTS, REPOSITORY } from '../repository.js';

const CONSUMER = 'integration-tests/toolchain/consumer';
const COMPILERS = { '5.9': join(REPOSITORY, 'integration-tests/node_modules/typescript-5/bin/tsc'), '7': TSC };
const { full } = inject('installations');

async function compiled(version: keyof typeof COMPILERS, type: string, settings: object): Promise<Project> {
  const project = Project.within(full.own);
  project.copy(CONSUMER, '.');
  project.write('package.json', { type });
  project.write('tsconfig.json', {
    compilerOptions: {
      target: 'es2022',
      types: ['node'],
      strict: true,
      skipLibCheck: false,
      // Declarations need a name for every type that Tenon infers.
      declaration: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      ...settings,
    },
  });
  await project.run([COMPILERS[version]]);
  return project;
}

describe('a program that uses every public entry point', () => {
  test('leaves none out', () => {
    const text = readdirSync(join(REPOSITORY, CONSUMER)).map((file) => readFileSync(join(REPOSITORY, CONSUMER, file)));
    const unused = ENTRY_POINTS.filter((entry) => !text.join().includes(`from '${entry}'`));

    expect(unused.filter((entry) => !entry.startsWith('tenon-orm/internal'))).toEqual([]);
  });

  test.each([
    ['5.9', 'module', { module: 'nodenext' }],
    ['5.9', 'commonjs', { module: 'nodenext' }],
    ['5.9', 'commonjs', { module: 'commonjs', moduleResolution: 'node10', esModuleInterop: true }],
    ['7', 'module', { module: 'nodenext' }],
    ['7', 'commonjs', { module: 'nodenext' }],
    ['7', 'module', { module: 'esnext', moduleResolution: 'bundler' }],
  ] as const)(
    'passes TypeScript %s with skipLibCheck off, and runs, as %s with %j',
    async (version, type, settings) => {
      const project = await compiled(version, type, settings);

      expect(JSON.parse(await project.run(['main.js']))).toEqual({
        titles: ['Lathe'],
        invalid: ['title'],
        statement: 'select "title"',
      });
    },
  );
});
