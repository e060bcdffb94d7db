import { SessionError } from '../../errors/errors.js';
import type { Instance } from '../../instances/entity-state.js';
import { describeState } from '../../instances/entity-state.js';
import type { ChangeSet, Entry } from '../../unit-of-work/detect/change-set.js';
import { detectChanges } from '../../unit-of-work/detect/detect-changes.js';
import type { Cell } from '../../unit-of-work/row-change.js';
import { isSameCell, resolved } from '../../unit-of-work/row-change.js';
import type { SessionCore } from '../session-core.js';

/** The work that was pending when a flush failed. The program has heard of that, and may give it up. */
export interface Attempt {
  readonly now: number;
  readonly rows: ReadonlyMap<Instance, Entry>;
  readonly linkCount: number;
}

export function attemptOf(core: SessionCore): Attempt | undefined {
  const now = Date.now();
  try {
    const { entries, links } = preview(core, now);
    return { now, rows: new Map(entries.map((entry) => [entry.state.entity, entry])), linkCount: links.length };
  } catch {
    // The same error ended the flush.
    return { now, rows: new Map(), linkCount: Number.POSITIVE_INFINITY };
  }
}

/** Work that nothing tried to commit. `what` ends where "never committed" follows. */
export interface Uncommitted extends ErrorOptions {
  readonly what: string;
}

/** People expect `save` to write, and must not lose data to that. */
export function checkCommitted(core: SessionCore): void {
  if (core.isClosed) return;
  if (core.enclosures.length > 0)
    throw new SessionError(
      'The scope ended while its transaction was still running, so that is rolled back. Await orm.transaction(…).',
    );
  const found = findUncommitted(core);
  if (found) throw new SessionError(`The scope ended with ${uncommittedAdvice(found)}`, found);
}

export function findUncommitted(core: SessionCore): Uncommitted | undefined {
  const { transaction, failedAttempt: tried } = core;
  if (transaction.hasUncommitted && (transaction.open || !tried)) return { what: 'writes that were flushed, but' };

  let changes: ChangeSet;
  try {
    changes = preview(core, tried?.now);
  } catch (cause) {
    return tried?.linkCount === Number.POSITIVE_INFINITY ? undefined : { what: 'changes that were', cause };
  }
  const lost = changes.entries.find(
    (entry) => isPending(entry, core) && !isSameWork(entry, tried?.rows.get(entry.state.entity)),
  );
  if (lost) return { what: `changes, such as to ${describeState(lost.state)}, that were` };
  if (changes.links.length > (tried?.linkCount ?? 0))
    return { what: `changes to ${changes.links[0].relation.label} that were` };
  return undefined;
}

function preview({ tracker, runtime }: SessionCore, now: number | undefined): ChangeSet {
  return detectChanges(tracker, runtime.mappers, { isPreview: true, now, removedAt: now });
}

function isPending({ change, issues, removal, soft, state }: Entry, { tracker }: SessionCore): boolean {
  if (change || (issues && !removal)) return true;
  // A reference has no change until the flush has read its row.
  return state.status === 'reference' && !!(soft || tracker.touched?.has(state));
}

function isSameWork({ state, cells, removal }: Entry, earlier: Entry | undefined): boolean {
  if (!earlier || !removal !== !earlier.removal) return false;
  return state.model.columns.every((column) => {
    const [now, then] = [cells, earlier.cells].map((row) => resolved(row[column.index] as Cell));
    return now === then || isSameCell(column, now as Cell, then);
  });
}

export function uncommittedAdvice({ what }: Uncommitted): string {
  return `${what} never committed, so nothing of them is stored. save and remove only mark: call await session.commit(), or do the work in orm.transaction(…). To drop it, call await session.rollback().`;
}
