import { DataError } from '../../errors/errors.js';
import { describeState, type EntityState, isDeleted, keyOf } from '../../instances/entity-state.js';
import { markLoaded } from '../../instances/relation-properties.js';
import { isA } from '../../metadata/hierarchy.js';
import type { RelationModel } from '../../metadata/model.js';
import { describeKey, identityAt, valuesAt } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { fillBackReference } from './back-reference.js';
import type { RowLoader } from './row-loader.js';

// select … from author where id in (…), for the parents that the session does not have
export async function loadParents(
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
