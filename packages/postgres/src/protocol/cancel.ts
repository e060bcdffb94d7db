import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PoolClient } from 'pg';

/** The parts of pg's client that cancelling takes. Its types leave some out. */
interface Backend {
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: number;
  readonly connection: { readonly stream: { destroy(): void } };
}

const CANCEL_REQUEST = 80_877_102;
const ATTEMPTS = 10;
const PAUSE_MS = 200;

/**
 * Asks the server to stop the client's statement, until `running` settles. A request that arrives before
 * the statement has begun is ignored, hence the repeats. It returns only when no request is under way,
 * since a late one would hit the next statement.
 */
export async function cancel(client: PoolClient, running: Promise<unknown>): Promise<void> {
  const backend = client as unknown as Backend;
  const settled = running.then(
    () => true,
    () => true,
  );
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (!(await sendRequest(backend))) break;
    if (await Promise.race([settled, sleep(PAUSE_MS, false, { ref: false })])) return;
  }
  // The server does not answer, and the caller must not wait for it.
  backend.connection.stream.destroy();
}

/** The protocol takes it on a connection of its own, which the server closes once it has acted. */
function sendRequest({ host, port, processID, secretKey }: Backend): Promise<boolean> {
  const message = Buffer.alloc(16);
  for (const [i, field] of [message.length, CANCEL_REQUEST, processID, secretKey].entries())
    message.writeInt32BE(field, i * 4);
  return new Promise((resolve) => {
    const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    socket.setTimeout(ATTEMPTS * PAUSE_MS, () => socket.destroy(new Error('No answer.')));
    socket
      .on('error', () => {})
      .on('close', (hadError) => resolve(!hadError))
      .resume()
      .write(message);
  });
}
