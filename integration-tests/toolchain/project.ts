import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, inject } from 'vitest';
import { MANIFEST, REPOSITORY } from './repository.js';

export { REPOSITORY };
export const PEERS = ['better-sqlite3', 'pg', 'class-validator'];
export const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc');

export interface Outcome {
  readonly code: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

/** A folder in which npm has installed the package, and the Node for which it did. */
export interface Installation {
  readonly folder: string;
  readonly node: string;
}

declare module 'vitest' {
  interface ProvidedContext {
    /** Which of the full installations `projects` uses. Only `npm run test:package` has any. */
    runtime?: 'own' | '24';
  }
}

/** A user's project outside the checkout. */
export class Project {
  readonly folder: string;
  readonly #node: string;

  private constructor(parent: string, node: string) {
    this.folder = mkdtempSync(join(parent, 'app-'));
    this.#node = node;
    this.write('package.json', { type: 'module' });
  }

  static within({ folder, node }: Installation): Project {
    return new Project(folder, node);
  }

  /** It has the built package with its dependencies, and the named peers. */
  static fromBuild(parent: string, dependencies: readonly string[]): Project {
    const project = new Project(parent, process.execPath);
    // A copy, since through a link the package would find the checkout's own dependencies.
    for (const part of ['package.json', ...MANIFEST.files]) project.copy(part, `node_modules/tenon-orm/${part}`);
    for (const name of new Set([...Object.keys(MANIFEST.dependencies), ...dependencies])) {
      const link = project.path('node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(realpathSync(join(REPOSITORY, 'node_modules', name)), link, 'junction');
    }
    return project;
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  write(name: string, content: string | object): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), typeof content === 'string' ? content : JSON.stringify(content));
  }

  /** Copies a file or a folder from the repository. */
  copy(source: string, name: string): void {
    cpSync(join(REPOSITORY, source), this.path(name), { recursive: true });
  }

  /** Runs Node in the project's folder. */
  attempt(args: readonly string[], variables: Record<string, string> = {}): Promise<Outcome> {
    // Package managers set NODE_PATH to their store, where any dependency could be found.
    const env = { ...process.env, NODE_PATH: '', INIT_CWD: this.folder, ...variables };
    return new Promise((resolve) => {
      execFile(this.#node, args, { cwd: this.folder, env }, (error, stdout, stderr) =>
        resolve({ code: error ? (error.code ?? error.message) : 0, stdout, stderr }),
      );
    });
  }

  /** As `attempt`, for a run that must succeed. Resolves to what it printed. */
  async run(args: readonly string[], variables?: Record<string, string>): Promise<string> {
    const { code, stdout, stderr } = await this.attempt(args, variables);
    if (code !== 0) throw new Error(`node ${args.join(' ')} ended with ${code}.\n${stdout}${stderr}`);
    return stdout;
  }
}

/** Gives a function that makes projects, which last until the tests of the calling file end. */
export function projects(): (dependencies: readonly string[]) => Project {
  const runtime = inject('runtime');
  if (runtime) return () => Project.within(inject('installations').full[runtime]);
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-project-')));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return (dependencies) => Project.fromBuild(parent, dependencies);
}
