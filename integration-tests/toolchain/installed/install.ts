// Installs the package once for all the tests of `npm run test:package`, outside the checkout and with npm itself.
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TestProject } from 'vitest/node';
import type { Installation } from '../project.js';
import { MANIFEST, REPOSITORY } from '../repository.js';
import { install, installSqlite, pinned, shell } from './npm.js';

export type Source = 'tarball' | 'git';

/** The folders in which the package is installed. */
export interface Installations {
  readonly tarball: string;
  /** With TypeScript and the client of one engine. */
  readonly alone: Record<Source, Record<'sqlite' | 'postgres', string>>;
  /** With every optional peer, for the Node that runs the tests and for Node 24. */
  readonly full: Record<'own' | '24', Installation>;
}

declare module 'vitest' {
  interface ProvidedContext {
    installations: Installations;
  }
}

/** What an earlier build might have left in the checkout. */
const STALE_FILE = 'dist/stale/left-over.js';

// better-sqlite3 13 brings its binaries along, so nothing is compiled for the second Node.
const FOR_NODE_24 = ['node@24.21.0', 'better-sqlite3@13.2.0'];

export default async function setup(project: TestProject) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-installed-')));
  const remove = (): void => rmSync(parent, { recursive: true, force: true });
  try {
    project.provide('installations', await installAll(parent));
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}

async function installAll(parent: string): Promise<Installations> {
  const repository = await commitWorkingTree(join(parent, 'repository'));
  const fromGit = installAlone(join(parent, 'git'), `git+${pathToFileURL(repository)}`);
  const fromTarball = pack(repository).then(async (tarball) => {
    const alone = await installAlone(join(parent, 'tarball'), tarball);
    return { tarball, alone, full: await installFull(join(parent, 'full'), alone.sqlite) };
  });
  await Promise.allSettled([fromGit, fromTarball]);
  const { tarball, alone, full } = await fromTarball;
  return { tarball, alone: { tarball: alone, git: await fromGit }, full };
}

async function commitWorkingTree(folder: string): Promise<string> {
  const files = await shell(REPOSITORY, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((name) => name && existsSync(join(REPOSITORY, name))))
    cpSync(join(REPOSITORY, file), join(folder, file));
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  await shell(folder, 'git', 'init');
  await shell(folder, 'git', 'add', '--all');
  await shell(folder, 'git', ...author, 'commit', '--no-verify', '--message=Snapshot');
  return folder;
}

async function pack(repository: string): Promise<string> {
  symlinkSync(join(REPOSITORY, 'node_modules'), join(repository, 'node_modules'), 'junction');
  mkdirSync(dirname(join(repository, STALE_FILE)), { recursive: true });
  writeFileSync(join(repository, STALE_FILE), '');
  await shell(repository, 'npm', 'pack');
  return join(repository, `${MANIFEST.name}-${MANIFEST.version}.tgz`);
}

/** An install from git builds the package, so both engines start from a copy of one. */
async function installAlone(folder: string, source: string): Promise<Installations['alone'][Source]> {
  const [sqlite, postgres] = [`${folder}-sqlite`, `${folder}-postgres`];
  mkdirSync(sqlite);
  const manifest = { type: 'module', allowScripts: { 'better-sqlite3': false, node: true } };
  writeFileSync(join(sqlite, 'package.json'), JSON.stringify(manifest));
  await install(sqlite, source, pinned('typescript'), pinned('@types/node'));
  await install(copy(sqlite, postgres), pinned('pg'));
  await installSqlite(sqlite);
  return { sqlite, postgres };
}

async function installFull(folder: string, withSqlite: string): Promise<Installations['full']> {
  const peers = Object.keys(MANIFEST.peerDependencies).filter((name) => name !== 'better-sqlite3');
  await install(copy(withSqlite, folder), ...peers.map(pinned));
  const newer = copy(folder, `${folder}-24`);
  await install(newer, ...FOR_NODE_24);
  return {
    own: { folder, node: process.execPath },
    24: { folder: newer, node: join(newer, 'node_modules/node/bin/node') },
  };
}

function copy(from: string, to: string): string {
  cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  return to;
}
