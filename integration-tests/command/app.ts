import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Engine, Storage } from '../support/engines.js';
import { type Outcome, projects } from '../toolchain/project.js';
import { runInProcess } from './in-process.js';

export const COMPILERS = { '5.9': 'typescript-5', '7': 'typescript' };
export type Files = Record<string, string | Buffer | object>;

interface Running {
  readonly env?: Record<string, string>;
  /** Makes the streams pass for a terminal, and types one of these at each question. Then the input ends. */
  readonly answers?: readonly string[];
}

const AS_TERMINAL = 'data:text/javascript,process.stdin.isTTY=process.stderr.isTTY=true';

/** A user's folder, in which the built command runs. */
export class App {
  readonly folder: string;
  readonly #command: string;
  #spawns = false;

  constructor(folder: string, command: string) {
    this.folder = folder;
    this.#command = command;
  }

  write(files: Files): this {
    for (const [name, content] of Object.entries(files)) {
      const isText = typeof content === 'string' || Buffer.isBuffer(content);
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), isText ? content : JSON.stringify(content));
    }
    return this;
  }

  read(name: string): string {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  list(name = '.'): string[] {
    return existsSync(join(this.folder, name)) ? readdirSync(join(this.folder, name)).sort() : [];
  }

  withTypeScript(version: keyof typeof COMPILERS = '7'): this {
    const compiler = dirname(createRequire(import.meta.url).resolve(`${COMPILERS[version]}/package.json`));
    mkdirSync(join(this.folder, 'node_modules'));
    symlinkSync(realpathSync(compiler), join(this.folder, 'node_modules/typescript'), 'junction');
    return this;
  }

  /**
   * From here on, each command gets a process of its own. That is for tests of the process itself, and for a module that
   * changes between two commands, since one process loads it only once.
   */
  spawning(): this {
    this.#spawns = true;
    return this;
  }

  /** A text is split at its spaces. */
  tenon(line: string | readonly string[], running: Running = {}): Promise<Outcome> {
    const args = typeof line === 'string' ? line.split(' ') : line;
    if (!this.#spawns && !running.answers)
      return runInProcess(this.#command, args, this.folder, variablesWith(running.env));
    return this.node([...(running.answers ? ['--import', AS_TERMINAL] : []), this.#command, ...args], running);
  }

  /** For a run that must succeed and warn of nothing. Resolves to what it printed. */
  async ok(line: string | readonly string[], running?: Running): Promise<string> {
    return outputOf(await this.tenon(line, running));
  }

  /** For a run that must fail and print no result. Resolves to the error. */
  async refusal(line: string | readonly string[], running?: Running): Promise<string> {
    const { code, stdout, stderr } = await this.tenon(line, running);
    if (code !== 1 || stdout !== '') throw new Error(`It ended with ${code}.\n${stdout}${stderr}`);
    return stderr;
  }

  /** Compiles the project as its owner would, and runs one of its programs. */
  async compileAndRun(...args: string[]): Promise<string> {
    outputOf(await this.node(['node_modules/typescript/bin/tsc']));
    return outputOf(await this.node(args));
  }

  node(args: readonly string[], { env, answers = [] }: Running = {}): Promise<Outcome> {
    const child = spawn(process.execPath, args, { cwd: this.folder, env: variablesWith(env) });
    const printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => {
        printed[name] += text;
      });
    let asked = 0;
    child.stderr.on('data', () => {
      for (; asked < printed.stderr.split('(y/n)').length - 1; asked++) {
        if (asked < answers.length) child.stdin.write(`${answers[asked]}\n`);
        else child.stdin.end();
      }
    });
    return new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (code, signal) => resolve({ code: code ?? String(signal), ...printed }));
    });
  }
}

/** The developer's own database must stay out of reach. */
function variablesWith(env: Running['env']): NodeJS.ProcessEnv {
  return { ...process.env, NODE_PATH: '', DATABASE_URL: undefined, ...env };
}

function outputOf({ code, stdout, stderr }: Outcome): string {
  if (code !== 0 || stderr !== '') throw new Error(`It ended with ${code}.\n${stdout}${stderr}`);
  return stdout;
}

/** Gives a function that makes folders. They share one installation, which has these database clients. */
export function apps(clients: readonly string[] = ['better-sqlite3', 'pg']): (files?: Files) => App {
  const installed = projects()(['@types/node', ...clients]);
  const command = installed.path('node_modules/tenon-orm/dist/cli/main.js');
  return (files = {}) =>
    new App(mkdtempSync(installed.path('app-')), command).write({ 'package.json': { type: 'module' }, ...files });
}

export function urlOf(engine: Engine, { location }: Storage): string {
  return engine.pick({ sqlite: `sqlite:${location}`, postgres: location });
}

/** A config in JavaScript, which needs no compiler. It maps the table `book`, with these text columns. */
export function bookConfig(columns: readonly string[], options = ''): string {
  return `import { Column, Entity, PrimaryKey } from 'tenon-orm';
class Book {}
PrimaryKey('integer')(Book.prototype, 'id');
${columns.map((name) => `Column('text', { nullable: true })(Book.prototype, '${name}');`).join('\n')}
Entity('book')(Book);
export default { entities: [Book], ${options} };
`;
}
