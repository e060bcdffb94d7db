import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { describe, expect, inject, test } from 'vitest';
import { REPOSITORY } from '../repository.js';
import { shell } from './npm.js';

const { tarball, alone } = inject('installations');
const LIMIT = 1_500_000;
const BLOCK = 4096;

const folderOf = (source: keyof typeof alone): string => join(alone[source].postgres, 'node_modules/tenon-orm');
const pathsIn = (folder: string): string[] => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();

describe.each(['tarball', 'git'] as const)('installed from the %s source, the package', (source) => {
  const folder = folderOf(source);

  test('takes at most 1.5 MB, with each file and folder in whole blocks as on a disk', () => {
    const blocks = ['', ...pathsIn(folder)].map((path) => Math.ceil(statSync(join(folder, path)).size / BLOCK));

    expect(blocks.reduce((sum, count) => sum + count) * BLOCK).toBeLessThanOrEqual(LIMIT);
  });

  test('holds its bundles, and no test, source or leftover of an earlier build', () => {
    const bundle = /^dist(\/cli)?(\/[a-z-]+\.(c?js|d\.c?ts))?$/;

    expect(pathsIn(folder).filter((path) => !bundle.test(path))).toEqual(['LICENSE', 'README.md', 'package.json']);
  });
});

describe('the tarball', () => {
  test('has the files of an install from git', () => {
    expect(pathsIn(folderOf('tarball'))).toEqual(pathsIn(folderOf('git')));
  });

  test('brings nothing that runs a script or compiles when it is installed', () => {
    const { packages } = JSON.parse(readFileSync(join(alone.tarball.postgres, 'package-lock.json'), 'utf8'));

    expect(Object.keys(packages)).toContain('node_modules/tenon-orm');
    expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript)).toEqual([]);
  });

  test('draws not even a suggestion from publint', async () => {
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
      strict: true,
    });

    expect(messages).toEqual([]);
  });

  test('passes every rule of Are the Types Wrong, under every resolution', async () => {
    const attw = join(REPOSITORY, 'integration-tests/node_modules/.bin/attw');

    expect(await shell(alone.tarball.postgres, attw, tarball, '--profile', 'strict')).toContain('No problems found');
  });
});
