import { SessionError } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import { keyOf } from '../../instances/entity-state.js';
import { homesOf } from '../../metadata/hierarchy.js';
import type { EntityModel } from '../../metadata/model.js';
import { columnOf, inList, ONE } from '../../sql/nodes.js';
import type { Lock } from '../../sql/tree.js';
import type { TransactionState } from '../transactions/transaction-state.js';
import { rereadRows } from './reread.js';
import type { RowLoader } from './row-loader.js';

/** A lock lasts as long as its transaction, so without one it would protect nothing. */
export async function prepareLock(transaction: TransactionState, signal: AbortSignal | undefined): Promise<void> {
  if (!transaction.open && !transaction.isWanted) {
    throw new SessionError(
      'lock() needs an open transaction, or the lock would end with the statement. Run it in orm.transaction(…), or call await session.flush() first, which opens one, and commit() to end it.',
    );
  }
  transaction.checkWritable();
  await transaction.keepOpen(signal);
  transaction.isRepeatable = false;
}

/** FOR UPDATE reaches only the tables of the queried class. Those of its subclasses are locked here, and so read afresh. */
export async function lockParts(
  loader: RowLoader,
  { family }: EntityModel,
  found: readonly EntityState[],
  lock: Lock | undefined,
): Promise<void> {
  const below = family.slice(1);
  const states = found.filter(({ model }) => below.includes(model));
  if (!lock || !loader.runtime.database.dialect.hasRowLocks) return;
  for (const { home: part } of below) {
    const keys = states.filter(({ model }) => homesOf(model).includes(part)).map(keyOf);
    // As a table of its own, it needs none of the aliases that a part has.
    const from = { table: { ...part, partOf: undefined } };
    const key = part.key.map((column) => columnOf(from, { ...column, table: from.table }));
    if (keys.length > 0)
      await loader.select({
        columns: [ONE],
        from,
        where: inList(key, keys),
        lock: { mode: lock.mode, wait: lock.wait && 'nowait' },
      });
  }
  await rereadRows(loader, states, { versionStep: 0 });
}
