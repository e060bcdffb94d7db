// Core has over 200 modules, and Node takes ten times as long to load them one by one. This joins what tsc has built.
export default {
  input: { index: 'dist/core/index.js', driver: 'dist/core/driver.js' },
  platform: 'node',
  external: ['reflect-metadata'],
  logLevel: 'warn',
  // One shared file, so that both entry points have the same classes.
  output: { dir: 'dist/bundle', chunkFileNames: 'core.js', minifyInternalExports: false, comments: false },
};
