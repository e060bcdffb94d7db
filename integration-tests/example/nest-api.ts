import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, onTestFinished } from 'vitest';
import type { Engine, Storage } from '../support/engines.js';
import { type Project, projects, REPOSITORY, TSC } from '../toolchain/project.js';

/** What `npm start` runs. */
export const MAIN = 'build/main.js';
/** The same program in one file. Most of a start from MAIN goes on finding and loading the modules of Nest. */
export const BUNDLE = 'build/bundle.js';

export interface Answer {
  readonly status: number;
  // biome-ignore lint/suspicious/noExplicitAny: whatever JSON or text the service sent
  readonly body: any;
}

/** A running process of examples/nest-api. */
export interface Shop {
  readonly address: string;
  /** `route` is a method and a path, such as 'GET /books'. */
  send(route: string, body?: unknown): Promise<Answer>;
  /** All that it has printed. */
  output(): string;
  /** Sends the signal, and resolves to the exit code. */
  stop(signal: NodeJS.Signals): Promise<number | null>;
}

/** A copy of the example with the dependencies that it declares, compiled before the tests of the calling file. */
export function shopProject(): Project {
  const project = projects()([]);
  const source = join(REPOSITORY, 'examples/nest-api');
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
  for (const name of Object.keys({ ...dependencies, ...devDependencies })) {
    if (name === 'tenon-orm' || name === 'reflect-metadata') continue;
    const link = project.path('node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join(source, 'node_modules', name)), link, 'junction');
  }
  beforeAll(async () => {
    for (const part of ['src', 'public', 'tsconfig.json']) project.copy(`examples/nest-api/${part}`, part);
    await project.run([TSC]);
    await build({
      entryPoints: [project.path(MAIN)],
      outfile: project.path(BUNDLE),
      bundle: true,
      platform: 'node',
      format: 'esm',
      // Nest and Tenon both read the names of classes.
      keepNames: true,
      // A native module, and Nest's optional peers.
      external: ['better-sqlite3', 'class-transformer', '@nestjs/microservices', '@nestjs/websockets'],
      banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    });
  });
  return project;
}

export function urlOf(engine: Engine, { location }: Storage): string {
  return engine.pick({ sqlite: `sqlite:${location}`, postgres: location });
}

/** Starts the example on a free port. It is ended with the test. */
export async function startShop(project: Project, url?: string, program: string = BUNDLE): Promise<Shop> {
  const env = { ...process.env, NODE_PATH: '', INIT_CWD: project.folder, PORT: '0' };
  const child = spawn(process.execPath, url ? [program, url] : [program], { cwd: project.folder, env });
  const ended = new Promise<number | null>((resolve) => child.once('close', resolve));
  const stop = (signal: NodeJS.Signals): Promise<number | null> => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await stop('SIGKILL')));

  let output = '';
  const address = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        const found = /^The bookshop is at (http:\/\/127\.0\.0\.1:\d+)\n/m.exec(output);
        if (found) resolve(found[1]);
      });
    }
    void ended.then((code) => reject(new Error(`The example ended with ${code}.\n${output}`)));
  });

  async function send(route: string, body?: unknown): Promise<Answer> {
    const [method, path] = route.split(' ');
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(address + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.startsWith('application/json;');
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  }
  return { address, send, stop, output: () => output };
}
