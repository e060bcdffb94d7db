import type { EntityState } from '../../instances/entity-state.js';
import type { EntityModel, Lookup, RelationModel } from '../../metadata/model.js';
import { valuesAt } from '../../metadata/row-keys.js';
import { NOTHING_INCLUDED } from '../../query/include.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { loadIncludes } from '../loading/load-relations.js';
import type { RowLoader } from '../loading/row-loader.js';
import { AlongLoader } from './along-loader.js';

export interface RowKey {
  readonly lookup: Lookup;
  readonly values: Stored[];
}

/** Gives the entity with a key. `hidden` is a row that exists, and that the session does not see. */
export type Finder = (key: RowKey) => EntityState | 'hidden' | undefined;

/** Reads the rows that the data names, and loads `relation` of the owners, in one statement. */
export async function findRows(
  loader: RowLoader,
  entity: EntityModel,
  keys: readonly RowKey[],
  relation: RelationModel | undefined,
  owners: readonly EntityState[],
): Promise<Finder> {
  const { tracker, visibility } = loader;
  const { table } = entity;
  const tracked = ({ lookup, values }: RowKey): EntityState | undefined =>
    lookup.columns === table.key ? tracker.find(table, identityOf(values)) : tracker.lookUp(lookup, identityOf(values));
  const isKnown = (state: EntityState | undefined): boolean =>
    state?.status === 'new' || (state?.status === 'stored' && visibility.isSureToSee(state));

  const wanted = new Map<Lookup, Map<Identity, Stored[]>>();
  const want = (key: RowKey): void => {
    if (!key.values.includes(null) && !isKnown(tracked(key)))
      ensure(wanted, key.lookup, () => new Map()).set(identityOf(key.values), key.values);
  };
  keys.forEach(want);
  if (relation?.keyHolder === 'self') {
    const { targetKey, columns } = relation.foreignKey;
    for (const { entity: owner, row } of owners)
      if (!Object.hasOwn(owner, relation.property)) want({ lookup: targetKey, values: valuesAt(row, columns) });
  }

  const seen = new Map<Lookup, Set<Identity>>();
  const load = async (through: RowLoader): Promise<void> => {
    if (relation) await loadIncludes(through, [{ states: owners, include: new Map([[relation, NOTHING_INCLUDED]]) }]);
  };
  if (relation?.keyHolder !== 'self') {
    const along = new AlongLoader(loader, entity, [...(wanted.get(table.lookups[0])?.values() ?? [])]);
    await load(along);
    if (along.hidden) seen.set(table.lookups[0], along.hidden);
  }
  for (const [lookup, list] of wanted)
    if (!seen.has(lookup))
      seen.set(lookup, await loader.loadOrFindHidden(table.entity as EntityModel, [...list.values()], lookup));
  if (relation?.keyHolder === 'self') await load(loader);

  return (key) => {
    if (seen.get(key.lookup)?.has(identityOf(key.values))) return 'hidden';
    const state = tracked(key);
    // A reference that is still one has no row.
    return state?.status === 'reference' ? 'hidden' : state;
  };
}
