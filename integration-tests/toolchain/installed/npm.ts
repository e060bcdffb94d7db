import { execFile } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { REPOSITORY } from '../repository.js';

const SQLITE_BINARY = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';

/** Runs a program that must succeed, as from a user's terminal. Resolves to what it printed. */
export function shell(folder: string, program: string, ...args: string[]): Promise<string> {
  // npm puts the checkout's programs on PATH, and a git hook sets variables that would point git at the checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GIT_|DATABASE_URL$|NODE_(PATH|ENV)$)/.test(name),
  );
  const PATH = process.env.PATH?.split(delimiter)
    .filter((one) => !one.startsWith(REPOSITORY))
    .join(delimiter);
  const env = { ...Object.fromEntries(inherited), PATH, NO_COLOR: '1' };
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd: folder, env }, (error, stdout, stderr) => {
      if (error) reject(new Error(`${program} ${args.join(' ')} ended with ${error.code}.\n${stdout}${stderr}`));
      else resolve(stdout);
    });
  });
}

export async function install(folder: string, ...packages: string[]): Promise<void> {
  await shell(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
}

/** The version that the checkout has, so that a new release elsewhere does not change the result. */
export function pinned(name: string): string {
  return `${name}@${JSON.parse(readFileSync(join(REPOSITORY, 'node_modules', name, 'package.json'), 'utf8')).version}`;
}

/** Takes the checkout's binary, since compiling another can take minutes. */
export async function installSqlite(folder: string): Promise<void> {
  await install(folder, '--ignore-scripts', pinned('better-sqlite3'));
  cpSync(join(REPOSITORY, SQLITE_BINARY), join(folder, SQLITE_BINARY));
}
