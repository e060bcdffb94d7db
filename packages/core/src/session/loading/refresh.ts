import { NotFoundError, QueryError } from '../../errors/errors.js';
import { describeState, type EntityState, keyOf } from '../../instances/entity-state.js';
import { readColumns } from '../../mapper/read-column.js';
import type { EntityModel, RelationModel, TableModel } from '../../metadata/model.js';
import { selectFrom } from '../../query/build/row-selects.js';
import { inList } from '../../sql/nodes.js';
import type { Stored } from '../../types/column-type.js';
import { identityOf } from '../../types/identity.js';
import { unshareCollections } from '../../unit-of-work/accept/unshare-collections.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { fillReferences } from './references.js';
import { holdingsOf, reloadRelation } from './reload-relation.js';
import { Rereading, rereadRows } from './reread.js';
import type { RowLoader } from './row-loader.js';

/** Reads entities again, with the relations that they have loaded, and discards their edits. */
export async function refresh(loader: RowLoader, states: readonly EntityState[]): Promise<void> {
  const keyless = states.find(({ model }) => model.table.key.length === 0);
  if (keyless)
    throw new QueryError(`${keyless.model.name} has no key, so its row cannot be found again. Run the query again.`);
  // The caller wants the current rows.
  loader.transaction.mayReadReplica = false;
  const stored = states.filter(({ status }) => status === 'stored');
  await fillReferences(loader, states);
  const relations = new Map<RelationModel, EntityState[]>();
  for (const state of stored) {
    for (const relation of state.model.relations)
      if (Object.hasOwn(state.entity, relation.property)) ensure(relations, relation, () => []).push(state);
  }
  if ([...relations.keys()].some(({ many }) => many)) unshareCollections(loader.tracker);
  const outside = await outsideGuards(loader, stored);
  new Rereading(loader).finish([...outside]);
  const [gone] = [
    ...outside,
    ...(await rereadRows(
      loader,
      stored.filter((state) => !outside.has(state)),
    )),
  ];
  for (const state of stored) loader.tracker.restored?.delete(state);
  for (const state of states) loader.tracker.touched?.delete(state);
  const refreshed = new Set(stored.map(({ entity }) => entity));
  loader.tracker.links = loader.tracker.links.filter(({ owner }) => !refreshed.has(owner));
  for (const [relation, owners] of relations) await reloadRelation(loader, relation, holdingsOf(relation, owners));
  if (gone) throw new NotFoundError(`${describeState(gone)} no longer exists, and has left the session.`);
}

/** Those whose rows are gone, or fail a filter that guards them. A deleted or merely hidden row can be refreshed. */
async function outsideGuards(loader: RowLoader, states: readonly EntityState[]): Promise<Set<EntityState>> {
  const outside = new Set(states.filter(({ model }) => loader.visibility.guardsOf(model).length > 0));
  const keys = new Map<TableModel, Stored[][]>();
  for (const state of outside) ensure(keys, state.model.table, () => []).push(keyOf(state));
  for (const [table, wanted] of keys) {
    const select = selectFrom(loader, table.entity as EntityModel, loader.visibility.forWrites(), (place) => ({
      columns: place.key(),
      where: inList(place.key(), wanted),
    }));
    for (const raw of await loader.select(select)) {
      const key = readColumns(loader.runtime.database.dialect, table.key, raw);
      outside.delete(loader.tracker.rowsOf(table).get(identityOf(key)) as EntityState);
    }
  }
  return outside;
}
