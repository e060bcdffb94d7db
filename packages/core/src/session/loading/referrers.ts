import { SessionError } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import type { EntityClass } from '../../metadata/declarations.js';
import { isA } from '../../metadata/hierarchy.js';
import type { EntityModel, ForeignKeyModel, RelationModel } from '../../metadata/model.js';
import { valuesAt } from '../../metadata/row-keys.js';
import { selectFrom } from '../../query/build/row-selects.js';
import { tableSource } from '../../query/rows/table-source.js';
import { allEqual, COUNT_ROWS, columnsOf, exists, inList, logic, negate, ONE } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { missingReference } from './references.js';
import type { RowLoader } from './row-loader.js';

/** The rows that refer to an entity through one foreign key. */
export interface Referrer {
  /** The class of those rows. For a many-to-many, the class at the other end. */
  readonly entity: EntityClass;
  /** Its relation or column. For a many-to-many that it does not map, the entity's own relation. */
  readonly property: string;
  /** How many rows refer to it, in the database and not in the session. */
  readonly count: number;
  /**
   * What deleting the entity's row does to them: they `block` it, Tenon or the database will `remove` them or
   * `set null`, their link rows go (`unlink`), or no constraint keeps them from being left to `dangle`.
   */
  readonly onRemove: 'block' | 'remove' | 'set null' | 'unlink' | 'dangle';
}

// select (select count(*) from book where author_id = author.id), (select count(*) from …) from author where id = ?
export async function findReferrers(session: RowLoader, state: EntityState): Promise<Referrer[]> {
  const { model, status } = state;
  const { table } = model;
  if (status === 'new')
    throw new SessionError(`A new ${model.name} has no row that others could refer to. Flush or commit first.`);
  // A reference may turn out to be of a subclass.
  const isPossible = ({ parent }: ForeignKeyModel): boolean =>
    isA(model, parent) || (status === 'reference' && isA(parent, model));
  const foreignKeys = table.referencedBy.filter((one) => isPossible(one) && (one.entity || !one.table.entity));
  if (foreignKeys.length === 0) return [];

  const visibility = session.visibility.forWrites();
  const loader = session.seeing(visibility);
  const select = selectFrom(loader, model, visibility, (place) => ({
    columns: foreignKeys.map((foreignKey): SqlNode => {
      const { entity, columns, targetKey } = foreignKey;
      const from = entity ? tableSource(entity, visibility) : { table: foreignKey.table };
      const conditions = [allEqual(columnsOf(from, columns), place.columns(targetKey.columns))];
      // A row that points to itself goes with itself.
      if (entity?.table === table) conditions.push(negate(allEqual(columnsOf(from, table.key), place.key())));
      const far = entity ? undefined : otherEnd(foreignKey);
      if (far && visibility.hidesSome(far.parent)) {
        const other = tableSource(far.parent, visibility);
        const where = allEqual(columnsOf(other, far.targetKey.columns), columnsOf(from, far.columns));
        conditions.push(exists({ columns: [ONE], from: other, where }));
      }
      const counting = { columns: [COUNT_ROWS], from, where: logic('and', conditions) };
      return { kind: 'subquery', select: counting, type: COUNT_ROWS.type, nullable: false };
    }),
    where: inList(place.key(), [valuesAt(state.row, table.key)]),
  }));
  const [counts] = await loader.select(select);
  if (!counts) throw missingReference(state);
  return foreignKeys.flatMap((one, i) => (Number(counts[i]) > 0 ? referrerOf(one, model, Number(counts[i])) : []));
}

function otherEnd(foreignKey: ForeignKeyModel): ForeignKeyModel {
  return foreignKey.table.foreignKeys.find((other) => other !== foreignKey) as ForeignKeyModel;
}

function referrerOf(foreignKey: ForeignKeyModel, model: EntityModel, count: number): Referrer {
  const { entity, relation, columns, followers, onDelete, isEnforced } = foreignKey;
  if (!entity) {
    const far = otherEnd(foreignKey);
    const [{ property }]: readonly RelationModel[] = [...far.followers, ...followers];
    return { entity: far.parent.class, property, count, onRemove: 'unlink' };
  }
  const isOwned = followers.some((one) => one.cascadeRemove && isA(model, one.entity) && isA(entity, one.target));
  const byDatabase = onDelete === 'cascade' ? 'remove' : onDelete === 'set null' ? onDelete : 'block';
  return {
    entity: entity.class,
    property: relation?.property ?? columns.map(({ label }) => label).join(', '),
    count,
    onRemove: isOwned ? 'remove' : isEnforced ? byDatabase : 'dangle',
  };
}
