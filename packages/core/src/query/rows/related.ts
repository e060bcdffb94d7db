import type { RelationModel } from '../../metadata/model.js';
import { allEqual, columnsOf, logic, TRUE } from '../../sql/nodes.js';
import type { SqlNode, TableSource } from '../../sql/tree.js';
import { Place, type Scope, type Step } from './place.js';
import { onOwnRow, tableSource } from './table-source.js';

// How a relation leads from one place to another.

/** The condition that a row of `source` belongs to `from`. For a many-to-many, `source` is the link table. */
export function relates({ keyHolder, foreignKey }: RelationModel, from: Place, source: TableSource): SqlNode {
  return keyHolder === 'self'
    ? allEqual(columnsOf(source, foreignKey.targetKey.columns), from.columns(foreignKey.columns))
    : allEqual(columnsOf(source, foreignKey.columns), from.columns(foreignKey.targetKey.columns));
}

/** The place of a relation's targets, in a table of their own. A collection's `where` goes with it. */
export function placeOfTargets({ target, where }: RelationModel, scope: Scope): Place {
  const source = tableSource(target, scope.visibility);
  if (where)
    source.where = logic('and', [source.where ?? TRUE, onOwnRow(target, source, where as (row: object) => unknown)]);
  return new Place(target, scope, source);
}

/** The values that settle which row a to-one relation leads to. */
export function settling({ from, relation }: Step): SqlNode[] {
  return relation.keyHolder === 'self' ? from.columns(relation.foreignKey.columns) : from.key();
}

/** Joins a many-to-many's link table to the place of its members. Returns the source that holds the owner's key. */
export function ownerKeySource({ onwardKey }: RelationModel, members: Place): TableSource {
  if (!onwardKey) return members.source;
  const link = { table: onwardKey.table };
  members.scope.joins.push({
    kind: 'inner',
    source: link,
    on: allEqual(columnsOf(link, onwardKey.columns), members.key()),
  });
  return link;
}
