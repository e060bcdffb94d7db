import { SessionError } from '../../errors/errors.js';
import type { Instance } from '../../instances/entity-state.js';
import type { Mappers } from '../../mapper/mapper.js';
import type { HookName } from '../../metadata/declarations.js';
import type { RelationModel } from '../../metadata/model.js';
import { describeChanges } from '../../unit-of-work/describe-changes.js';
import type { ChangeSet, Entry, FlushMemory } from '../../unit-of-work/detect/change-set.js';
import { detectChanges } from '../../unit-of-work/detect/detect-changes.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Tracker } from '../../unit-of-work/tracker.js';
import { HookEffects, type Pending } from '../../unit-of-work/undo/hook-effects.js';
import { runInside } from '../call-context.js';
import { CallQueue } from '../call-queue.js';
import type { RowLoader } from '../loading/row-loader.js';
import type { HookEvent, Plugin } from '../plugin.js';
import { findChanges } from './load-missing.js';

const MOST_ROUNDS = 100;
/** A chain that doubles in each round would use up memory long before it ran out of rounds. */
const MOST_ADDED_IN_A_CHAIN = 100_000;

/**
 * The hooks of one flush. Entities' hooks run until they cause no more, then each plugin's `beforeFlush`, and so on
 * until a round finds nothing new.
 */
export class HookRun {
  /** The calls that hooks make on the session cannot wait for the flush, which is waiting for them. */
  readonly queue = new CallQueue();
  readonly effects: HookEffects;
  /** Whether a hook made a call that goes to the database. */
  hasCalled = false;
  readonly #loader: RowLoader;
  readonly #event: HookEvent;
  readonly #called = new Map<HookName, Set<Instance>>();
  readonly #shown = new Map<
    Plugin,
    { rows: Map<Instance, unknown>; links: Map<RelationModel, Map<Instance, Set<Instance>>> }
  >();
  #changes: ChangeSet;

  constructor(loader: RowLoader, event: HookEvent, changes: ChangeSet) {
    this.#loader = loader;
    this.#event = event;
    this.#changes = changes;
    this.effects = new HookEffects(loader.tracker, changes);
  }

  /** Resolves to the pending work as the hooks leave it. */
  async run(memory: FlushMemory): Promise<ChangeSet> {
    const { tracker, runtime, transaction } = this.#loader;
    const { isWanted } = transaction;
    // So that a direct statement in a hook is part of the commit too.
    transaction.isWanted = true;
    try {
      let settledSize = Number.POSITIVE_INFINITY;
      for (let round = 1; await this.#round(); round++) {
        this.#changes = await findChanges(this.#loader, memory);
        const { entries } = this.#changes;
        if (round === 5) settledSize = entries.length;
        if (round === MOST_ROUNDS || entries.length > settledSize * 2 + MOST_ADDED_IN_A_CHAIN)
          throw endless(entries, round);
      }
      this.effects.record(this.#changes.entries);
      return this.#changes;
    } catch (error) {
      this.effects.record(pendingEntries(tracker, runtime.mappers, this.#changes));
      throw error;
    } finally {
      transaction.isWanted = isWanted;
    }
  }

  /** Resolves to whether anything ran. */
  async #round(): Promise<boolean> {
    const { ticket } = this.queue;
    try {
      return await runInside(this, async () => (await this.#callEntities()) || (await this.#callPlugin()));
    } finally {
      this.hasCalled ||= this.queue.ticket !== ticket;
      // A hook may have left a call unawaited.
      await this.queue.run(async () => {});
    }
  }

  async #callEntities(): Promise<boolean> {
    let hasRun = false;
    for (const entry of this.#changes.entries) {
      const { entity, model } = entry.state;
      const name = hookFor(entry);
      if (!name || model.hooks[name].length === 0) continue;
      const called = ensure(this.#called, name, () => new Set());
      if (called.has(entity)) continue;
      called.add(entity);
      hasRun = true;
      for (const method of model.hooks[name]) await (entity[method] as (event: HookEvent) => unknown)(this.#event);
    }
    return hasRun;
  }

  /** Calls the first plugin for which there is something new, so that the next one sees what it does. */
  async #callPlugin(): Promise<boolean> {
    for (const plugin of this.#loader.runtime.plugins) {
      if (!plugin.beforeFlush) continue;
      const shown = ensure(this.#shown, plugin, () => ({ rows: new Map(), links: new Map() }));
      const entries = this.#changes.entries.filter(
        (entry) => hookFor(entry) && shown.rows.get(entry.state.entity) !== hookFor(entry),
      );
      for (const entry of entries) shown.rows.set(entry.state.entity, hookFor(entry));
      const links = this.#changes.links.filter(({ relation, owner, member }) => {
        const owners = ensure(shown.links, relation, () => new Map());
        const members = ensure(owners, owner.entity, () => new Set());
        return members.size < members.add(member.entity).size;
      });
      if (entries.length + links.length === 0) continue;
      await plugin.beforeFlush({ ...this.#event, changes: describeChanges({ entries, links }) });
      return true;
    }
    return false;
  }
}

/** Spares the flushes in which no hook would run. */
export function callsHooks({ entries, rows }: ChangeSet, plugins: readonly Plugin[]): boolean {
  const hasHook = (entry: Entry): boolean => {
    const name = hookFor(entry);
    return !!name && entry.state.model.hooks[name].length > 0;
  };
  return rows.length > 0 && (plugins.some(({ beforeFlush }) => beforeFlush) || entries.some(hasHook));
}

function hookFor({ change, soft }: Entry): HookName | undefined {
  if (!change) return undefined;
  if (change.kind === 'insert') return 'beforeInsert';
  return change.kind === 'delete' || (soft && soft !== 'restore') ? 'beforeRemove' : 'beforeUpdate';
}

/** What is pending after a hook has failed. It may have left changes that contradict each other. */
function pendingEntries(tracker: Tracker, mappers: Mappers, last: ChangeSet): readonly Pending[] {
  try {
    return detectChanges(tracker, mappers, { isPreview: true }).entries;
  } catch {
    return [...last.entries, ...[...tracker.saved].map((state) => ({ state }))];
  }
}

function endless(entries: readonly Entry[], rounds: number): SessionError {
  return new SessionError(
    `Hooks were still causing more hooks after ${rounds} rounds, the last for ${entries.at(-1)?.state.model.name}. Make the hook or plugin skip the entities that it saves itself. Nothing was written.`,
  );
}
