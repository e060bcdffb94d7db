import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import { CommandError } from '../command-error.js';
import { shortPath } from '../terminal/output.js';
import { emitSettings } from './emit-settings.js';
import { isFile, type Tsconfig } from './tsconfigs.js';

export interface Emitted {
  /** The JavaScript, by the path that it would have beside its source. */
  readonly code: ReadonlyMap<string, string>;
  /** The lines that tsc printed. Types are not checked, so they tell of syntax and settings. */
  readonly complaints: readonly string[];
}

/**
 * Compiles with the project's own TypeScript, since only a compiler that sees all the types emits the metadata that the
 * application has. Versions 5 and 7 have only the command line in common.
 */
export function runTsc(project: Tsconfig | undefined, roots: readonly string[]): Emitted {
  const tsc = findTsc(roots[0]);
  const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
  try {
    const [settings, outDir] = [join(folder, 'tsconfig.json'), join(folder, 'out')];
    writeFileSync(settings, JSON.stringify(emitSettings(project, roots, outDir)));
    const { stdout, stderr, error } = spawnSync(process.execPath, [tsc, '-p', settings, '--pretty', 'false'], {
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    if (error) throw new CommandError(`Cannot run ${tsc}: ${error.message}`, { cause: error });
    const names = existsSync(outDir) ? readdirSync(outDir, { recursive: true, encoding: 'utf8' }) : [];
    const code = names
      .filter((name) => /\.[cm]?js$/.test(name) && isFile(join(outDir, name)))
      .map((name) => [resolve(parse(roots[0]).root, name), readFileSync(join(outDir, name), 'utf8')] as const);
    return { code: new Map(code), complaints: `${stdout}\n${stderr}`.split(/\r?\n/).filter(Boolean) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function findTsc(file: string): string {
  try {
    const paths = [dirname(file), process.cwd()];
    return join(dirname(createRequire(file).resolve('typescript/package.json', { paths })), 'bin', 'tsc');
  } catch (cause) {
    throw new CommandError(
      `${shortPath(file)} is TypeScript, and the project has no compiler. Run "npm install --save-dev typescript", or name compiled files with --config and --dir.`,
      { cause },
    );
  }
}
