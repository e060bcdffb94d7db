import type { EntityState } from '../../instances/entity-state.js';
import { isA } from '../../metadata/hierarchy.js';
import type { EntityModel, Lookup, RelationModel } from '../../metadata/model.js';
import { identityAt, valuesAt } from '../../metadata/row-keys.js';
import type { ChangeSet, FlushMemory, Missing } from '../../unit-of-work/detect/change-set.js';
import { emptyMissing } from '../../unit-of-work/detect/change-set.js';
import { tracksMembers } from '../../unit-of-work/detect/children.js';
import { detectChanges } from '../../unit-of-work/detect/detect-changes.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { optionsOfRemoval } from '../../unit-of-work/tracker.js';
import { staleRow } from '../../unit-of-work/write-steps.js';
import { fetchMembers } from '../loading/load-members.js';
import { missingReference } from '../loading/references.js';
import type { RowLoader } from '../loading/row-loader.js';

/** Detects changes, reading the rows that they turn out to need. `found` is a detection to start from. */
export async function findChanges(loader: RowLoader, memory: FlushMemory, found?: ChangeSet): Promise<ChangeSet> {
  const detect = (): ChangeSet => detectChanges(loader.tracker, loader.runtime.mappers, memory);
  let changes = found ?? detect();
  for (; changes.missing; changes = detect()) {
    memory.fetched ??= emptyMissing();
    await loadMissing(loader.seeing(loader.visibility.forWrites()), changes.missing, memory.fetched);
  }
  return changes;
}

/** Adds what it reads to `fetched`. No relation becomes loaded. */
async function loadMissing(loader: RowLoader, missing: Missing, fetched: Missing): Promise<void> {
  // Each chain is read to its end here, so that changes are not detected again at every step of it.
  for (let { rows } = missing; rows.size > 0; ) rows = await loadRows(loader, rows, missing, fetched);

  const queue = [...missing.members].map(([relation, owners]): [RelationModel, EntityState[]] => [
    relation,
    [...owners],
  ]);
  for (const [relation, candidates] of queue) {
    const done = ensure(fetched.members, relation, () => new Set());
    const owners = candidates.filter((owner) => !done.has(owner) && !tracksMembers(owner, relation));
    if (owners.length === 0) continue;
    for (const owner of owners) done.add(owner);
    const members = [
      ...(await fetchMembers(loader, { ...relation, where: undefined, orderBy: undefined }, owners)).values(),
    ].flat();
    for (const onward of relation.target.table.relations) {
      if (onward.cascadeRemove && onward.keyHolder === 'target')
        queue.push([onward, members.filter(({ model }) => isA(model, onward.entity))]);
    }
  }
}

/** Returns the parents along `onward`, and the children along `downward`, that are still to be read. */
async function loadRows(
  loader: RowLoader,
  rows: Missing['rows'],
  { onward, downward }: Missing,
  fetched: Missing,
): Promise<Missing['rows']> {
  const { tracker } = loader;
  const loaded = new Map<Lookup, EntityState[]>();
  for (const [lookup, keys] of rows) {
    const references = [...keys.keys()].flatMap((identity) => tracker.lookUp(lookup, identity) ?? []);
    loaded.set(lookup, await loader.loadByKeys(lookup.table.entity as EntityModel, [...keys.values()], lookup));
    for (const state of references) {
      if (state.status === 'stored') continue;
      const hasVersion = optionsOfRemoval(tracker, state)?.version !== undefined;
      throw hasVersion ? staleRow(lookup.table, state.row) : missingReference(state);
    }
    for (const [identity, key] of keys) ensure(fetched.rows, lookup, () => new Map()).set(identity, key);
  }

  const next: Missing['rows'] = new Map();
  for (const { model, row } of [...downward].flatMap((foreignKey) => loaded.get(foreignKey) ?? [])) {
    for (const foreignKey of model.table.referencedBy) {
      const { columns } = foreignKey.targetKey;
      const identity = downward.has(foreignKey) ? identityAt(row, columns) : null;
      if (identity !== null && !fetched.rows.get(foreignKey)?.has(identity))
        ensure(next, foreignKey, () => new Map()).set(identity, valuesAt(row, columns));
    }
  }
  for (const { model, row } of [...loaded.values()].flat()) {
    for (const foreignKey of model.foreignKeys) {
      const { targetKey, columns } = foreignKey;
      const identity = onward.has(foreignKey) ? identityAt(row, columns) : null;
      if (identity === null || fetched.rows.get(targetKey)?.has(identity)) continue;
      if (tracker.parentOf(row, foreignKey)?.status !== 'stored')
        ensure(next, targetKey, () => new Map()).set(identity, valuesAt(row, columns));
    }
  }
  return next;
}
