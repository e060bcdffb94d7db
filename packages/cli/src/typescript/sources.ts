import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { isFile, type Tsconfig, type Tsconfigs } from './tsconfigs.js';

export function isTypeScript(path: string): boolean {
  return /(?<!\.d)\.[cm]?ts$/.test(path);
}

/** The file that tsc takes an import to mean, where Node would find another or none. */
export function findSource(specifier: string, importer: string, tsconfigs: Tsconfigs): string | undefined {
  if (/[\\/]node_modules[\\/]/.test(importer)) return undefined;
  const isPath = /^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier);
  if (!isTypeScript(importer)) {
    // JavaScript means what it says, unless nothing is there.
    const path = resolve(dirname(importer), specifier);
    return isPath && ![path, `${path}.js`, join(path, 'index.js')].some(isFile) ? sourceAt(path) : undefined;
  }
  const places = isPath
    ? [resolve(dirname(importer), specifier)]
    : (tsconfigs.settingsOf(importer)?.aliasesOf(specifier) ?? []);
  return places.map(sourceAt).find(Boolean);
}

/** The `imports` of a package.json lead into the output, which may be stale or missing. This gives its source. */
export function sourceOfOutput(output: string, importer: string, tsconfigs: Tsconfigs): string | undefined {
  const project = tsconfigs.settingsOf(importer);
  const places = (project && placesOfSource(output, project)) ?? [output];
  return places.map(sourceAt).find((path) => path && isTypeScript(path));
}

/** Where the source of a file in `outDir` may be. Undefined for any other file. */
export function placesOfSource(output: string, { path, config }: Tsconfig): string[] | undefined {
  const { outDir = '.', rootDir } = config.compilerOptions ?? {};
  const inner = relative(resolve(dirname(path), outDir), output);
  const roots = rootDir ? [rootDir] : ['.', 'src'];
  return inner.startsWith('..') ? undefined : roots.map((root) => resolve(dirname(path), root, inner));
}

function sourceAt(path: string): string | undefined {
  const candidates = [
    path.replace(/(?<=\.[cm]?)js$/, 'ts'),
    `${path}.ts`,
    path,
    `${path}.js`,
    join(path, 'index.ts'),
    join(path, 'index.js'),
  ];
  const found = candidates.find((one) => isFile(one) && !/\.d\.[cm]?ts$/.test(one));
  return found && realpathSync(found);
}
