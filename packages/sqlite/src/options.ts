export type Pragmas = NonNullable<SqliteOptions['pragmas']>;

/** How `sqlite()` opens its file, and how long it waits for it. */
export interface SqliteOptions {
  /** Set on every connection, over the defaults: `foreign_keys` on, `synchronous` full, and WAL for a new file. */
  readonly pragmas?: Readonly<Record<string, string | number | boolean>>;
  /** How long to wait for a lock or for another session's transaction. 5,000 unless given. */
  readonly timeoutMs?: number;
  /** Opens the file so that every write fails. The file has to exist. */
  readonly readonly?: boolean;
  /** Fails on a missing file, which would otherwise be created empty and hide a wrong path. */
  readonly mustExist?: boolean;
  /** How many prepared statements each connection keeps. 500 unless given. */
  readonly statementCacheSize?: number;
}
