import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, normalize } from 'node:path';
import type { Job, Outcome } from '../runtime/job.js';
import { type Page, REPOSITORY } from './pages.js';
import { ENGINES, type Program, programsOf } from './program.js';

type Report = (program: Program, line: number, message: string) => void;

/** Compiles and runs the examples. Gives each page's problems, as `path:line: message`. */
export async function checkPages(pages: readonly Page[], postgresUrl: string): Promise<Map<string, Set<string>>> {
  const problems = new Map(pages.map((page) => [page.name, new Set<string>()]));
  const report: Report = ({ page, example }, line, message) =>
    problems.get(page)?.add(`${example.path}:${line}: ${message}`);
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-manual-')));
  try {
    const workspace = makeWorkspace(root);
    const programs = pages.flatMap((page) => programsOf(page, workspace));
    for (const program of programs) {
      write(join(workspace, program.file), program.source);
      for (const { line, message } of program.problems) report(program, line, message);
    }
    for (const compilation of new Set(programs.map((program) => program.compilation))) {
      const group = programs.filter((program) => program.compilation === compilation);
      for (const error of await compile(workspace, group, report)) {
        const owner = pages.find(({ name }) => new RegExp(`^fixtures/${name}[-./]`).test(error));
        for (const { name } of owner ? [owner] : pages) problems.get(name)?.add(error);
      }
    }
    await Promise.all(ENGINES.map((engine) => run(workspace, programs, engine, postgresUrl, report)));
    return problems;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** A folder that finds the built package, and the dependencies of the tests, as the tests do. */
function makeWorkspace(root: string): string {
  const workspace = join(root, 'manual');
  for (const folder of ['fixtures', 'runtime'])
    cpSync(join(REPOSITORY, 'integration-tests/manual', folder), join(workspace, folder), { recursive: true });
  symlinkSync(join(REPOSITORY, 'node_modules'), join(root, 'node_modules'), 'junction');
  symlinkSync(join(REPOSITORY, 'integration-tests/node_modules'), join(workspace, 'node_modules'), 'junction');
  write(join(workspace, 'package.json'), '{ "type": "module" }');
  return workspace;
}

/** Reports the errors of the examples, and returns those of other files. */
async function compile(workspace: string, programs: Program[], report: Report): Promise<string[]> {
  const { compilation } = programs[0];
  const isLegacy = compilation !== 'standard';
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable', 'esnext.decorators'],
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: isLegacy,
    emitDecoratorMetadata: isLegacy,
    rootDir: '.',
    outDir: compilation,
  };
  const files = ['runtime/main.ts', 'runtime/fresh-modules.ts', ...programs.map((program) => program.file)];
  write(join(workspace, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const output = await node(workspace, [join(REPOSITORY, 'node_modules/typescript/bin/tsc'), '--pretty', 'false']);

  const expected = programs.flatMap((program) =>
    program.results.filter(({ kind }) => kind === 'compile error:').map((result) => ({ program, ...result })),
  );
  const unseen = new Set(expected);
  const others: string[] = [];
  for (const error of output.split(/\n(?=\S)/).filter((text) => text.trim() !== '')) {
    const [, file = '', position, message] = /^(.+?)\((\d+),\d+\): error (.*)/s.exec(error.trim()) ?? [];
    const program = programs.find((candidate) => candidate.file === normalize(file));
    const line = Number(position) - 2;
    const shown = expected.find(
      (it) => it.program === program && it.firstLine <= line && line <= it.line && message.includes(it.text),
    );
    if (shown) unseen.delete(shown);
    else if (program) report(program, program.lines[line] ?? program.example.line, message);
    else others.push(error);
  }
  for (const { program, line, text } of unseen)
    report(program, program.lines[line], `The compiler does not say: ${text}`);
  return others;
}

async function run(workspace: string, all: Program[], engine: string, url: string, report: Report): Promise<void> {
  const programs = all.filter((program) => program.engines.includes(engine));
  for (const compilation of new Set(programs.map((program) => program.compilation))) {
    const group = programs.filter((program) => program.compilation === compilation);
    const jobs: Job[] = group.map(({ file, results, example }) => ({
      file: file.replace(/\.ts$/, '.js'),
      lines: results.filter(({ kind }) => !kind.endsWith(':')).map(({ line }) => line),
      output: example.output,
    }));
    const path = join(workspace, compilation, `${engine}.json`);
    write(path, JSON.stringify({ engine, url, jobs }));
    const output = await node(workspace, [join(compilation, 'runtime/main.js'), path]);
    const outcomes: Outcome[] = existsSync(`${path}.out`) ? JSON.parse(readFileSync(`${path}.out`, 'utf8')) : [];
    for (const [index, program] of group.entries()) {
      for (const { line, message } of outcomes[index] ?? [{ message: `The run ended before this example. ${output}` }])
        report(program, line === undefined ? program.example.line : program.lines[line], `On ${engine}: ${message}`);
    }
  }
}

/** Resolves to all that it printed, or else to why it failed. */
function node(cwd: string, args: string[]): Promise<string> {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, timeout: 240_000 }, (error, stdout, stderr) =>
      resolve(stdout + stderr || (error?.message ?? '')),
    );
  });
}

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
