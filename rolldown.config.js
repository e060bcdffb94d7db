// Joins what tsc wrote to build/ into dist/, which is all that ships. Node takes ten times as long to load modules one
// by one, and a disk gives each small file a whole block.
import { readdirSync, rmSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { dts } from 'rolldown-plugin-dts';
import { ENTRY_POINTS } from './entry-points.js';

const common = {
  platform: 'node',
  logLevel: 'warn',
  // Every package, Tenon too: the other entry points reach core by its name, as users do.
  external: (id, importer) => importer !== undefined && !id.startsWith('.') && !isAbsolute(id),
  experimental: { attachDebugInfo: 'none' },
};
const output = { dir: 'dist', minifyInternalExports: false, chunkFileNames: '[name].js' };

const inputs = (extension) =>
  Object.fromEntries(Object.entries(ENTRY_POINTS).map(([name, path]) => [name, `${path}${extension}`]));

/** One file behind all the entry points of a package, so that they have the same classes. */
const shared = (suffix) => ({
  groups: [
    { name: `core${suffix}`, test: /build[\\/]core[\\/][\w-]+[\\/]/ },
    { name: `schema-shared${suffix}`, test: /build[\\/]schema[\\/]/, minShareCount: 2 },
  ],
});

/**
 * Code and declarations each exist once, and a line passes them on to the other module format. The code is an ES module,
 * which Node can require. The declarations are CommonJS, which every `module` setting of TypeScript can import.
 */
const otherFormat = {
  name: 'other-format',
  generateBundle() {
    const emit = (fileName, line) => this.emitFile({ type: 'asset', fileName, source: `${line}\n` });
    for (const name of Object.keys(ENTRY_POINTS)) {
      emit(`${name}.cjs`, `module.exports = require('./${name}.js');`);
      emit(`${name}.d.ts`, `export * from './${name}.cjs';`);
    }
  },
};

const written = new Set([resolve('dist/cli')]);

/** Removes what an earlier build left. Emptying dist/ first would break a test that runs meanwhile. */
const tidy = ({ isLast }) => ({
  name: 'tidy',
  writeBundle({ dir }, bundle) {
    for (const file of Object.keys(bundle)) written.add(resolve(dir, file));
    const paths = isLast ? readdirSync('dist', { recursive: true }).map((file) => resolve('dist', file)) : [];
    for (const path of paths) if (!written.has(path)) rmSync(path, { recursive: true, force: true });
  },
});

export default [
  {
    ...common,
    input: inputs('.js'),
    plugins: [otherFormat, tidy({ isLast: false })],
    output: { ...output, comments: false, codeSplitting: shared('') },
  },
  {
    ...common,
    input: {
      main: 'build/cli/main.js',
      // Node loads this by its path, in a thread of its own.
      'import-hooks': 'build/cli/typescript/import-hooks.js',
    },
    plugins: [tidy({ isLast: false })],
    output: {
      ...output,
      comments: false,
      dir: 'dist/cli',
      // Each takes its imports along. The hooks need only the first, and tests run the second in their own process.
      codeSplitting: {
        groups: [
          { name: 'sources', test: /typescript.sources\.js$/ },
          { name: 'program', test: /cli.program\.js$/ },
        ],
      },
    },
  },
  {
    ...common,
    input: inputs('.d.ts'),
    plugins: [dts({ dtsInput: true, emitDtsOnly: true, tsconfig: false }), tidy({ isLast: true })],
    output: {
      ...output,
      entryFileNames: '[name].cts',
      chunkFileNames: '[name].cts',
      codeSplitting: shared('.d'),
      // For `await using`. The plugin drops this line from the source.
      postBanner: ({ name }) => (name === 'core.d' ? '/// <reference lib="esnext.disposable" />' : ''),
    },
  },
];
