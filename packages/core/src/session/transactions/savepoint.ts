import { SerializationError, SessionError } from '../../errors/errors.js';
import { plainStatement } from '../../sql/compile.js';
import { Journal } from '../../unit-of-work/undo/journal.js';
import { undoWork } from '../../unit-of-work/undo/undo-work.js';
import { holdCallContext, releaseCallContext, runInside } from '../call-context.js';
import type { Enclosure, SessionCore } from '../session-core.js';
import { undoAndReread } from './undo-and-reread.js';

/** Runs `work` between SAVEPOINT and RELEASE, and undoes its part, in the database and in memory, if it fails. */
export async function runSavepoint<R>(core: SessionCore, work: () => R | Promise<R>): Promise<R> {
  const { transaction, enclosures } = core;
  core.checkOutsideHook('savepoint');
  const token: Enclosure = { kind: 'savepoint' };
  const name = `tenon_${enclosures.length + 1}`;
  const entered = core.call(async () => {
    await core.flusher.run('flush');
    await transaction.keepOpen();
    await transaction.query(plainStatement(`savepoint ${name}`));
    transaction.journals.push(new Journal());
  });
  // At once, so that a second savepoint started beside this one is refused.
  enclosures.push(token);
  holdCallContext();
  try {
    await entered;
    const depth = transaction.journals.length;
    try {
      const result = await runInside(token, work);
      await core.enqueue(() => release(core, name, token));
      return result;
    } catch (error) {
      core.noteUndone(token);
      await core.queue.run(() => rollBack(core, name, token, depth, error));
      throw error;
    }
  } finally {
    releaseCallContext();
    const position = enclosures.indexOf(token);
    if (position >= 0) enclosures.length = position;
  }
}

async function release(
  { transaction, flusher, enclosures }: SessionCore,
  name: string,
  token: Enclosure,
): Promise<void> {
  if (enclosures.at(-1) !== token)
    throw new SessionError('A savepoint ended before one inside it. Await each savepoint where it is started.');
  await flusher.run('flush');
  await transaction.query(plainStatement(`release savepoint ${name}`));
  const inner = transaction.journals.pop() as Journal;
  transaction.journal?.absorb(inner);
  transaction.cursors?.keep(transaction.journals.length);
}

async function rollBack(
  { transaction, tracker, loader, enclosures }: SessionCore,
  name: string,
  token: Enclosure,
  depth: number,
  error: unknown,
): Promise<void> {
  // The session was closed meanwhile, or an outer savepoint has undone this one too.
  if (transaction.journals.length < depth || !enclosures.includes(token)) return;
  const [journal, ...unfinished] = transaction.journals.splice(depth - 1);
  for (const inner of unfinished) journal.absorb(inner);

  await transaction.cursors?.end(depth);
  const { failure } = transaction;
  transaction.failure = undefined;
  try {
    // A conflict with another transaction condemns the whole of this one.
    if (failure?.error instanceof SerializationError) throw failure.error;
    await transaction.open?.query(plainStatement(`rollback to savepoint ${name}`));
    await transaction.open?.query(plainStatement(`release savepoint ${name}`));
  } catch {
    undoWork(journal, tracker);
    transaction.journal?.absorbReads(journal);
    return transaction.fail(failure?.error ?? error);
  }
  await undoAndReread(loader, journal);
}
