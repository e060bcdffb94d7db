import type { EventEmitter } from 'node:events';
import type { PoolClient, QueryResult } from 'pg';
import { CancelledError, ConnectionError } from 'tenon-orm';
import { type DriverHost, StaleStatementError, type Statement } from 'tenon-orm/driver';
import { rejecting } from 'tenon-orm/internal';
import { commitUnknown, copiesThroughClient, isFromPooler, isFromServer, tooManyValues, translate } from '../errors.js';
import { cancel } from '../protocol/cancel.js';
import { DIRECT_PARSERS } from '../protocol/parsers.js';
import { PreparedStatements } from '../protocol/prepared-statements.js';
import { type Answer, type Request, RowQuery, TextQuery } from '../protocol/row-query.js';

export interface Settings {
  readonly host: DriverHost;
  /** 0 turns named statements off. */
  readonly cacheSize: number;
}

/** What Tenon knows of a client, from one loan to the next. */
interface ClientState {
  statements: PreparedStatements | undefined;
  failure: unknown;
}

/** A prepared statement may keep a plan that was made for about ten rows. */
const LONGEST_PREPARED_LIST = 100;

/** The protocol counts them in 16 bits, and pg lets the count wrap round. */
const MOST_PARAMETERS = 65_535;

const GAP = String.raw`(?:[\s;]|--.*[\r\n])*(?:/\*[^]*\*/(?:\s|--.*[\r\n])*)?`;
/** pg has no rows to send, and drops those that it gets. */
const CLIENT_COPY = new RegExp(String.raw`^${GAP}copy\b[^]*\b(?:from|to)\b${GAP}std(?:in|out)\b`, 'i');

const states = new WeakMap<PoolClient, ClientState>();
/** Rises when a statement turns out to be stale, since the other connections will hold the same one. */
let generation = 0;

/** One loan of a client from the pool. */
export class Connection {
  /** False for a connection that was only just opened. */
  readonly wasIdle: boolean;
  readonly #client: PoolClient;
  readonly #state: ClientState;
  readonly #settings: Settings;
  #isReleased = false;

  constructor(client: PoolClient, settings: Settings) {
    this.wasIdle = states.has(client);
    if (!this.wasIdle) {
      const state: ClientState = { statements: undefined, failure: undefined };
      // The pool listens only to idle clients, and an error that nobody hears ends the process.
      client.on('error', (error) => {
        state.failure ??= error;
      });
      states.set(client, state);
    }
    this.#client = client;
    this.#state = states.get(client) as ClientState;
    this.#settings = settings;
  }

  query(request: Request): Promise<Answer> {
    const { cacheSize } = this.#settings;
    let known: string | undefined;
    let name: string | undefined;
    if (cacheSize > 0 && request.longestList <= LONGEST_PREPARED_LIST && !this.#state.failure && !this.#isReleased) {
      // Made on first use, since the pool may be shared with an ORM that prepares nothing.
      this.#state.statements ??= new PreparedStatements(this.#client, cacheSize);
      known = this.#state.statements.find(request.sql, generation);
      name = known ?? this.#state.statements.add(request.sql);
    }
    return this.#send(request, known !== undefined, (done) => this.#client.query(new RowQuery(request, name, done)));
  }

  /** As `query`, with nothing prepared. */
  run(request: Request): Promise<Answer> {
    return this.#send(request, false, (done) => this.#client.query(new RowQuery(request, undefined, done)));
  }

  /** Sends a write outside any transaction. It fails with a ConnectionError only where nothing was stored. */
  async autocommit<R>(send: () => Promise<R>): Promise<R> {
    this.checkAlive();
    // The server reports the statement as complete before it commits.
    // So an error of its own that comes first is a rollback.
    let isComplete = false;
    const note = (): void => {
      isComplete = true;
    };
    const protocol = (this.#client as unknown as { connection: EventEmitter }).connection.on('commandComplete', note);
    try {
      return await send();
    } catch (error) {
      throw error instanceof ConnectionError && (isComplete || !isFromServer(error.cause) || isFromPooler(error.cause))
        ? commitUnknown(error)
        : error;
    } finally {
      protocol.off('commandComplete', note);
    }
  }

  async execute({ sql, parameters }: Statement): Promise<Record<string, unknown>[]> {
    // The extended protocol takes one statement, as SQLite does.
    const config = {
      text: sql,
      values: parameters as unknown[],
      types: DIRECT_PARSERS,
      queryMode: 'extended',
      rowMode: 'array',
    };
    const answer = await this.#send<Pick<QueryResult, 'fields' | 'rows'>>({ sql, parameters }, false, (done) =>
      this.#client.query(new TextQuery(config, done)),
    );
    // The objects that older versions of pg make would lose a column named __proto__.
    return answer.rows.map((row) => Object.fromEntries(answer.fields.map(({ name }, i) => [name, row[i]])));
  }

  /** Sends BEGIN, COMMIT or ROLLBACK, and gives the server's answer. */
  async command(sql: string, signal?: AbortSignal): Promise<string> {
    const request = { sql, parameters: [], signal };
    return (await this.#send<QueryResult>(request, false, (done) => this.#client.query(sql, done))).command;
  }

  /** Throws if the connection is known to be gone, in which case nothing can have been sent. */
  checkAlive(): void {
    if (this.#isReleased) throw new ConnectionError('The connection was closed. Finish the work before orm.close().');
    if (this.#state.failure) throw translate(this.#state.failure, this.#settings.host, false);
  }

  /** A connection that broke, or that is `doubtful`, is closed rather than lent again. */
  release(doubtful = false): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#client.release(doubtful || this.#state.failure !== undefined);
  }

  #send<R>(
    { sql, parameters, signal }: Pick<Request, 'sql' | 'parameters' | 'signal'>,
    wasPrepared: boolean,
    submit: (done: (error: unknown, result: R) => void) => void,
  ): Promise<R> {
    const { host } = this.#settings;
    return rejecting(() => {
      this.checkAlive();
      signal?.throwIfAborted();
      if (parameters.length > MOST_PARAMETERS) throw tooManyValues(parameters.length);
      if (CLIENT_COPY.test(sql)) throw copiesThroughClient();
      const startedAt = host.now();
      const running = new Promise<R>((resolve, reject) =>
        submit((error, answer) => (error ? reject(error) : resolve(answer))),
      );
      // Listeners are told from here, and not from pg's callback, so that they run in the caller's async context.
      return (signal ? this.#cancellable(running, signal) : running).then(
        (result) => {
          host.report(sql, parameters, startedAt);
          return result;
        },
        (cause: unknown) => {
          const error = this.#noteFailure(cause, wasPrepared, signal);
          host.report(sql, parameters, startedAt, error);
          throw error;
        },
      );
    });
  }

  #noteFailure(cause: unknown, wasPrepared: boolean, signal: AbortSignal | undefined): unknown {
    const error = translate(cause, this.#settings.host, wasPrepared);
    if (error instanceof ConnectionError) this.#state.failure ??= cause;
    if (error instanceof StaleStatementError) generation++;
    // The signal's own error says why it was stopped.
    return error instanceof CancelledError && signal?.aborted ? signal.reason : error;
  }

  async #cancellable<R>(running: Promise<R>, signal: AbortSignal): Promise<R> {
    let cancelling: Promise<void> | undefined;
    const start = (): void => {
      cancelling = cancel(this.#client, running);
    };
    signal.addEventListener('abort', start);
    try {
      return await running;
    } finally {
      signal.removeEventListener('abort', start);
      await cancelling;
    }
  }
}
