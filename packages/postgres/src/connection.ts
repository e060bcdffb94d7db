import type { PoolClient, QueryConfig, QueryResult } from 'pg';
import { ConnectionError } from 'tenon-orm';
import { type DriverHost, type RawRow, StaleStatementError, type Statement } from 'tenon-orm/driver';
import { translate } from './errors.js';
import { DIRECT_PARSERS, TEXT_PARSERS } from './parsers.js';
import { PreparedStatements } from './prepared-statements.js';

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

  query({
    sql,
    parameters,
    longestList,
  }: Pick<Statement, 'sql' | 'parameters' | 'longestList'>): Promise<QueryResult<RawRow>> {
    const config = {
      text: sql,
      values: parameters as unknown[],
      rowMode: 'array',
      types: TEXT_PARSERS,
      name: undefined as string | undefined,
    };
    const { cacheSize } = this.#settings;
    if (cacheSize === 0 || longestList > LONGEST_PREPARED_LIST || this.#state.failure || this.#isReleased)
      return this.#send(config, false);
    // Made on first use, since the pool may be shared with an ORM that prepares nothing.
    this.#state.statements ??= new PreparedStatements(this.#client, cacheSize);
    const { statements } = this.#state;
    const known = statements.find(sql, generation);
    config.name = known ?? statements.add(sql);
    return this.#send(config, known !== undefined);
  }

  async execute({ sql, parameters }: Statement): Promise<Record<string, unknown>[]> {
    // The extended protocol takes one statement, as SQLite does.
    const config = { text: sql, values: parameters as unknown[], types: DIRECT_PARSERS, queryMode: 'extended' };
    return (await this.#send(config, false)).rows;
  }

  /** Sends BEGIN, COMMIT or ROLLBACK, and gives the server's answer. */
  async command(sql: string): Promise<string> {
    return (await this.#send({ text: sql }, false)).command;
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

  async #send(config: QueryConfig, wasPrepared: boolean): Promise<QueryResult> {
    const { host } = this.#settings;
    this.checkAlive();
    const startedAt = host.now();
    let result: QueryResult;
    try {
      result = await new Promise((resolve, reject) =>
        this.#client.query(config, (error, answer) => (error ? reject(error) : resolve(answer))),
      );
    } catch (cause) {
      const error = translate(cause, host, wasPrepared);
      if (error instanceof ConnectionError) this.#state.failure ??= cause;
      if (error instanceof StaleStatementError) generation++;
      host.report(config.text, config.values ?? [], startedAt, error);
      throw error;
    }
    host.report(config.text, config.values ?? [], startedAt);
    return result;
  }
}
