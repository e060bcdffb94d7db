import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`packages/${path}`, import.meta.url));

export default defineConfig(({ mode }) => ({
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
  test: {
    include: ['packages/*/src/**/*.test.ts', 'integration-tests/**/*.test.ts'],
    globalSetup: 'integration-tests/support/global-setup.ts',
    // The default leaves one core idle, which on two cores doubles the run.
    maxWorkers: '100%',
    // Loading the source anew for each file would add a quarter. A test puts back whatever global it changes.
    isolate: false,
    env: mode === 'long' ? { TENON_TEST_LONG: '1' } : {},
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}));
