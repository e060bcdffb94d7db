import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { transformFile } from '@swc/core';
import { type Project, TSC } from './project.js';

export interface Toolchain {
  readonly compiler: 'tsc' | 'tsx' | 'swc';
  readonly decorators: 'legacy' | 'standard';
  readonly useDefineForClassFields: boolean;
  readonly format: 'module' | 'commonjs';
}

/** Runs one file of a compiled fixture, and parses the JSON that it prints. */
export type Program = (file: string, ...args: string[]) => Promise<unknown>;

export const TOOLCHAINS: readonly Toolchain[] = (['tsc', 'tsx', 'swc'] as const).flatMap((compiler) =>
  (['legacy', 'standard'] as const).flatMap((decorators) =>
    [true, false].flatMap((useDefineForClassFields) =>
      (['module', 'commonjs'] as const).map((format) => ({ compiler, decorators, useDefineForClassFields, format })),
    ),
  ),
);

export const FIXTURES = 'integration-tests/toolchain/fixtures';

const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

export function nameOf({ compiler, decorators, useDefineForClassFields, format }: Toolchain): string {
  return `${compiler}, ${decorators} decorators, ${useDefineForClassFields ? 'defined' : 'assigned'} fields, ${format}`;
}

/** Compiles all the fixtures into a folder of their own in the project. */
export async function compile(project: Project, toolchain: Toolchain): Promise<Program> {
  const folder = nameOf(toolchain).replace(/\W+/g, '-');
  const tsconfig = `${folder}/tsconfig.json`;
  project.copy(FIXTURES, folder);
  project.write(`${folder}/package.json`, { type: toolchain.format });
  project.write(tsconfig, { compilerOptions: compilerOptions(toolchain) });

  if (toolchain.compiler === 'tsc') await project.run([TSC, '-p', tsconfig]);
  if (toolchain.compiler === 'swc') await compileWithSwc(project, folder, toolchain);
  return async (file, ...args) => {
    const entry = toolchain.compiler === 'tsx' ? ['--import', TSX, `${folder}/${file}.ts`] : [`${folder}/${file}.js`];
    return JSON.parse(await project.run([...entry, ...args], { TSX_TSCONFIG_PATH: project.path(tsconfig) }));
  };
}

function compilerOptions({ decorators, useDefineForClassFields }: Toolchain): object {
  return {
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: decorators === 'legacy',
    emitDecoratorMetadata: decorators === 'legacy',
    useDefineForClassFields,
  };
}

async function compileWithSwc(project: Project, folder: string, toolchain: Toolchain): Promise<void> {
  const { decorators, useDefineForClassFields, format } = toolchain;
  const files = readdirSync(project.path(folder), { recursive: true, encoding: 'utf8' });
  for (const file of files.filter((name) => name.endsWith('.ts'))) {
    const { code } = await transformFile(project.path(folder, file), {
      swcrc: false,
      module: { type: format === 'module' ? 'es6' : 'commonjs' },
      jsc: {
        target: 'es2022',
        parser: { syntax: 'typescript', decorators: true },
        transform: {
          useDefineForClassFields,
          ...(decorators === 'legacy'
            ? { legacyDecorator: true, decoratorMetadata: true }
            : { decoratorVersion: '2023-11' }),
        },
      },
    });
    project.write(`${folder}/${file.replace(/\.ts$/, '.js')}`, code);
  }
}
