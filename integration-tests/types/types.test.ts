import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');

// A line under @ts-expect-error that does compile is an error too, so this checks both directions.
test.each(['legacy', 'standard'])('with %s decorators, what must compile does, and what must not does not', (kind) => {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [tsc, '-p', join(import.meta.dirname, `tsconfig.${kind}.json`)],
    { encoding: 'utf8' },
  );
  expect({ output: stdout + stderr, status }).toEqual({ output: '', status: 0 });
});
