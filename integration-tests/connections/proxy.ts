import { type AddressInfo, createConnection, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** The moment at which to cut the connection, or what to send to the server in place of the request. */
export type Tampering = 'request' | 'answer' | Buffer;

export interface Proxy {
  readonly url: string;
  /** Cuts the next connection that sends this text: before the server gets it, or in place of the server's answer. */
  cutAt(text: string, moment: 'request' | 'answer'): void;
  /** From now on, decides what becomes of each request. Undefined lets it pass. */
  tamper(decide: (request: Buffer) => Tampering | undefined): void;
}

/** Stands between Tenon and the test's PostgreSQL, on loopback, for the current test. */
export async function startProxy(location: string): Promise<Proxy> {
  const url = new URL(location);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = new Set<Socket>();
  let decide: ((request: Buffer) => Tampering | undefined) | undefined;

  const server = createServer({ noDelay: true }, (client) => {
    const upstream = createConnection({ ...target, noDelay: true });
    let dropsAnswer = false;
    const end = (): void => {
      client.destroy();
      upstream.destroy();
    };
    for (const socket of [client, upstream]) sockets.add(socket.on('error', end).on('close', end));
    upstream.on('data', (data) => (dropsAnswer ? end() : client.write(data)));
    client.on('data', (data) => {
      const tampering = decide?.(data as Buffer);
      dropsAnswer ||= tampering === 'answer';
      if (tampering === 'request') end();
      else upstream.write(Buffer.isBuffer(tampering) ? tampering : data);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: url.href,
    cutAt(text, moment) {
      decide = (request) => {
        if (!request.includes(text)) return undefined;
        decide = undefined;
        return moment;
      };
    },
    tamper(given) {
      decide = given;
    },
  };
}
