import type { EntityState } from '../mapper/entity-state.js';
import type { EntityModel, RelationModel } from '../metadata/model.js';
import type { Missing } from '../unit-of-work/detect/change-set.js';
import { ensure } from '../unit-of-work/ensure.js';
import { fetchMembers, missingReference } from './load-relations.js';
import type { RowLoader } from './row-loader.js';

/** Reads the rows that a flush turned out to need, and adds them to `fetched`. No relation becomes loaded. */
export async function loadMissing(loader: RowLoader, missing: Missing, fetched: Missing): Promise<void> {
  for (const [table, keys] of missing.rows) {
    await loader.loadByKeys(table.entity as EntityModel, [...keys.values()]);
    for (const [identity, key] of keys) {
      const state = loader.tracker.rowsOf(table).get(identity);
      if (state?.status === 'reference') throw missingReference(state);
      ensure(fetched.rows, table, () => new Map()).set(identity, key);
    }
  }

  // The whole cascade is read here, so that changes are not detected again at each level of a tree.
  const queue = [...missing.members].map(([relation, owners]): [RelationModel, EntityState[]] => [
    relation,
    [...owners],
  ]);
  for (const [relation, candidates] of queue) {
    const done = ensure(fetched.members, relation, () => new Set());
    const owners = candidates.filter((owner) => !done.has(owner) && owner.related?.[relation.index] === undefined);
    if (owners.length === 0) continue;
    for (const owner of owners) done.add(owner);
    const members = [...(await fetchMembers(loader, relation, owners)).values()].flat();
    for (const onward of relation.target.relations)
      if (onward.cascadeRemove && onward.keyHolder === 'target') queue.push([onward, members]);
  }
}
