import { fileURLToPath } from 'node:url';
import { defaultExclude, defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`packages/${path}`, import.meta.url));

const vite = {
  // Tests run the source, so that an edit needs no build. The toolchain tests run what is built.
  resolve: {
    alias: [
      { find: /^tenon-orm$/, replacement: source('core/src/index.ts') },
      { find: /^tenon-orm\/(driver|internal)$/, replacement: source('core/src/$1.ts') },
      { find: /^tenon-orm\/internal\/schema$/, replacement: source('schema/src/internal.ts') },
      { find: /^tenon-orm\/(.+)$/, replacement: source('$1/src/index.ts') },
    ],
  },
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
};

const running = {
  // The default leaves one core idle, which on two cores doubles the run.
  maxWorkers: '100%',
  // Loading the source anew for each file would add a quarter. A test puts back whatever global it changes.
  isolate: false,
  // Many tests end with work pending.
  execArgv: ['--disable-warning=TENON_UNCOMMITTED'],
  testTimeout: 60_000,
  hookTimeout: 60_000,
};

const POSTGRES = 'integration-tests/support/global-setup.ts';
const INSTALLED = 'integration-tests/toolchain/installed';
const TOOLCHAINS = 'integration-tests/toolchain/{compilers,classes,bundle}.test.ts';

/** What needs the package as npm installs it, and the tests of each toolchain once more on top of that. */
const installedPackage = {
  ...running,
  globalSetup: [POSTGRES, `${INSTALLED}/install.ts`],
  // They start in the order of their names, and the long files must not be last.
  projects: [
    { name: 'compilers, this Node', include: [TOOLCHAINS], provide: { runtime: 'own' as const } },
    { name: 'compilers, Node 24', include: [TOOLCHAINS], provide: { runtime: '24' as const } },
    { name: 'installed', include: [`${INSTALLED}/*.test.ts`], testTimeout: 120_000 },
  ].map((project) => ({ ...vite, test: { ...running, ...project } })),
};

export default defineConfig(({ mode }) => ({
  ...vite,
  test:
    mode === 'package'
      ? installedPackage
      : {
          ...running,
          include: ['packages/*/src/**/*.test.ts', 'integration-tests/**/*.test.ts'],
          exclude: [...defaultExclude, `${INSTALLED}/**`],
          globalSetup: POSTGRES,
          env: mode === 'long' ? { TENON_TEST_LONG: '1' } : {},
        },
}));
