import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort, SERVER_USER } from '../support/postgres-server.js';

/**
 * Starts PgBouncer in transaction mode on loopback, for the current test, in front of a test's schema, and gives its
 * URL. It hands out its server connections in turn, so that state left on one is soon missed.
 */
export async function startPgBouncer(
  program: string,
  location: string,
  serverConnections: number,
  moreSettings = '',
): Promise<string> {
  const { hostname, port, pathname, username, password, searchParams } = new URL(location);
  const folder = mkdtempSync(join(tmpdir(), 'tenon-pgbouncer-'));
  const ownPort = await freePort();
  const target = [
    `host=${hostname} port=${port || 5432} dbname=${pathname.slice(1)} user=${username}`,
    password && `password='${decodeURIComponent(password).replaceAll("'", "''")}'`,
    `connect_query='set search_path = ${searchParams.get('application_name')}'`,
  ];
  const settings = `[databases]
app = ${target.join(' ')}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${ownPort}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = ${serverConnections}
server_round_robin = 1
${moreSettings}
`;
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  const child = spawn(program, ['pgbouncer.ini'], { ...SERVER_USER, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended.finally(() => rmSync(folder, { recursive: true, force: true }));
  });

  let log = '';
  await new Promise<void>((resolve, reject) => {
    child.stderr.on('data', (text) => {
      log += text;
      if (log.includes('process up')) resolve();
    });
    ended.then(() => reject(new Error(`PgBouncer did not start:\n${log}`)), reject);
  });
  return `postgres://${username}@127.0.0.1:${ownPort}/app?application_name=${searchParams.get('application_name')}`;
}
