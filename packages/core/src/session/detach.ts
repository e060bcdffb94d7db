import { SessionError } from '../errors/errors.js';
import { Journal } from '../unit-of-work/undo/journal.js';
import { statesOf } from './marks.js';
import type { SessionCore } from './session-core.js';

export function detach(core: SessionCore, entities: unknown): void {
  const states = statesOf(core, entities, 'detach');
  checkIdle(core, 'detach');
  const { tracker, transaction } = core;
  const detached = new Set(states.map(({ entity }) => entity));
  tracker.links = tracker.links.filter(({ owner, member }) => !detached.has(owner) && !detached.has(member));
  // The flushed work may lead to these entities, by a link or a foreign key, and could not be written again.
  if (transaction.open && states.some(({ status }) => status !== 'new')) transaction.isRepeatable = false;
  for (const state of states) tracker.drop(state);
}

export function clear(core: SessionCore): void {
  core.admit();
  checkIdle(core, 'clear');
  const { journals } = core.transaction;
  // Without its entities the session cannot write the flushed work again, but an import can run in flat memory.
  if (core.transaction.open) core.transaction.isRepeatable = false;
  for (const i of journals.keys()) journals[i] = Object.assign(new Journal(), { changes: journals[i].changes });
  core.tracker.clear();
}

function checkIdle(core: SessionCore, call: string): void {
  core.checkOutsideHook(call);
  if (!core.queue.isIdle)
    throw new SessionError(
      `${call}() was called while another call of the session is under way. Await that call first.`,
    );
}
