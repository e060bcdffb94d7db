import { describe, expect, test } from 'vitest';
import { projects, TSC } from './project.js';
import { ENTRY_POINTS, MANIFEST } from './repository.js';

const projectWith = projects();

const NEST = 'tenon-orm/nestjs';
const PEERS = Object.keys(MANIFEST.peerDependencies);
const PEERS_OF: Record<string, string[]> = {
  'tenon-orm/sqlite': ['better-sqlite3'],
  'tenon-orm/postgres': ['pg'],
  'tenon-orm/class-validator': ['class-validator'],
  [NEST]: ['@nestjs/common', '@nestjs/core', 'rxjs'],
};

async function typeErrorsOf(entries: readonly string[], resolution: object): Promise<string> {
  // Nest's own declarations need Node's.
  const types = entries.includes(NEST) ? ['node'] : [];
  const project = projectWith([...PEERS, ...types.map((name) => `@types/${name}`)]);
  project.write('main.ts', entries.map((entry, i) => `export * as entry${i} from '${entry}';`).join('\n'));
  project.write('tsconfig.json', {
    compilerOptions: { ...resolution, types, target: 'es2022', strict: true, skipLibCheck: false, noEmit: true },
  });
  const { stdout, stderr } = await project.attempt([TSC]);
  return stdout + stderr;
}

describe('the built package', () => {
  test.each(ENTRY_POINTS)('loads %s with no optional peer but its own', async (entry) => {
    const project = projectWith(PEERS_OF[entry] ?? []);
    project.write('main.js', `import * as entry from '${entry}'; console.log(Object.keys(entry).length > 0);`);

    expect(await project.attempt(['main.js'])).toEqual({ code: 0, stdout: 'true\n', stderr: '' });
  });

  test('names the peer that an entry point is missing', async () => {
    const project = projectWith([]);
    for (const [entry, [peer]] of Object.entries(PEERS_OF)) {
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

  test.each(ENTRY_POINTS)('has declarations for %s that need no @types package of their own', async (entry) => {
    expect(await typeErrorsOf([entry], { module: 'nodenext' })).toBe('');
  });

  test("has declarations that a bundler's resolution finds", async () => {
    expect(await typeErrorsOf(ENTRY_POINTS, { module: 'esnext', moduleResolution: 'bundler' })).toBe('');
  });

  test('lists the declarations of each entry point for resolvers that ignore exports', () => {
    const { exports, types, typesVersions } = MANIFEST;
    const subpaths = ENTRY_POINTS.slice(1).map((entry) => entry.slice('tenon-orm/'.length));
    const declarationsOf = (path: string): string => exports[path].require.replace(/cjs$/, 'd.cts');

    expect(types).toBe(declarationsOf('.'));
    expect(typesVersions['*']).toEqual(
      Object.fromEntries(subpaths.map((path) => [path, [declarationsOf(`./${path}`)]])),
    );
  });
});
