import type { SessionCore } from '../session-core.js';
import { findUncommitted, uncommittedAdvice } from './uncommitted.js';

/**
 * Warns, once for a connection, of a session outside any scope that ends with work which it never tried to commit.
 * Closing cannot throw for that, as a scope does, since another error may be the reason.
 */
export class CommitWatch {
  /** A script may close only the ORM. One session is kept for that, since all of them would never be collected. */
  #marked: SessionCore | undefined;
  #hasWarned = false;

  noteMark(core: SessionCore): void {
    if (!core.isScoped && !this.#hasWarned) this.#marked ??= core;
  }

  /** The session has committed or dropped its marks. */
  release(core: SessionCore): void {
    if (this.#marked === core) this.#marked = undefined;
  }

  /** Call before a session is closed or, with none, before the ORM is. */
  check(core: SessionCore | undefined = this.#marked): void {
    if (!core) return;
    this.release(core);
    if (this.#hasWarned || core.isScoped || core.isClosed || core.hasFailedFlush) return;
    // A call that is under way may be the commit.
    const found = core.queue.isIdle && core.enclosures.length === 0 && findUncommitted(core);
    if (!found) return;
    this.#hasWarned = true;
    process.emitWarning(`A session ended with ${uncommittedAdvice(found)}`, {
      type: 'TenonWarning',
      code: 'TENON_UNCOMMITTED',
    });
  }
}
