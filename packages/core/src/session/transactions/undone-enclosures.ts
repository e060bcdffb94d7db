import { SessionError } from '../../errors/errors.js';
import { findInside, holdCallContext, releaseCallContext } from '../call-context.js';
import type { Enclosure } from '../session-core.js';

/** For a session that is dropped without being closed. */
const forgotten = new FinalizationRegistry<undefined>(releaseCallContext);

/**
 * The transactions and savepoints of one session that have failed. When one branch of a Promise.all throws, the others
 * go on, and what they write after the rollback would be stored without the rest.
 */
export class UndoneEnclosures {
  readonly #tokens = new WeakSet<Enclosure>();

  constructor() {
    holdCallContext();
    forgotten.register(this, undefined, this);
  }

  add(token: Enclosure): void {
    this.#tokens.add(token);
  }

  checkCaller(): void {
    const kind = findInside(this.#tokens)?.kind;
    if (kind)
      throw new SessionError(
        `This call comes from a ${kind} that has been rolled back. Await all that its callback starts, as with Promise.allSettled, or give work that must outlast it a session of its own.`,
      );
  }

  /** A closed session refuses every caller. */
  close(): void {
    if (forgotten.unregister(this)) releaseCallContext();
  }
}
