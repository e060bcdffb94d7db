import { StaleStatementError } from '../driver/stale-statement.js';
import { ValidationError, type ValidationIssue } from '../errors/errors.js';
import { setState } from '../mapper/entity-state.js';
import { type ChangeSet, emptyMissing, type Missing } from '../unit-of-work/detect/change-set.js';
import { detectChanges } from '../unit-of-work/detect/detect-changes.js';
import { planFlush } from '../unit-of-work/plan/plan-flush.js';
import type { Step } from '../unit-of-work/plan/schedule.js';
import { prepareGifts, writeSteps } from '../unit-of-work/write-steps.js';
import { acceptFlush } from './accept-flush.js';
import { runInside } from './call-context.js';
import { loadMissing } from './load-missing.js';
import { toPending } from './pending-entity.js';
import type { RowLoader } from './row-loader.js';

/** Takes pending work to the database: detect, validate, plan, write, and only then accept. */
export class Flusher {
  /** The changes that are being written. */
  current: ChangeSet | undefined;
  /** True while plugins run. They are inside this object's call context. */
  isInspecting = false;
  readonly #loader: RowLoader;

  constructor(loader: RowLoader) {
    this.#loader = loader;
  }

  async run(mode: 'flush' | 'commit'): Promise<void> {
    try {
      await this.#attempt(mode);
    } catch (error) {
      // The failure made all the work pending again, and the driver has dropped its prepared statements.
      if (!(error instanceof StaleStatementError) || this.#loader.transaction.failure) throw error;
      await this.#attempt(mode);
    }
  }

  async #attempt(mode: 'flush' | 'commit'): Promise<void> {
    const { runtime, tracker, transaction } = this.#loader;
    const { dialect } = runtime.database;
    let changes: ChangeSet | undefined;
    let isWriting = false;
    try {
      let fetched: Missing | undefined;
      for (
        changes = detectChanges(tracker, runtime.mappers, {});
        changes.missing;
        changes = detectChanges(tracker, runtime.mappers, { fetched })
      ) {
        fetched ??= emptyMissing();
        await loadMissing(this.#loader, changes.missing, fetched);
      }
      this.#take(changes);
      const issues = runtime.plugins.length > 0 ? await this.#inspect(changes) : changes.issues;
      if (issues.length > 0) throw new ValidationError(issues);

      const steps = changes.rows.length > 0 ? planFlush(changes.rows, dialect) : [];
      const { commitAlone } = runtime.database;
      if (commitAlone && mode === 'commit' && !transaction.open && isOneStoredRow(steps)) {
        prepareGifts(changes);
        await writeSteps(steps, changes, { write: commitAlone }, dialect);
      } else if (steps.length > 0) {
        const open = await (mode === 'flush' ? transaction.keepOpen() : transaction.begin());
        isWriting = true;
        await writeSteps(steps, changes, open, dialect);
        prepareGifts(changes);
      }
      if (mode === 'commit') {
        if (transaction.open) await transaction.open.commit();
        transaction.reset();
      }
    } catch (error) {
      if (changes) this.#giveBack(changes);
      if (isWriting || mode === 'commit') await transaction.fail(error);
      throw error;
    } finally {
      this.current = undefined;
    }
    acceptFlush(changes, tracker, transaction.journal);
  }

  /** Attaches the new entities, so that no other session can insert them meanwhile. */
  #take(changes: ChangeSet): void {
    this.current = changes;
    for (const { state } of changes.entries) if (state.status === 'new') setState(state.entity, state);
  }

  #giveBack({ entries }: ChangeSet): void {
    const { tracker } = this.#loader;
    for (const { state } of entries) {
      if (state.status === 'new' && !tracker.saved.has(state) && !tracker.removed.has(state) && !state.carried)
        tracker.drop(state);
    }
  }

  async #inspect({ entries, issues }: ChangeSet): Promise<readonly ValidationIssue[]> {
    const pending = entries
      .filter(({ removal, change, seen, issues: own }) => !removal && (change || seen || own))
      .map(toPending);
    if (pending.length === 0) return issues;
    let all = issues;
    this.isInspecting = true;
    try {
      for (const plugin of this.#loader.runtime.plugins)
        all = all.concat((await runInside(this, () => plugin.inspect?.(pending))) ?? []);
    } finally {
      this.isInspecting = false;
    }
    return all;
  }
}

/**
 * Such a write needs no transaction around it: it is whole or absent, and returns nothing that could
 * fail to be read.
 */
function isOneStoredRow(steps: readonly Step[]): boolean {
  return steps.length === 1 && steps[0].kind !== 'insert' && steps[0].writes.length === 1;
}
