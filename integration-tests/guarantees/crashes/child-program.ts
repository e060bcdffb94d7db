import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import type { Engine } from '../../support/engines.js';

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/**
 * Gives the function that starts a program, for the current test. It is bundled with Tenon's source, since one file
 * starts several times faster than the build.
 */
export function childProgram(file: URL, engine: Engine) {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-child-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  symlinkSync(near('../../node_modules'), join(folder, 'node_modules'), 'junction');
  const outfile = join(folder, 'program.mjs');
  buildSync({
    entryPoints: [fileURLToPath(file)],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    external: ['better-sqlite3', 'pg'],
    define: { 'process.env.ENGINE': JSON.stringify(engine.name) },
    alias: {
      'tenon-orm': near('../../../packages/core/src/index.ts'),
      'tenon-orm/driver': near('../../../packages/core/src/driver.ts'),
      'tenon-orm/internal': near('../../../packages/core/src/internal.ts'),
      [`tenon-orm/${engine.name}`]: near(`../../../packages/${engine.name}/src/index.ts`),
    },
  });

  return (settings: object) => {
    const child = spawn(process.execPath, [outfile, JSON.stringify(settings)]);
    onTestFinished(() => void child.kill('SIGKILL'));
    let [output, errors] = ['', ''];
    child.stdout.on('data', (data) => (output += data));
    child.stderr.on('data', (data) => (errors += data));
    const ended = once(child, 'close').then(([code, signal]) => ({
      code,
      signal,
      errors,
      lines: output.split('\n').slice(0, -1),
    }));
    return {
      child,
      ended,
      /** Resolves once it has printed this, or has ended. */
      printed: (wanted: string): Promise<unknown> =>
        Promise.race([
          ended,
          new Promise((resolve) => child.stdout.on('data', () => output.includes(wanted) && resolve(undefined))),
        ]),
    };
  };
}
