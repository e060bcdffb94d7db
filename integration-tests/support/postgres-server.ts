import { execFile } from 'node:child_process';
import { chownSync, cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { fetchedPgCtl, installedPgCtl } from './postgres-programs.js';

export interface PostgresServer {
  readonly url: string;
  /** Ends the server for good, and removes its files. */
  stop(): Promise<void>;
}

/** A server that a test may shut down and start again. */
export interface OwnPostgres extends PostgresServer {
  /** Its data folder. */
  readonly data: string;
  /** Shuts it down, and keeps its data. 'immediate' is a crash. */
  halt(mode?: 'fast' | 'immediate'): Promise<void>;
  /** Starts it again on the same port, and waits until it takes connections. */
  resume(): Promise<void>;
  /** A streaming standby, from a copy of the data. This server is halted meanwhile, and stops the standby with itself. */
  standby(settings?: Settings): Promise<OwnPostgres>;
}

type Settings = Record<string, string>;

/** Whom servers run as, if the tests run as root: PostgreSQL and PgBouncer both refuse to. */
export const SERVER_USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** The server that TENON_TEST_POSTGRES_URL names, or else a new one. */
export async function startPostgres(settings: Settings = {}): Promise<PostgresServer> {
  const given = process.env.TENON_TEST_POSTGRES_URL;
  return given ? { url: given, stop: async () => {} } : startOwnPostgres(settings);
}

/** A new server on loopback, in a temporary folder, whatever TENON_TEST_POSTGRES_URL says. */
export async function startOwnPostgres(settings: Settings = {}): Promise<OwnPostgres> {
  const installed = installedPgCtl();
  let pgCtl = installed ?? fetchedPgCtl();
  const folder = mkdtempSync(join(tmpdir(), 'tenon-postgres-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  try {
    if (SERVER_USER) chownSync(folder, SERVER_USER.uid, SERVER_USER.gid);
    if (SERVER_USER && !installed) {
      // Another user may have no way into root's checkout.
      cpSync(dirname(dirname(pgCtl)), join(folder, 'native'), { recursive: true, verbatimSymlinks: true });
      pgCtl = join(folder, 'native', 'bin', basename(pgCtl));
    }
    const data = join(folder, 'data');
    await control(pgCtl, data, 'init', '-o', '--username=postgres --auth=trust --encoding=UTF8 --locale=C --no-sync');
    const server = await serve(pgCtl, data, settings);
    return { ...server, stop: () => server.stop().finally(remove) };
  } catch (error) {
    remove();
    throw error;
  }
}

async function serve(pgCtl: string, data: string, settings: Settings): Promise<OwnPostgres> {
  const port = await freePort();
  const flags = Object.entries({ port, listen_addresses: '127.0.0.1', unix_socket_directories: '', ...settings })
    .map(([name, value]) => `-c ${name}=${value}`)
    .join(' ');
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const standbys: OwnPostgres[] = [];
  const isRunning = (): boolean => existsSync(join(data, 'postmaster.pid'));
  const server: OwnPostgres = {
    url,
    data,
    async halt(mode = 'fast') {
      if (isRunning()) await control(pgCtl, data, 'stop', '-m', mode);
    },
    async resume() {
      if (!isRunning()) await control(pgCtl, data, 'start', '-w', '-l', `${data}.log`, '-o', flags);
    },
    async standby(own = {}) {
      const copy = `${data}-standby-${standbys.length}`;
      await server.halt();
      copyData(data, copy);
      await server.resume();
      standbys.push(await serve(pgCtl, copy, { ...settings, primary_conninfo: url, ...own }));
      return standbys[standbys.length - 1];
    },
    async stop() {
      await Promise.all([server.halt('immediate'), ...standbys.map((standby) => standby.stop())]);
      rmSync(data, { recursive: true, force: true });
    },
  };
  await server.resume();
  return server;
}

function control(pgCtl: string, data: string, ...args: string[]): Promise<unknown> {
  return promisify(execFile)(pgCtl, ['-D', data, ...args], { ...SERVER_USER, cwd: dirname(data) });
}

function copyData(data: string, copy: string): void {
  mkdirSync(copy, { mode: 0o700 });
  cpSync(data, copy, { recursive: true });
  writeFileSync(join(copy, 'standby.signal'), '');
  if (!SERVER_USER) return;
  for (const path of ['', ...readdirSync(copy, { recursive: true, encoding: 'utf8' })])
    chownSync(join(copy, path), SERVER_USER.uid, SERVER_USER.gid);
}

export function freePort(): Promise<number> {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}
