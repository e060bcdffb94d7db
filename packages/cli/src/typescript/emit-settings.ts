import { dirname, join, parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importsAsPaths } from './package-imports.js';
import type { Tsconfig } from './tsconfigs.js';

/** Whatever the project says about where output goes, and of what kind. Nothing here changes what the code means. */
const OUTPUT = {
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  tsBuildInfoFile: null,
  declaration: false,
  declarationDir: null,
  declarationMap: false,
  emitDeclarationOnly: false,
  isolatedDeclarations: false,
  outFile: null,
  emitBOM: false,
  sourceMap: false,
  mapRoot: null,
  inlineSourceMap: true,
};

/**
 * A tsconfig for a temporary folder, which compiles `roots` with all of the project. The rest of it is needed, since a
 * global declaration anywhere can decide the metadata of a property.
 */
export function emitSettings(project: Tsconfig | undefined, roots: readonly string[], outDir: string): object {
  const home = dirname(project?.path ?? roots[0]);
  const { compilerOptions: options = {}, files, include, exclude } = project?.config ?? { files: [] };
  const absolute = (paths: readonly string[]): string[] => paths.map((path) => resolve(home, path));
  const { root } = parse(roots[0]);
  const packages = ancestorsOf(home).map((folder) => join(folder, 'node_modules'));
  const typeFolders = packages.map((folder) => join(folder, '@types'));
  return {
    extends: project?.path,
    compilerOptions: {
      ...OUTPUT,
      outDir,
      rootDir: root,
      sourceRoot: pathToFileURL(root).href,
      // For the newest target, tsc leaves standard decorators as they are, and Node cannot run them.
      target: (options.target ?? 'esnext').toLowerCase() === 'esnext' ? 'es2022' : undefined,
      module: options.module || options.moduleResolution ? undefined : 'nodenext',
      // These would otherwise be looked for around the temporary folder.
      typeRoots: absolute(options.typeRoots ?? (options.types ? [...typeFolders, ...packages] : typeFolders)),
      baseUrl: options.baseUrl && resolve(home, options.baseUrl),
      paths: project && { ...importsAsPaths(project), ...absolutePaths(project) },
    },
    files: [...absolute(files ?? []), ...roots],
    include: absolute(include ?? (files ? [] : ['**/*'])),
    exclude: absolute(exclude ?? []),
  };
}

function absolutePaths({ config, aliasesOf }: Tsconfig): Record<string, string[]> {
  // A pattern matches itself, which gives its targets with their stars still in them.
  return Object.fromEntries(Object.keys(config.compilerOptions?.paths ?? {}).map((key) => [key, aliasesOf(key)]));
}

function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
