import type { RawRow } from '../../driver/driver.js';
import { DataError, NotFoundError } from '../../errors/errors.js';
import { describeState, type EntityState, isDeleted, stateOf } from '../../instances/entity-state.js';
import {
  entitiesIn,
  markLoaded,
  readRelation,
  snapshotRelation,
  writeRelation,
} from '../../instances/relation-properties.js';
import { columnReader } from '../../mapper/mapper.js';
import { isA } from '../../metadata/hierarchy.js';
import type { EntityModel, FieldModel, RelationModel, TableModel } from '../../metadata/model.js';
import { describeKey, identityAt, valuesAt } from '../../metadata/row-keys.js';
import { selectMembers } from '../../query/build/row-selects.js';
import type { IncludeTree } from '../../query/include.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { compareKeys } from '../../unit-of-work/plan/plan-flush.js';
import { foldInRequests } from '../../unit-of-work/undo/fold-in-requests.js';
import { loadColumns } from './load-columns.js';
import { matchVisibility } from './reload-relation.js';
import type { RowLoader } from './row-loader.js';
import { isView, outdatedViews, renewViews } from './views.js';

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

/** Loads stand-ins in place. One whose row does not exist is a NotFoundError. */
export async function fillReferences(loader: RowLoader, states: Iterable<EntityState>): Promise<void> {
  const byEntity = new Map<EntityModel, Set<EntityState>>();
  for (const state of states)
    if (state.status === 'reference') ensure(byEntity, state.model, () => new Set()).add(state);
  for (const [entity, group] of byEntity) {
    await loader.loadByKeys(entity, [...group].map(keyOf));
    for (const state of group) if (state.status === 'reference') throw missingReference(state);
  }
}

export function missingReference(state: EntityState): NotFoundError {
  return new NotFoundError(
    `${describeState(state)} does not exist, though the session holds a reference to it. Check the key, or detach the reference.`,
  );
}

export function keyOf({ row, model }: EntityState): Stored[] {
  return valuesAt(row, model.table.key);
}

// select … from author where id in (…), for the parents that the session does not have
async function loadParents(
  loader: RowLoader,
  relation: RelationModel,
  children: readonly EntityState[],
  standIns: readonly EntityState[],
): Promise<void> {
  const { tracker, transaction } = loader;
  const { foreignKey, target, inverse } = relation;
  const { columns, targetKey } = foreignKey;
  const hides = loader.visibility.hidesSome(target);
  const isThere = (parent: EntityState | undefined): parent is EntityState =>
    parent?.status === 'stored' && isA(parent.model, target);

  const shared = targetKey.columns === target.table.key ? standIns : [];
  const wanted = new Map<Identity, Stored[]>(shared.map((state) => [identityOf(keyOf(state)), keyOf(state)]));
  for (const { row } of children) {
    const key = identityAt(row, columns);
    if (key === null || wanted.has(key)) continue;
    const parent = tracker.lookUp(targetKey, key);
    if (!isThere(parent) || (hides && !loader.visibility.isSureToSee(parent))) wanted.set(key, valuesAt(row, columns));
  }
  const hidden = hides ? await loader.loadOrFindHidden(target, [...wanted.values()], targetKey) : undefined;
  let byValue: Map<Identity, EntityState> | undefined;
  if (targetKey.columns !== target.table.key) {
    const open = [...wanted].filter(
      ([key]) => !hidden || !(hidden.has(key) || isThere(tracker.lookUp(targetKey, key))),
    );
    byValue = await loadByValues(
      loader,
      relation,
      open.map(([, values]) => values),
    );
  } else if (!hides) await loader.loadByKeys(target, [...wanted.values()]);

  for (const child of children) {
    const key = identityAt(child.row, columns);
    const found = key === null || hidden?.has(key) ? null : (byValue?.get(key) ?? tracker.lookUp(targetKey, key));
    const parent = found !== null && isThere(found) ? found : null;
    if (found !== null && !parent && !foreignKey.mayDangle) {
      throw new DataError(
        `${relation.label} of ${describeState(child)} points to ${describeKey(targetKey, valuesAt(child.row, columns))}, which ${target.base ? `is no ${target.name}` : 'does not exist'}. Mend the row, refresh the entity, or map the relation with { dangling: 'null' }. The column is "${columns[0].name}" of table "${columns[0].table.name}".`,
      );
    }
    // The program may have assigned it while the statement ran.
    if (Object.hasOwn(child.entity, relation.property)) continue;
    markLoaded(child, relation, parent?.entity ?? null, true);
    transaction.journal?.noteLoadedRelation(child, relation);
    if (parent && inverse && !inverse.many && isPair(inverse, parent, child) && !loader.visibility.isLifted)
      fillBackReference(loader, parent, inverse, child);
  }
}

/** The rows as just read decide, since a tracked parent's snapshot may have an older value in a unique column. */
async function loadByValues(
  loader: RowLoader,
  { target, foreignKey: { targetKey } }: RelationModel,
  keys: readonly Stored[][],
): Promise<Map<Identity, EntityState>> {
  const rows = keys.length > 0 ? await loader.selectByKeys(target, keys, targetKey, loader.visibility) : [];
  return new Map(
    loader.track(target, rows).map((state, i) => [identityAt(rows[i] as Stored[], targetKey.columns), state]),
  );
}

function isPair({ entity, target }: RelationModel, owner: EntityState, other: EntityState): boolean {
  return isA(owner.model, entity) && isA(other.model, target) && !isDeleted(other) && !other.doubt;
}

export async function fetchMembers(
  loader: RowLoader,
  relation: RelationModel,
  owners: readonly EntityState[],
): Promise<Map<EntityState, EntityState[]>> {
  const { target, foreignKey, onwardKey } = relation;
  const ownerKey = foreignKey.targetKey.columns;
  const keys = owners.map(({ row }) => valuesAt(row, ownerKey));
  const rows = await loader.select(
    selectMembers(
      loader,
      relation,
      ownerKey === foreignKey.target.key ? keys : keys.filter((key) => !key.includes(null)),
    ),
  );

  const linkKeys = onwardKey && takeLinkKeys(loader, relation, rows);
  // Owners from several tables of one shape can share a key.
  const byKey = new Map<Identity | null, EntityState[]>();
  const members = new Map<EntityState, EntityState[]>();
  // V8 learns to put a literal `[]` from here into the old heap, where it would keep a finished session alive.
  for (const owner of owners)
    members.set(
      owner,
      ensure(byKey, identityAt(owner.row, ownerKey), () => Array.of()),
    );
  const found = loader.track(target, rows);
  for (let i = 0; i < found.length; i++) {
    const member = found[i];
    // The row as just read decides, since a tracked member's snapshot may be older.
    const list = byKey.get(linkKeys ? linkKeys[i] : identityAt(rows[i] as Stored[], foreignKey.columns));
    if (!list)
      throw new DataError(
        `${describeState(member)} is in ${relation.label} by a key that is spelt differently from its owner's. Make the two equal.`,
      );
    list.push(member);
  }
  const byKeyOrder = (a: EntityState, b: EntityState): number => compareKeys(target.table, a.row, b.row);
  // Sorting here is cheaper than in the database, and gives text keys one order on every engine.
  if (!relation.orderBy)
    for (const list of members.values())
      if (list.some((member, i) => i > 0 && byKeyOrder(list[i - 1], member) > 0)) list.sort(byKeyOrder);
  return members;
}

/** Takes off each row the key of its owner, which follows the member's own columns. */
function takeLinkKeys({ runtime }: RowLoader, { foreignKey }: RelationModel, rows: readonly RawRow[]): Identity[] {
  const readers = foreignKey.columns.map((column) => columnReader(runtime.database.dialect, column));
  const key: Stored[] = [];
  return rows.map((row) => {
    for (let i = readers.length - 1; i >= 0; i--) key[i] = readers[i](row.pop());
    return identityOf(key);
  });
}

function attachMembers(loader: RowLoader, relation: RelationModel, members: Map<EntityState, EntityState[]>): void {
  const { foreignKey, inverse, keyBy, target } = relation;
  const mapKey = keyBy === undefined ? undefined : target.fields.get(keyBy);
  const reloaded = isView(relation) ? renewViews(loader.tracker, relation, members) : undefined;
  for (const [owner, list] of members) {
    if (!relation.many && list.length > 1) {
      throw new DataError(
        `${relation.label} is one-to-one, but ${list.length} rows point to ${describeState(owner)}. Mend the rows, or map it as one-to-many.`,
      );
    }
    if (mapKey && new Set(list.map(({ row }) => row[mapKey.index])).size < list.length) {
      throw new DataError(
        `${relation.label} is a Map, but several members of ${describeState(owner)} have the same ${mapKey.property}. Mend the rows, or map it as an array.`,
      );
    }
    if (!reloaded?.has(owner))
      markLoaded(owner, relation, relation.many ? list.map(({ entity }) => entity) : (list[0]?.entity ?? null), true);
    loader.transaction.journal?.noteLoadedRelation(owner, relation);
    if (relation.keyHolder !== 'target' || !inverse) continue;
    // Members that have nothing else loaded can all share one snapshot.
    let shared: EntityState['related'];
    for (const member of list) {
      if (loader.tracker.parentOf(member.row, foreignKey) !== owner) continue;
      const isBare = !member.related;
      if (!fillBackReference(loader, member, inverse, owner, isBare ? shared : undefined)) continue;
      if (isBare) shared = member.related;
    }
  }
  foldInRequests(loader.tracker, relation, members);
}

/**
 * `snapshot` is the outcome for another entity that had the same before. Returns false if the relation
 * is there already.
 */
function fillBackReference(
  loader: RowLoader,
  state: EntityState,
  relation: RelationModel,
  other: EntityState,
  snapshot?: EntityState['related'],
): boolean {
  if (Object.hasOwn(state.entity, relation.property)) return false;
  writeRelation(state.entity, relation, other.entity, false);
  if (snapshot) state.related = snapshot;
  else snapshotRelation(state, relation, other.entity);
  loader.transaction.journal?.noteLoadedRelation(state, relation);
  return true;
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
