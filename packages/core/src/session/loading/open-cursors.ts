import type { Cursor } from '../../driver/driver.js';
import { SessionError } from '../../errors/errors.js';
import type { Send } from './row-loader.js';

export interface SessionCursor extends Required<Cursor> {
  /** Throws once a rollback has ended the cursor. */
  checkOpen(): void;
}

/** The streams of one session, so that none outlives it, and none goes on through rows that a rollback has undone. */
export class OpenCursors {
  /** For each, the number of savepoints that it began in, counting the transaction. 0 once it depends on none. */
  readonly #depths = new Map<Cursor, number>();

  /**
   * `guard` sees each read's outcome for as long as the cursor is part of the session's transaction.
   * `query` serves a cursor that has no connection of its own.
   */
  add(cursor: Cursor, depth: number, guard: <R>(result: Promise<R>) => Promise<R>, query: Send): SessionCursor {
    const depths = this.#depths;
    depths.set(cursor, depth);
    const checkOpen = (): void => {
      if (depths.has(cursor)) return;
      throw new SessionError(
        'The stream began in a transaction or savepoint that was rolled back, so its rows may be undone ones. Start it again.',
      );
    };
    return {
      checkOpen,
      async read(count, signal) {
        checkOpen();
        return depths.get(cursor) ? guard(cursor.read(count, signal)) : cursor.read(count, signal);
      },
      query: cursor.query ?? query,
      // The consumer has what it wanted, or an error of its own. A dead connection shows at the next call.
      close: async () => void (depths.delete(cursor) && (await cursor.close().catch(() => {}))),
    };
  }

  /** After a commit, or the release of a savepoint: what is left is `depth` deep. */
  keep(depth: number): void {
    for (const [cursor, own] of this.#depths) if (own > depth) this.#depths.set(cursor, depth);
  }

  /** Before a rollback to this depth. 0 ends every stream. */
  async end(depth: number): Promise<void> {
    for (const [cursor, own] of this.#depths) {
      if (own < depth) continue;
      this.#depths.delete(cursor);
      await cursor.close().catch(() => {});
    }
  }
}
