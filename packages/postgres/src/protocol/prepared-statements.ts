import { randomBytes } from 'node:crypto';
import type { PoolClient } from 'pg';
import { LruCache } from 'tenon-orm/internal';

/** The parts of pg's connection that closing a statement takes. Its types leave them out. */
interface Protocol {
  readonly parsedStatements: Record<string, string | undefined>;
  close(message: { type: 'S'; name: string }): void;
}

/** Behind a pooler, a name that another process also used would run that one's statement. */
const PREFIX = `tenon_${randomBytes(6).toString('hex')}_`;
let nextName = 0;

/** The named statements of one connection. One that leaves the cache is closed on the server too. */
export class PreparedStatements {
  readonly #names: LruCache<string, string>;
  #generation = 0;

  constructor(client: PoolClient, capacity: number) {
    const protocol = (client as unknown as { connection: Protocol }).connection;
    this.#names = new LruCache(capacity, (name) => {
      // Unlike DEALLOCATE, this costs no round trip, and cannot fail or end a transaction.
      protocol.close({ type: 'S', name });
      delete protocol.parsedStatements[name];
    });
  }

  /** A new `generation` says that tables have changed, and drops every statement. */
  find(sql: string, generation: number): string | undefined {
    if (generation !== this.#generation) this.#names.clear();
    this.#generation = generation;
    return this.#names.get(sql);
  }

  add(sql: string): string {
    const name = PREFIX + nextName++;
    this.#names.set(sql, name);
    return name;
  }
}
