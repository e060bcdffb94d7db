export type Pragmas = Readonly<Record<string, string | number | boolean>>;

export interface SqliteOptions {
  /** Set on every connection, over the defaults: `foreign_keys` on, `synchronous` full, and WAL for a new file. */
  readonly pragmas?: Pragmas;
  /** How long to wait for a lock or for another session's transaction. 5,000 unless given. */
  readonly timeoutMs?: number;
  readonly readonly?: boolean;
  /** Refuses to create the file. */
  readonly mustExist?: boolean;
  /** How many prepared statements each connection keeps. 500 unless given. */
  readonly statementCacheSize?: number;
}
