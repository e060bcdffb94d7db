import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PEERS, projects, REPOSITORY, TSC } from './project.js';

const projectWith = projects();

const PEER_OF: Record<string, string | undefined> = {
  'tenon-orm/sqlite': 'better-sqlite3',
  'tenon-orm/postgres': 'pg',
  'tenon-orm/class-validator': 'class-validator',
};

const ENTRY_POINTS = Object.keys(JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8')).exports)
  .filter((path) => path !== './package.json')
  .map((path) => `tenon-orm${path.slice(1)}`);

async function typeErrorsOf(entries: readonly string[], resolution: object): Promise<string> {
  const project = projectWith(PEERS);
  project.write('main.ts', entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n'));
  project.write('tsconfig.json', {
    compilerOptions: { ...resolution, target: 'es2022', strict: true, skipLibCheck: false, noEmit: true },
  });
  const { stdout, stderr } = await project.attempt([TSC]);
  return stdout + stderr;
}

describe('the built package', () => {
  test.each(ENTRY_POINTS)('loads %s with no optional peer but its own', async (entry) => {
    const project = projectWith(PEERS.filter((peer) => peer === PEER_OF[entry]));
    project.write('main.js', `import * as entry from '${entry}'; console.log(Object.keys(entry).length > 0);`);

    expect(await project.attempt(['main.js'])).toEqual({ code: 0, stdout: 'true\n', stderr: '' });
  });

  test('names the peer that an entry point is missing', async () => {
    const project = projectWith([]);
    for (const [entry, peer] of Object.entries(PEER_OF)) {
      project.write('main.js', `import '${entry}';`);

      expect((await project.attempt(['main.js'])).stderr).toContain(`Cannot find package '${peer}'`);
    }
  });

  test('is one copy for require and import, so that instanceof holds', async () => {
    const project = projectWith(PEERS);
    project.write(
      'main.cjs',
      `const { TenonError } = require('tenon-orm');
      (async () => {
        for (const entry of ${JSON.stringify(ENTRY_POINTS)}) {
          const required = require(entry);
          const imported = await import(entry);
          if (Object.keys(imported).some((name) => imported[name] !== required[name])) console.log(entry, 'differs');
        }
        const { connect } = await import('tenon-orm');
        console.log(await connect({}).catch((error) => error instanceof TenonError));
      })();`,
    );

    expect(await project.run(['main.cjs'])).toBe('true\n');
  });

  test.each(ENTRY_POINTS)('has declarations for %s that need no @types package', async (entry) => {
    expect(await typeErrorsOf([entry], { module: 'nodenext' })).toBe('');
  });

  test("has declarations that a bundler's resolution finds", async () => {
    expect(await typeErrorsOf(ENTRY_POINTS, { module: 'esnext', moduleResolution: 'bundler' })).toBe('');
  });

  test('lists the declarations of each entry point for resolvers that ignore exports', () => {
    const { exports, types, typesVersions } = JSON.parse(readFileSync(join(REPOSITORY, 'package.json'), 'utf8'));
    const subpaths = ENTRY_POINTS.slice(1).map((entry) => entry.slice('tenon-orm/'.length));

    expect(types).toBe(exports['.'].types);
    expect(typesVersions['*']).toEqual(
      Object.fromEntries(subpaths.map((path) => [path, [exports[`./${path}`].types]])),
    );
  });
});
