// Core has over 200 modules, and Node takes ten times as long to load them one by one. This joins what tsc has built.
const common = { platform: 'node', logLevel: 'warn' };
const output = { dir: 'dist/bundle', minifyInternalExports: false, comments: false };

export default [
  {
    ...common,
    input: { index: 'dist/core/index.js', driver: 'dist/core/driver.js', internal: 'dist/core/internal.js' },
    external: ['reflect-metadata'],
    // One shared file, so that these entry points have the same classes.
    output: { ...output, chunkFileNames: 'core.js' },
  },
  ...['sqlite', 'postgres'].map((name) => ({
    ...common,
    input: { [name]: `dist/${name}/index.js` },
    external: [/^tenon-orm/, 'better-sqlite3', 'pg'],
    output,
  })),
];
