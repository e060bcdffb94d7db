import { setTimeout as sleep } from 'node:timers/promises';
import type { TransactionMode } from '../../driver/driver.js';
import type { OptionKinds } from '../../errors/bad-options.js';
import { SessionError } from '../../errors/errors.js';
import { messageOf } from '../../errors/wording.js';
import type { Change } from '../../unit-of-work/describe-changes.js';
import { holdCallContext, isInside, releaseCallContext, runInside } from '../call-context.js';
import { tellOfCommit } from '../flushing/after-commit.js';
import { rereadRows } from '../loading/reread.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { Enclosure, SessionCore } from '../session-core.js';
import type { SessionOptions } from '../session-options.js';
import { checkSessionOptions } from '../session-options.js';
import { runSavepoint } from './savepoint.js';
import { Scope } from './scope.js';

/** What `orm.transaction` takes. Inside another transaction, `isolation` and `retries` are refused. */
export interface TransactionOptions extends TransactionMode, Pick<SessionOptions, 'context' | 'withoutFilters'> {
  /** How often to start again after a serialization failure or a deadlock. The callback must be safe to repeat. */
  readonly retries?: number;
}

const OPTIONS: OptionKinds<TransactionOptions> = {
  isolation: ['read committed', 'repeatable read', 'serializable'],
  readOnly: 'boolean',
  retries: 'count',
  context: 'any',
  withoutFilters: 'array',
};

const FIRST_DELAY_MS = 10;
const LONGEST_DELAY_MS = 1000;

type Work<R> = (session: Session) => R | Promise<R>;

/** Picks the session for a transaction, and runs it there: as a savepoint, once, or until it wins. */
export async function runTransaction<R>(
  runtime: Runtime,
  defaults: SessionOptions,
  work: Work<R>,
  options: TransactionOptions = {},
): Promise<R> {
  checkSessionOptions(options, OPTIONS);
  const { isolation, readOnly, retries, context, withoutFilters } = options;
  const mode: TransactionMode = { ...(isolation && { isolation }), ...(readOnly && { readOnly }) };
  const found = Scope.current(runtime);
  // If it is closed, it refuses. A fresh session in its place would miss the edits to its entities, and would commit
  // one step of a transaction that was rolled back.
  const outer = found?.core;
  outer?.checkNotOutlasted();

  if (outer?.enclosures.some(isInside)) {
    const given = (Object.keys(OPTIONS) as (keyof TransactionOptions)[]).find(
      (name) => options[name] !== undefined && (name !== 'readOnly' || readOnly !== outer.transaction.isReadOnly),
    );
    if (given)
      throw new SessionError(
        `Inside another transaction this one is a savepoint, which cannot take { ${given} }. Give that to the outermost transaction.`,
      );
    return runSavepoint(outer, () => work(outer.session));
  }
  if (outer && retries === undefined && !context && !withoutFilters) return transact(outer, work, mode);

  // The outer session must see what this one writes.
  if (outer && !readOnly) outer.transaction.mayReadReplica = false;
  const own = { ...found?.options, ...(context && { context }), ...(withoutFilters && { withoutFilters }) };
  for (let attempt = 0; ; attempt++) {
    const scope = new Scope(runtime, defaults, own);
    found?.adopt(scope);
    try {
      const result = await scope.enter(() => transact(scope.core, work, mode));
      if (runtime.plugins.some(({ afterCommit }) => afterCommit)) await warnOfLeftovers(scope);
      return result;
    } catch (error) {
      if (attempt >= (retries ?? 0) || !scope.core.transaction.hasLostConflict) throw error;
    } finally {
      found?.disown(scope);
      await scope.close();
    }
    // At random, so that the rivals do not meet again.
    await sleep(Math.random() * Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** attempt));
    outer?.checkNotOutlasted();
  }
}

/** Rejecting would report a stored commit as failed. */
async function warnOfLeftovers(scope: Scope): Promise<void> {
  try {
    await scope.check();
  } catch (error) {
    process.emitWarning(`The afterCommit of a plugin left work behind. ${messageOf(error)}`, 'TenonWarning');
  }
}

async function transact<R>(core: SessionCore, work: Work<R>, mode: TransactionMode): Promise<R> {
  const { enclosures, session } = core;
  core.checkOutsideHook('transaction');
  const token: Enclosure = { kind: 'transaction' };
  const entered = core.call(() => core.transaction.beginExplicitly(mode));
  // At once, so that a second transaction started beside this one is refused.
  enclosures.push(token);
  holdCallContext();

  let result: R;
  let changes: Change[] | undefined;
  try {
    await entered;
    try {
      if (mode.isolation && mode.isolation !== 'read committed') await core.enqueue(() => rereadAll(core));
      result = await runInside(token, () => work(session));
      changes = await core.enqueue(() => commit(core, token));
    } catch (error) {
      core.noteUndone(token);
      await core.queue.run(async () => void (core.isClosed || (await core.undo())));
      throw error;
    }
  } finally {
    releaseCallContext();
    if (enclosures[0] === token) enclosures.length = 0;
  }
  if (changes) await tellOfCommit(core.runtime.plugins, { ...core.hookEvent, changes });
  return result;
}

async function commit(core: SessionCore, token: Enclosure): Promise<Change[] | undefined> {
  if (core.enclosures.at(-1) !== token)
    throw new SessionError('The transaction ended before one inside it. Await each transaction where it is started.');
  const changes = await core.closingIfUnknown(core.flusher.run('commit'));
  // Within its turn, or the check of a scope that waits behind it would call a stored commit rolled back.
  core.enclosures.length = 0;
  return changes;
}

/** An isolation level promises nothing about rows that were read before it began. */
async function rereadAll({ tracker, loader }: SessionCore): Promise<void> {
  const earlier = tracker.tables().flatMap((rows) => [...rows.values()]);
  await rereadRows(
    loader,
    earlier.filter(({ status, model }) => status === 'stored' && model.table.key.length > 0),
    { versionStep: 0 },
  );
}
