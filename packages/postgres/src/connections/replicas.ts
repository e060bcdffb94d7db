import { ConnectionError, SerializationError } from 'tenon-orm';
import type { Cursor, Database, PoolStatus, RawRow, Statement } from 'tenon-orm/driver';

interface Replica {
  readonly database: Database;
  /** When to try it again. 0 while it is up. */
  retryAt: number;
}

/** Spreads reads over the replicas that are up, and gives a read that none can serve to the primary. */
export class Replicas {
  readonly #primary: Database;
  readonly #replicas: readonly Replica[];
  readonly #retryMs: number;
  #turn = 0;
  #isClosed = false;

  constructor(primary: Database, replicas: readonly Database[], retryMs: number) {
    this.#primary = primary;
    this.#replicas = replicas.map((database) => ({ database, retryAt: 0 }));
    this.#retryMs = retryMs;
  }

  query(statement: Statement): Promise<RawRow[]> {
    return this.#read((database) => database.query(statement));
  }

  cursor(statement: Statement): Promise<Cursor> {
    return this.#read((database) => database.cursor(statement));
  }

  status(): PoolStatus['replicas'] {
    return this.#replicas.map(({ database, retryAt }) => {
      const { replicas: _, ...figures } = database.status();
      return { ...figures, isDown: retryAt > 0 };
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#replicas.map(({ database }) => database.close()));
  }

  async #read<R>(send: (database: Database) => Promise<R>): Promise<R> {
    const replicas = this.#replicas;
    const first = this.#turn;
    this.#turn = (first + 1) % replicas.length;
    for (let i = 0; i < replicas.length; i++) {
      const replica = replicas[(first + i) % replicas.length];
      if (replica.retryAt > performance.now()) continue;
      // One read finds out whether it is back, and the others do not wait for that.
      if (replica.retryAt > 0) replica.retryAt = performance.now() + this.#retryMs;
      try {
        const result = await send(replica.database);
        replica.retryAt = 0;
        return result;
      } catch (error) {
        if (error instanceof ConnectionError) this.#setAside(replica, error);
        // A standby cancels a read that holds up its replay, and is none the worse for it.
        else if (!(error instanceof SerializationError)) throw error;
      }
    }
    return send(this.#primary);
  }

  /** Warns once for each outage. No read fails, so a wrong URL would otherwise never be noticed. */
  #setAside(replica: Replica, error: ConnectionError): void {
    if (replica.retryAt === 0 && !this.#isClosed) {
      process.emitWarning(
        `replicas[${this.#replicas.indexOf(replica)}] is skipped, and tried again every ${this.#retryMs} ms. ${error.message}`,
        { type: 'TenonWarning', code: 'TENON_REPLICA_DOWN' },
      );
    }
    replica.retryAt = performance.now() + this.#retryMs;
  }
}
