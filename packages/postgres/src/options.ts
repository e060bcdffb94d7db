/** A `Pool` of the pg package. It is described here so that using Tenon needs no `@types/pg`. */
export interface PgPool {
  /** Lends a client, which Tenon gives back after each statement, stream or transaction. */
  connect(): Promise<unknown>;
  /** How many clients it has open. It tells a pool from a single `Client`, which is refused. */
  readonly totalCount: number;
}

/** How `postgres()` pools, prepares and waits. The address and the credentials go in its URL. */
export interface PostgresOptions {
  /** Standbys of the same database, each a URL or a pool. Sessions with `readFrom: 'replica'` take them in turn. */
  readonly replicas?: readonly (string | PgPool)[];
  /** How long a replica that failed is left alone. 5,000 unless given. */
  readonly replicaRetryMs?: number;
  /** Options of pg's Pool, such as `max` and `ssl`, for the pool that Tenon makes from a URL. */
  readonly pool?: Readonly<Record<string, unknown>>;
  /** How long to wait for a connection. 10,000 unless given. */
  readonly timeoutMs?: number;
  /** False sends every statement unnamed, for a pooler that does not keep prepared statements. */
  readonly prepare?: boolean;
  /** How many prepared statements each connection keeps. 200 unless given. */
  readonly statementCacheSize?: number;
}
