import pg from 'pg';
import { ConnectionError } from 'tenon-orm';
import type { DriverHost, PoolFigures } from 'tenon-orm/driver';
import { messageOf } from 'tenon-orm/internal';
import { ormClosed } from '../errors.js';
import type { PostgresOptions } from '../options.js';
import { Connection, type Settings } from './connection.js';

/** What pg says if its own `connectionTimeoutMillis` ends the wait in a full pool. */
const QUEUE_TIMEOUT = 'timeout exceeded when trying to connect';

/** Lends connections from pg's pool, with a time limit. */
export class ConnectionPool {
  readonly #pool: pg.Pool;
  readonly #isOwn: boolean;
  readonly #timeoutMs: number;
  readonly #settings: Settings;
  /** Ends each wait for a connection. A pool that is ending would leave them all unanswered. */
  readonly #waits = new Set<(reason: unknown) => void>();
  #isClosed = false;
  // pg drops an idle connection that breaks. Without a listener, it would also end the process.
  readonly #ignore = (): void => {};

  constructor(
    source: string | pg.Pool,
    { pool, timeoutMs = 10_000, prepare = true, statementCacheSize = 200 }: PostgresOptions,
    host: DriverHost,
  ) {
    this.#isOwn = typeof source === 'string';
    this.#pool =
      typeof source === 'string'
        ? new pg.Pool({
            connectionTimeoutMillis: Math.min(timeoutMs + 1000, 2 ** 31 - 1),
            ...pool,
            connectionString: source,
          })
        : source;
    this.#pool.on('error', this.#ignore);
    this.#timeoutMs = timeoutMs;
    this.#settings = { host, cacheSize: prepare ? statementCacheSize : 0 };
  }

  acquire(signal?: AbortSignal): Promise<Connection> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#isClosed) throw ormClosed();
      const pool = this.#pool;
      const wait = pool.idleCount <= pool.waitingCount ? this.#startWait(reject, signal) : undefined;
      const answer = (cause: unknown, client?: pg.PoolClient): void => {
        if (wait && !wait.end()) client?.release();
        else if (client) resolve(new Connection(client, this.#settings));
        else reject(this.#refusal(cause));
      };
      try {
        if (wait) pool.connect(answer);
        else takeIdle(pool, answer);
      } catch (cause) {
        answer(cause);
      }
    });
  }

  figures(): PoolFigures {
    const { totalCount, idleCount: idle, waitingCount: waiting, options } = this.#pool;
    return { max: options.max, inUse: totalCount - idle, idle, waiting };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const giveUp of this.#waits) giveUp(ormClosed());
    // pg hands out an idle connection on the next tick, and never once it is ending.
    await new Promise((resolve) => process.nextTick(resolve));
    if (this.#isOwn) await this.#pool.end();
    else this.#pool.off('error', this.#ignore);
  }

  /** `end` tells whether anyone was still waiting. */
  #startWait(reject: (reason: unknown) => void, signal: AbortSignal | undefined): { end(): boolean } {
    const end = (): boolean => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      return this.#waits.delete(giveUp);
    };
    const giveUp = (reason: unknown): void => {
      end();
      reject(reason);
    };
    const abort = (): void => giveUp(signal?.reason);
    // With nobody in the pool's queue, this call has its place, and the wait was for the server.
    const timer = setTimeout(
      () => giveUp(this.#pool.waitingCount > 0 ? this.#exhausted() : this.#unanswered()),
      this.#timeoutMs,
    );
    signal?.addEventListener('abort', abort);
    this.#waits.add(giveUp);
    return { end };
  }

  #refusal(cause: unknown): ConnectionError {
    if (messageOf(cause) === QUEUE_TIMEOUT) return this.#exhausted(this.#pool.options.connectionTimeoutMillis);
    const reason = messageOf(cause) || (cause as { code?: string }).code;
    return new ConnectionError(
      `Cannot connect to PostgreSQL: ${reason}. Check the URL, and that the server is running.`,
      {
        cause,
      },
    );
  }

  #unanswered(): ConnectionError {
    return new ConnectionError(
      `Cannot connect to PostgreSQL: no answer within ${this.#timeoutMs} ms. Check the URL, and that the server can be reached.`,
    );
  }

  #exhausted(waitedMs = this.#timeoutMs): ConnectionError {
    const { max, inUse, waiting } = this.figures();
    return new ConnectionError(
      `Waited ${waitedMs} ms for a PostgreSQL connection (${inUse} in use or connecting, ${waiting} waiting, max ${max}). A session keeps its connection while its transaction or a stream is open: commit or roll it back, use that same session inside it, or raise the pool's max.`,
    );
  }
}

/** pg would set a timer for the wait, though there is none. Each short query would pay for it. */
function takeIdle(pool: pg.Pool, answer: (cause: unknown, client?: pg.PoolClient) => void): void {
  const { options } = pool;
  const { connectionTimeoutMillis } = options;
  options.connectionTimeoutMillis = 0;
  try {
    pool.connect(answer);
  } finally {
    options.connectionTimeoutMillis = connectionTimeoutMillis;
  }
}
