export interface PostgresOptions {
  /** Options of pg's Pool, such as `max` and `ssl`, for the pool that Tenon makes from a URL. */
  readonly pool?: Readonly<Record<string, unknown>>;
  /** How long to wait for a connection. 10,000 unless given. */
  readonly timeoutMs?: number;
  /** False sends every statement unnamed, for a pooler that does not keep prepared statements. */
  readonly prepare?: boolean;
  /** How many prepared statements each connection keeps. 200 unless given. */
  readonly statementCacheSize?: number;
}
