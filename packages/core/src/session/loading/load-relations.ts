import { type EntityState, stateOf } from '../../instances/entity-state.js';
import { entitiesIn, readRelation } from '../../instances/relation-properties.js';
import type { FieldModel, RelationModel, TableModel } from '../../metadata/model.js';
import type { IncludeTree } from '../../query/include.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { loadColumns } from './load-columns.js';
import { attachMembers, fetchMembers } from './load-members.js';
import { loadParents } from './load-parents.js';
import { matchVisibility } from './match-visibility.js';
import { fillReferences } from './references.js';
import type { RowLoader } from './row-loader.js';
import { isView, outdatedViews } from './views.js';

export interface IncludeRequest {
  readonly states: readonly EntityState[];
  readonly include: IncludeTree;
}

/** Loads relations level by level, with one statement for each. What is loaded stays, unless it is an outdated view. */
export async function loadIncludes(loader: RowLoader, requests: readonly IncludeRequest[]): Promise<void> {
  for (let level = requests; level.length > 0; ) {
    const owners = new Map<RelationModel, Set<EntityState>>();
    const lazy = new Map<TableModel, Map<FieldModel, Set<EntityState>>>();
    for (const { states, include } of level) {
      for (const wanted of include.keys()) {
        const group =
          'target' in wanted
            ? ensure(owners, wanted, () => new Set())
            : ensure(
                ensure(lazy, wanted.table.partOf ?? wanted.table, () => new Map()),
                wanted,
                () => new Set(),
              );
        for (const state of states) if (state.status === 'stored') group.add(state);
      }
    }
    for (const [table, fields] of lazy) await loadColumns(loader, table, fields);
    for (const [relation, group] of owners) {
      if (loader.visibility.isLifted || loader.tracker.liftedLoads) await matchVisibility(loader, relation, [...group]);
      await loadRelation(loader, relation, [...group]);
    }

    level = level.flatMap(({ states, include }) =>
      [...include]
        .filter(([, onward]) => onward.size > 0)
        .map(([relation, onward]) => ({
          states: targetsOf(loader, states, relation as RelationModel),
          include: onward,
        })),
    );
  }
}

export async function loadRelation(
  loader: RowLoader,
  relation: RelationModel,
  owners: readonly EntityState[],
): Promise<void> {
  const isUnloaded = ({ entity }: EntityState): boolean => !Object.hasOwn(entity, relation.property);
  const unloaded = owners.filter(isUnloaded);
  const loaded = unloaded.length < owners.length ? owners.filter((owner) => !isUnloaded(owner)) : [];
  const standIns = targetsOf(loader, loaded, relation).filter(({ status }) => status === 'reference');
  for (const { entity } of loaded) Object.defineProperty(entity, relation.property, { enumerable: true });

  const wanted = isView(relation) ? [...unloaded, ...outdatedViews(loader.tracker, relation, loaded)] : unloaded;
  if (relation.keyHolder === 'self') await loadParents(loader, relation, unloaded, standIns);
  else if (wanted.length > 0) attachMembers(loader, relation, await fetchMembers(loader, relation, wanted));
  await fillReferences(loader, standIns);
}

function targetsOf({ tracker }: RowLoader, owners: readonly EntityState[], relation: RelationModel): EntityState[] {
  const targets = new Set<EntityState>();
  for (const { entity } of owners) {
    const content = readRelation(entity, relation);
    for (const target of relation.many && !Array.isArray(content) ? [] : entitiesIn(relation, content)) {
      const state = typeof target === 'object' && target !== null ? stateOf(target) : undefined;
      if (state?.owner === tracker) targets.add(state);
    }
  }
  return [...targets];
}
