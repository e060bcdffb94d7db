import { flushChannel } from '../../driver/channels.js';
import type { Transaction } from '../../driver/driver.js';
import { StaleStatementError } from '../../driver/stale-statement.js';
import { ValidationError, type ValidationIssue } from '../../errors/errors.js';
import { setState } from '../../instances/entity-state.js';
import { prepareGifts } from '../../unit-of-work/accept/prepare-gifts.js';
import type { Change } from '../../unit-of-work/describe-changes.js';
import { describeChanges } from '../../unit-of-work/describe-changes.js';
import type { ChangeSet, FlushMemory } from '../../unit-of-work/detect/change-set.js';
import { detectChanges } from '../../unit-of-work/detect/detect-changes.js';
import { planFlush } from '../../unit-of-work/plan/plan-flush.js';
import type { Step } from '../../unit-of-work/plan/shapes.js';
import { writeSteps } from '../../unit-of-work/write-steps.js';
import { runInside } from '../call-context.js';
import type { RowLoader } from '../loading/row-loader.js';
import type { Plugin } from '../plugin.js';
import type { Runtime } from '../runtime.js';
import type { SessionCore } from '../session-core.js';
import { acceptFlush } from './accept-flush.js';
import { callsHooks, HookRun } from './hooks.js';
import { findChanges } from './load-missing.js';
import { toPending } from './pending-entity.js';
import { reportFlush } from './report-flush.js';
import { isWrittenInSteps, writeApart, writeChanges } from './write-changes.js';

/** Takes pending work to the database: detect, run hooks, validate, plan, write, and only then accept. */
export class Flusher {
  /** The changes that are being written. */
  current: ChangeSet | undefined;
  /** Set while hooks run. They are inside its call context. */
  hooks: HookRun | undefined;
  /** True while plugins run that may not use the session. They are inside this object's call context. */
  isInspecting = false;
  readonly #loader: RowLoader;
  readonly #owner: Pick<SessionCore, 'hookEvent' | 'noteFlush'>;

  constructor(loader: RowLoader, owner: Pick<SessionCore, 'hookEvent' | 'noteFlush'>) {
    this.#loader = loader;
    this.#owner = owner;
  }

  /** A commit resolves to all that it stored, if a plugin wants to know. */
  async run(mode: 'flush' | 'commit', isRepeat = false): Promise<Change[] | undefined> {
    try {
      const told = await this.#attempt(mode);
      this.#owner.noteFlush(false);
      return told;
    } catch (error) {
      // The failure made all the work pending again, and the driver has dropped its prepared statements.
      if (error instanceof StaleStatementError && !isRepeat && !this.#loader.transaction.failure)
        return this.run(mode, true);
      this.#owner.noteFlush(true);
      throw error;
    }
  }

  async #attempt(mode: 'flush' | 'commit'): Promise<Change[] | undefined> {
    const loader = this.#loader;
    const { runtime, tracker, transaction } = loader;
    const { dialect, commitAlone } = runtime.database;
    let changes: ChangeSet | undefined;
    let hooks: HookRun | undefined;
    let told: Change[] | undefined;
    let isWriting = false;
    const { directCount } = transaction;
    const startedAt = flushChannel.hasSubscribers ? performance.now() : 0;
    try {
      const memory: FlushMemory = runtime.hasHooks ? { computed: new Map() } : {};
      changes = detectChanges(tracker, runtime.mappers, memory);
      // What is read from here on decides what is written, so it must be current.
      if (changes.missing || changes.entries.length + changes.links.length > 0) transaction.mayReadReplica = false;
      if (changes.missing) changes = await findChanges(loader, memory, changes);
      if (runtime.hasHooks && callsHooks(changes, runtime.plugins)) {
        hooks = new HookRun(loader, this.#owner.hookEvent, changes);
        this.hooks = hooks;
        changes = await hooks.run(memory);
        this.hooks = undefined;
      }
      this.#take(changes);

      const issues = runtime.plugins.length > 0 ? await this.#findIssues(changes) : changes.issues;
      if (issues.length > 0) throw new ValidationError(issues);

      const steps = changes.rows.length > 0 ? planFlush(changes.rows, dialect) : [];
      if (steps.length > 0) transaction.checkWritable();
      if (commitAlone && mode === 'commit' && !transaction.open && isOneStatement(steps, runtime)) {
        prepareGifts(changes);
        told = this.#forAfterCommit(changes);
        await writeSteps(steps, changes.rows, { write: commitAlone }, dialect);
      } else if (steps.length > 0) {
        const open = await (mode === 'flush' ? transaction.keepOpen() : transaction.begin());
        isWriting = true;
        if (mode === 'flush') transaction.hasUncommitted = true;
        await writeChanges(loader, changes, steps, open);
        prepareGifts(changes);
        told = this.#forAfterCommit(changes);
        for (const plugin of runtime.plugins) if (plugin.afterWrite) await this.#afterWrite(plugin, changes, open);
      }

      const { journal } = transaction;
      if (journal?.changes.length) told = journal.changes.concat(told ?? []);
      if (mode === 'commit') {
        if (transaction.open) await transaction.open.commit();
        transaction.reset();
      } else if (journal) {
        journal.changes = told ?? journal.changes;
        if (hooks) journal.hookEffects.push(hooks.effects);
      }
    } catch (error) {
      hooks?.effects.undo();
      if (changes) this.#giveBack(changes);
      // A hook's direct statement must not stay in the transaction, since the hook will run again.
      const mayHaveWritten = hooks?.hasCalled && transaction.directCount > directCount;
      if (isWriting || mayHaveWritten || mode === 'commit') await transaction.fail(error);
      if (startedAt > 0) reportFlush(runtime, mode, changes, startedAt, { error });
      throw error;
    } finally {
      this.current = undefined;
      this.hooks = undefined;
    }
    acceptFlush(changes, tracker, transaction.journal);
    if (startedAt > 0 && changes.rows.length > 0) reportFlush(runtime, mode, changes, startedAt);
    return told;
  }

  #forAfterCommit(changes: ChangeSet): Change[] | undefined {
    return this.#loader.runtime.plugins.some(({ afterCommit }) => afterCommit) ? describeChanges(changes) : undefined;
  }

  async #afterWrite(plugin: Plugin, changes: ChangeSet, open: Transaction): Promise<void> {
    const event = { changes: describeChanges(changes), context: this.#owner.hookEvent.context };
    const entities = await this.#withoutSession(() => plugin.afterWrite?.(event));
    if (!entities?.length) return;
    await writeApart(
      this.#loader,
      open,
      (statement) => open.query(statement),
      ({ tracker }) => {
        for (const entity of entities)
          tracker.save(tracker.admit(entity, `The result of afterWrite in "${plugin.name}"`));
      },
    );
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

  async #findIssues({ entries, issues }: ChangeSet): Promise<readonly ValidationIssue[]> {
    const pending = entries
      .filter(({ removal, soft, change, seen, issues: own }) => !removal && !soft && (change || seen || own))
      .map(toPending);
    if (pending.length === 0) return issues;
    let all = issues;
    for (const plugin of this.#loader.runtime.plugins)
      all = all.concat((await this.#withoutSession(() => plugin.findIssues?.(pending))) ?? []);
    return all;
  }

  async #withoutSession<R>(call: () => R | Promise<R>): Promise<R> {
    this.isInspecting = true;
    try {
      return await runInside(this, call);
    } finally {
      this.isInspecting = false;
    }
  }
}

/**
 * Such a write needs no transaction around it: it is whole or absent, and returns nothing that could
 * fail to be read.
 */
function isOneStatement(steps: readonly Step[], { plugins }: Runtime): boolean {
  if (steps.length !== 1 || steps[0].kind === 'insert' || steps[0].writes.length !== 1) return false;
  return !isWrittenInSteps(steps[0].table) && !plugins.some(({ afterWrite }) => afterWrite);
}
