import Module, { createRequire } from 'node:module';
import { CommandError } from '../command-error.js';
import { shortPath } from '../terminal/output.js';
import type { Compiler } from './compiler.js';
import { findSource, isTypeScript, sourceOfOutput } from './sources.js';
import type { Tsconfigs } from './tsconfigs.js';

/** Node 20 has no public hook into `require`. These are the parts that every loader of TypeScript relies on. */
interface Internals {
  _resolveFilename(specifier: string, parent: Module | undefined, ...rest: unknown[]): string;
  _compile(code: string, file: string, format: string): void;
}

export function hookRequire(compiler: Compiler, tsconfigs: Tsconfigs): void {
  const internals = Module as unknown as Internals;
  const resolveFilename = internals._resolveFilename.bind(Module);
  internals._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename;
    const next = (): string => resolveFilename(specifier, parent, ...rest);
    if (!importer) return next();
    const output = specifier.startsWith('#') && isTypeScript(importer) ? targetOf(next) : undefined;
    return (
      findSource(specifier, importer, tsconfigs) ?? (output && sourceOfOutput(output, importer, tsconfigs)) ?? next()
    );
  };

  const { extensions } = createRequire(import.meta.url);
  for (const extension of ['.ts', '.cts', '.mts']) {
    extensions[extension] = (module, file) => {
      const { code, format } = compiler.compile(file);
      // What `require` loads as an ES module passes by the hooks of `import`.
      if (format === 'module')
        throw new CommandError(
          `${shortPath(file)} is an ES module in TypeScript, which CommonJS cannot require here. Give the file that requires it the extension .mts.`,
        );
      (module as unknown as Internals)._compile(code, file, format);
    };
  }
}

/** Where a specifier leads, whether or not a file is there. */
function targetOf(resolve: () => string): string | undefined {
  try {
    return resolve();
  } catch (error) {
    return /^Cannot find module '(.+)'/.exec((error as Error).message)?.[1];
  }
}
