import { ConnectionError, MigrationError, NotNullViolationError } from 'tenon-orm';
import type { Database } from 'tenon-orm/driver';
import { engineOf } from '../engines.js';
import type { Entry, History } from './history.js';
import { Turn } from './lock.js';
import type { Body, Direction, Migration } from './migration.js';
import { reasonOf, runBody, StatementFailure } from './run-body.js';
import { unfinished } from './status.js';

export interface Attempt {
  readonly database: Database;
  readonly migration: Migration;
  readonly direction: Direction;
  /** Whether it is still to be done, by the history as it stands under the lock. */
  isDue(entries: readonly Entry[]): boolean;
  onWait(): void;
  onStart(): void;
}

/** Runs one migration, and records that. False if another runner got there first. */
export function apply(attempt: Attempt): Promise<boolean> {
  const { database, migration, direction } = attempt;
  const { dialect } = database;
  const { file } = migration;
  const body = migration[direction] as Body;
  let phase: Phase = 'waiting';

  const start = async (history: History, entries: readonly Entry[]): Promise<boolean> => {
    const broken = entries.find(({ state }) => state === 'started');
    if (broken) throw unfinished(broken.name);
    if (!attempt.isDue(entries)) return false;
    // Recorded first, so that a COMMIT that Tenon did not see leaves a trace.
    await history.record(file, 'started');
    attempt.onStart();
    phase = 'running';
    return true;
  };
  const finish = async (history: History): Promise<true> => {
    const entry = (await history.entries()).find(({ name }) => name === file.name);
    if (entry?.state !== 'started')
      throw new MigrationError('Its transaction was rolled back, and it went on. Let the error pass.');
    await (direction === 'up' ? history.record(file, 'applied') : history.remove(file.name));
    phase = 'committing';
    return true;
  };

  return Turn.take(database, attempt.onWait, async (turn) => {
    const { send } = turn;
    const source = typeof body === 'function' ? String(body) : body.map(({ sql }) => sql).join('\n');
    const watch = await engineOf(dialect).running.prepare(send, source);
    const run = async (): Promise<void> => {
      await watch.start();
      await runBody(migration, body, { send, watch, dialect });
      await watch.verify();
    };
    const inTransaction = (isSure: boolean): Promise<boolean | undefined> =>
      turn.transaction(async (history) => {
        const entries = await history.entries();
        // Only the other lock tells whether the runner that started one is still alive.
        if (!isSure && entries.some(({ state }) => state === 'started')) return undefined;
        if (!(await start(history, entries))) return false;
        await run();
        return finish(history);
      });
    const withoutTransaction = async (): Promise<boolean> => {
      const history = await turn.transaction(async (one) => (await start(one, await one.entries())) && one);
      if (!history) return false;
      await run();
      return turn.transaction(finish, history);
    };

    try {
      if (!migration.isTransactional) return await turn.holding(withoutTransaction);
      return (await inTransaction(false)) ?? ((await turn.holding(() => inTransaction(true))) as boolean);
    } catch (error) {
      throw failure(attempt, phase, error);
    } finally {
      await watch.end().catch(() => {});
    }
  });
}

type Phase = 'waiting' | 'running' | 'committing';

const ON_NULLS =
  '\nSome row has no value for a required column. If the column is new, give its property a constant default, as in { default: 0 }, or make it nullable until it is filled; then delete this file, unless another database has applied it, and generate again. If the column exists, update its nulls first.';

function failure({ migration: { file, isTransactional }, direction }: Attempt, phase: Phase, error: unknown): unknown {
  if (phase === 'waiting') return error;
  const isStatement = error instanceof StatementFailure;
  const place = isStatement && error.line ? ` at line ${error.line}` : '';
  const outcome =
    phase === 'committing' && error instanceof ConnectionError
      ? 'The connection was lost as it was committed. The status tells whether it was.'
      : isTransactional
        ? 'It was rolled back, so the database is as it was before this migration.'
        : `It has no transaction, so what ran before stays. ${unfinished(file.name).message}`;
  const verb = direction === 'up' ? 'Applying' : 'Reverting';
  const cause = isStatement ? error.cause : error;
  // A file that has run, wholly or in part, must not be deleted.
  const advice = cause instanceof NotNullViolationError && direction === 'up' && isTransactional ? ON_NULLS : '';
  return new MigrationError(`${verb} ${file.path} failed${place}: ${reasonOf(error)}\n${outcome}${advice}`, { cause });
}
