import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeText } from 'tenon-orm/internal/schema';
import type { Tsconfig } from '../typescript/tsconfigs.js';

/** What a tsconfig lacks for Tenon and for the files that `init` writes, each as a sentence. */
export function adviceOn({ path, config, includes }: Tsconfig): string[] {
  const options = config.compilerOptions ?? {};
  const { target = '', module = '', rootDir } = options;
  const isNodeModule = /^node/i.test(module);
  const isOutsideRoot = rootDir !== undefined && resolve(dirname(path), rootDir).length > process.cwd().length;
  const advice = [
    !/^es20(?:2[2-9]|[3-9]\d)$/i.test(target) &&
      'Set "target" to "es2022", so that tsc translates decorators and `await using` for Node.',
    /^(?:node1[68])?$/i.test(module) && 'Set "module" to "nodenext".',
    !(options.experimentalDecorators && options.emitDecoratorMetadata) &&
      'To have @Column() infer its type, set "experimentalDecorators" and "emitDecoratorMetadata". Without them, name each type, as in @Column(\'text\').',
    options.verbatimModuleSyntax &&
      isNodeModule &&
      !isEsmPackage() &&
      'Turn "verbatimModuleSyntax" off, or set "type": "module" in package.json.',
    isOutsideRoot &&
      includes(resolve('tenon.config.ts')) &&
      'Add "tenon.config.ts" and "migrations" to "exclude", since they are outside "rootDir".',
  ];
  return advice.filter((one) => typeof one === 'string');
}

function isEsmPackage(): boolean {
  return (
    existsSync('package.json') && JSON.parse(decodeText(readFileSync('package.json'), 'package.json')).type === 'module'
  );
}
