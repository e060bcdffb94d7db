import type { EntityState } from '../mapper/entity-state.js';
import type { EntityModel, RelationModel } from '../metadata/model.js';
import { identityAt, valuesAt } from '../metadata/row-keys.js';
import type { Missing } from '../unit-of-work/detect/change-set.js';
import { tracksMembers } from '../unit-of-work/detect/removals.js';
import { ensure } from '../unit-of-work/ensure.js';
import { fetchMembers, missingReference } from './load-relations.js';
import type { RowLoader } from './row-loader.js';

/** Reads the rows that a flush turned out to need, and adds them to `fetched`. No relation becomes loaded. */
export async function loadMissing(loader: RowLoader, missing: Missing, fetched: Missing): Promise<void> {
  // Each chain is read to its end here, so that changes are not detected again at every step of it.
  for (let { rows } = missing; rows.size > 0; ) rows = await loadRows(loader, rows, missing.onward, fetched);

  const queue = [...missing.members].map(([relation, owners]): [RelationModel, EntityState[]] => [
    relation,
    [...owners],
  ]);
  for (const [relation, candidates] of queue) {
    const done = ensure(fetched.members, relation, () => new Set());
    const owners = candidates.filter((owner) => !done.has(owner) && !tracksMembers(owner, relation));
    if (owners.length === 0) continue;
    for (const owner of owners) done.add(owner);
    const members = [...(await fetchMembers(loader, relation, owners)).values()].flat();
    for (const onward of relation.target.relations)
      if (onward.cascadeRemove && onward.keyHolder === 'target') queue.push([onward, members]);
  }
}

/** Returns the parents, along `onward`, that the rows lead to and that are still to be read. */
async function loadRows(
  loader: RowLoader,
  rows: Missing['rows'],
  onward: Missing['onward'],
  fetched: Missing,
): Promise<Missing['rows']> {
  const { tracker } = loader;
  const loaded: EntityState[][] = [];
  for (const [table, keys] of rows) {
    loaded.push(await loader.loadByKeys(table.entity as EntityModel, [...keys.values()]));
    for (const [identity, key] of keys) {
      const state = tracker.rowsOf(table).get(identity);
      if (state?.status === 'reference') throw missingReference(state);
      ensure(fetched.rows, table, () => new Map()).set(identity, key);
    }
  }

  const next: Missing['rows'] = new Map();
  for (const { model, row } of loaded.flat()) {
    for (const foreignKey of model.table.foreignKeys) {
      const { target, columns } = foreignKey;
      const identity = onward.has(foreignKey) ? identityAt(row, columns) : null;
      if (identity === null || fetched.rows.get(target)?.has(identity)) continue;
      if (tracker.parentOf(row, foreignKey)?.status !== 'stored')
        ensure(next, target, () => new Map()).set(identity, valuesAt(row, columns));
    }
  }
  return next;
}
