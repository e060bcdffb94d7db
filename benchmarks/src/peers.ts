// The peers live in ../peers, outside the workspace, with a Node and drivers of their own.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** This file runs from build/benchmarks/src. */
export const PEERS_FOLDER = fileURLToPath(new URL('../../../peers', import.meta.url));

export interface Runtime {
  readonly node: string;
  readonly flags: readonly string[];
  readonly versions: string;
}

let prepared: Runtime | undefined;

export function peerModule(name: string): string {
  return pathToFileURL(join(PEERS_FOLDER, 'build/peers/src', `${name}.js`)).href;
}

/** Installs the peers unless their lockfile is installed already, builds their code, and tells how to run beside them. */
export function peerRuntime(): Runtime {
  if (prepared) return prepared;
  const lock = readFileSync(join(PEERS_FOLDER, 'package-lock.json'), 'utf8');
  const installed = join(PEERS_FOLDER, 'node_modules/.installed-lock');
  // Standard output is kept for the tables.
  const options = { cwd: PEERS_FOLDER, stdio: [0, 2, 2] };
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== lock) {
    execSync('npm ci --no-audit --no-fund --loglevel=error', options);
    writeFileSync(installed, lock);
  }
  execFileSync(process.execPath, [join(PEERS_FOLDER, '../node_modules/typescript/bin/tsc')], options);
  const { dependencies } = JSON.parse(lock).packages[''];
  prepared = {
    node: join(PEERS_FOLDER, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node'),
    flags: ['--import', pathToFileURL(join(PEERS_FOLDER, 'same-drivers.js')).href],
    versions: Object.entries(dependencies)
      .map((entry) => entry.join(' '))
      .join(', '),
  };
  return prepared;
}
