import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { findTsconfig } from 'get-tsconfig';
import { decodeText } from 'tenon-orm/internal/schema';
import { placesOfSource } from './sources.js';
import type { Tsconfig } from './tsconfigs.js';

/**
 * The `imports` of a package.json that lead into the output, as `paths` to their sources. tsc finds those itself only
 * for a tsconfig in the package, with the package's own `outDir`. Without them, an imported type has no metadata.
 */
export function importsAsPaths(project: Tsconfig): Record<string, string[]> {
  const manifest = findTsconfig(dirname(project.path), 'package.json');
  if (!manifest || !project.config.compilerOptions?.outDir) return {};
  const { imports = {} } = JSON.parse(decodeText(readFileSync(manifest), manifest));
  const paths = Object.entries(imports).map(([pattern, target]) => {
    const outputs = targetsOf(target).map((path) => resolve(dirname(manifest), path));
    return [pattern, outputs.flatMap((output) => placesOfSource(output, project) ?? [])] as const;
  });
  return Object.fromEntries(paths.filter(([, places]) => places.length > 0));
}

/** The files that a target can mean under Node, in the order of its conditions. */
function targetsOf(target: unknown): string[] {
  if (typeof target === 'string') return target.startsWith('./') ? [target] : [];
  return Object.entries(target ?? {})
    .filter(([condition]) => /^(?:node|import|require|default|\d+)$/.test(condition))
    .flatMap(([, inner]) => targetsOf(inner));
}
