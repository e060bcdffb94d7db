import { createRequire } from 'node:module';
import type { Compiler } from './compiler.js';
import { isTypeScript } from './sources.js';

/**
 * An ES module that stands for a TypeScript file that compiles to CommonJS. Node would look for the names of its exports
 * in the file on disk, and find none.
 */
export function commonJsFacade(file: string, compiler: Compiler): string {
  const names = [...namesOf(file, compiler, new Set())].filter((name) => name !== 'default');
  return [
    "import { createRequire } from 'node:module';",
    `const loaded = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    'export default loaded;',
    ...names.map((name, i) => `const value${i} = loaded.${name}; export { value${i} as ${name} };`),
  ].join('\n');
}

/** tsc writes an export in one of three ways. */
function namesOf(file: string, compiler: Compiler, seen: Set<string>): Set<string> {
  if (seen.has(file)) return new Set();
  seen.add(file);
  const require = createRequire(file);
  if (!isTypeScript(file))
    return new Set(Object.keys(require(file)).filter((name) => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)));
  const { code } = compiler.compile(file);
  const own = code.matchAll(
    /\b(?:exports\.|defineProperty\(exports, ")([\p{ID_Start}$_][\p{ID_Continue}$]*)(?: =|",)/gu,
  );
  const passedOn = [...code.matchAll(/__exportStar\(require\("(.+?)"\)/g)].flatMap(([, specifier]) => [
    ...namesOf(require.resolve(specifier), compiler, seen),
  ]);
  return new Set([...[...own].map(([, name]) => name), ...passedOn]);
}
