import { DataError, NotFoundError } from '../errors/errors.js';
import { describeState, type EntityState, type Instance, type Related, stateOf } from '../mapper/entity-state.js';
import { readColumn } from '../mapper/mapper.js';
import {
  markLoaded,
  readRelation,
  replaceMembers,
  snapshotRelation,
  writeRelation,
} from '../mapper/relation-properties.js';
import type { EntityModel, RelationModel } from '../metadata/model.js';
import { describeKey, identityAt, valuesAt } from '../metadata/row-keys.js';
import type { IncludeTree } from '../query/include.js';
import { ownerKeySource, Place } from '../query/rows/place.js';
import { columnsOf, inList } from '../sql/nodes.js';
import type { Stored } from '../types/column-type.js';
import { type Identity, identityOf } from '../types/identity.js';
import { membersOf } from '../unit-of-work/detect/compare-relations.js';
import { ensure } from '../unit-of-work/ensure.js';
import { compareKeys } from '../unit-of-work/plan/plan-flush.js';
import type { RowLoader } from './row-loader.js';

export interface IncludeRequest {
  readonly states: readonly EntityState[];
  readonly include: IncludeTree;
}

/** Loads relations level by level, with one statement for each. What is loaded already is left as it is. */
export async function loadIncludes(loader: RowLoader, requests: readonly IncludeRequest[]): Promise<void> {
  for (let level = requests; level.length > 0; ) {
    const owners = new Map<RelationModel, Set<EntityState>>();
    for (const { states, include } of level) {
      for (const relation of include.keys()) {
        const group = ensure(owners, relation, () => new Set());
        for (const state of states) if (state.status === 'stored') group.add(state);
      }
    }
    for (const [relation, group] of owners) await loadRelation(loader, relation, [...group]);
    level = level.flatMap(({ states, include }) =>
      [...include]
        .filter(([, onward]) => onward.size > 0)
        .map(([relation, onward]) => ({ states: targetsOf(loader, states, relation), include: onward })),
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
  for (const { entity } of loaded) writeRelation(entity, relation, entity[relation.property] as Related, true);

  if (relation.keyHolder === 'self') await loadParents(loader, relation, unloaded, standIns);
  else if (unloaded.length > 0) attachMembers(loader, relation, await fetchMembers(loader, relation, unloaded));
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
  const wanted = new Map<Identity, Stored[]>(standIns.map((state) => [identityOf(keyOf(state)), keyOf(state)]));
  for (const { row } of children) {
    const key = identityAt(row, foreignKey.columns);
    if (key !== null && !wanted.has(key) && tracker.parentOf(row, foreignKey)?.status !== 'stored')
      wanted.set(key, valuesAt(row, foreignKey.columns));
  }
  await loader.loadByKeys(target, [...wanted.values()]);

  for (const child of children) {
    const parent = identityAt(child.row, foreignKey.columns) === null ? null : tracker.parentOf(child.row, foreignKey);
    if (parent !== null && parent?.status !== 'stored') {
      const key = describeKey(target.table, valuesAt(child.row, foreignKey.columns));
      throw new DataError(
        `${relation.label} of ${describeState(child)} points to ${key}, which does not exist. Mend the row, or refresh the entity.`,
      );
    }
    // The program may have assigned it while the statement ran.
    if (Object.hasOwn(child.entity, relation.property)) continue;
    markLoaded(child, relation, parent?.entity ?? null, true);
    transaction.journal?.noteLoadedRelation(child, relation);
    if (parent && inverse && !inverse.many) fillBackReference(loader, parent, inverse, child);
  }
}

// select book.* from book where author_id in (…)
// select tag.*, link.book_id from tag join link on … where link.book_id in (…)
export async function fetchMembers(
  loader: RowLoader,
  relation: RelationModel,
  owners: readonly EntityState[],
): Promise<Map<EntityState, EntityState[]>> {
  const { target, foreignKey, onwardKey } = relation;
  const { columns } = target.table;
  const place = new Place(target);
  const holder = ownerKeySource(relation, place);
  const ownerKey = columnsOf(holder, foreignKey.columns);
  const rows = await loader.select({
    columns: [...place.columns(columns), ...(onwardKey ? ownerKey : [])],
    from: place.source,
    joins: place.scope.joins,
    where: inList(ownerKey, owners.map(keyOf)),
  });

  const { dialect } = loader.runtime.database;
  const linkKeys =
    onwardKey &&
    rows.map((row) =>
      identityOf(row.splice(columns.length).map((raw, i) => readColumn(dialect, foreignKey.columns[i], raw))),
    );
  // Owners from several tables of one shape can share a key.
  const byKey = new Map<Identity | null, EntityState[]>();
  const members = new Map<EntityState, EntityState[]>();
  // V8 learns to put a literal `[]` from here into the old heap, where it would keep a finished session alive.
  for (const owner of owners)
    members.set(
      owner,
      ensure(byKey, identityAt(owner.row, foreignKey.target.key), () => Array.of()),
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
  // Sorting here is cheaper than in the database, and gives text keys one order on every engine.
  for (const list of members.values()) list.sort((a, b) => compareKeys(target.table, a.row, b.row));
  return members;
}

function attachMembers(loader: RowLoader, relation: RelationModel, members: Map<EntityState, EntityState[]>): void {
  const { foreignKey, inverse } = relation;
  for (const [owner, list] of members) {
    if (!relation.many && list.length > 1) {
      throw new DataError(
        `${relation.label} is one-to-one, but ${list.length} rows point to ${describeState(owner)}. Mend the rows, or map it as one-to-many.`,
      );
    }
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
  foldInRequests(loader, relation, members);
}

/** Once a collection is loaded its array says everything, so earlier `link` and `unlink` calls move into it. */
function foldInRequests({ tracker }: RowLoader, relation: RelationModel, owners: Map<EntityState, unknown>): void {
  const edited = new Map<Instance, Set<Instance>>();
  tracker.links = tracker.links.filter((request) => {
    const isMirror = request.relation === relation.inverse;
    const [owner, member] = isMirror ? [request.member, request.owner] : [request.owner, request.member];
    if (!(isMirror || request.relation === relation) || !owners.has(stateOf(owner) as EntityState)) return true;
    const members = ensure(edited, owner, () => new Set(owner[relation.property] as Instance[]));
    if (request.linked) members.add(member);
    else members.delete(member);
    return false;
  });
  for (const [owner, members] of edited) replaceMembers(owner, relation, [...members]);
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
    for (const target of relation.many && !Array.isArray(content) ? [] : membersOf(relation, content)) {
      const state = typeof target === 'object' && target !== null ? stateOf(target) : undefined;
      if (state?.owner === tracker) targets.add(state);
    }
  }
  return [...targets];
}
