/** A `Pool` of the pg package. It is described here so that using Tenon needs no `@types/pg`. */
export interface PgPool {
  connect(): Promise<unknown>;
  readonly totalCount: number;
}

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
