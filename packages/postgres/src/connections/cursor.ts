import type { RawRow, Statement } from 'tenon-orm/driver';
import type { Connection } from './connection.js';

let nextName = 0;

/** A cursor on the server. It lives inside a transaction, so `drain` reads the rest ahead of a COMMIT. */
export class ServerCursor {
  readonly #connection: Connection;
  readonly #name = `tenon_cursor_${nextName++}`;
  readonly #results: Statement['results'];
  #rest: RawRow[] | undefined;
  #position = 0;

  private constructor(connection: Connection, results: Statement['results']) {
    this.#connection = connection;
    this.#results = results;
  }

  static async declare(connection: Connection, statement: Statement): Promise<ServerCursor> {
    const cursor = new ServerCursor(connection, statement.results);
    await connection.run({ ...statement, sql: `declare ${cursor.#name} no scroll cursor for ${statement.sql}` });
    return cursor;
  }

  async read(count: number, signal?: AbortSignal): Promise<RawRow[]> {
    if (!this.#rest) return this.#fetch(Math.min(count, 2 ** 31 - 1), signal);
    this.#position += count;
    return this.#rest.slice(this.#position - count, this.#position);
  }

  async drain(): Promise<void> {
    this.#rest ??= await this.#fetch('all');
  }

  async close(): Promise<void> {
    await this.#connection.command(`close ${this.#name}`);
  }

  async #fetch(count: number | 'all', signal?: AbortSignal): Promise<RawRow[]> {
    const sql = `fetch forward ${count} from ${this.#name}`;
    return (await this.#connection.run({ sql, parameters: [], results: this.#results, longestList: 0, signal })).rows;
  }
}
