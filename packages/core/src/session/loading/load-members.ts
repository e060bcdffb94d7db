import type { RawRow } from '../../driver/driver.js';
import { DataError } from '../../errors/errors.js';
import { describeState, type EntityState } from '../../instances/entity-state.js';
import { markLoaded } from '../../instances/relation-properties.js';
import { columnReader } from '../../mapper/read-column.js';
import type { RelationModel } from '../../metadata/model.js';
import { identityAt, valuesAt } from '../../metadata/row-keys.js';
import { selectMembers } from '../../query/build/row-selects.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { compareKeys } from '../../unit-of-work/plan/plan-flush.js';
import { fillBackReference } from './back-reference.js';
import { foldInRequests } from './fold-in-requests.js';
import type { RowLoader } from './row-loader.js';
import { isView, renewViews } from './views.js';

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

export function attachMembers(
  loader: RowLoader,
  relation: RelationModel,
  members: Map<EntityState, EntityState[]>,
): void {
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
