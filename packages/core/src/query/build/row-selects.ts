import type { EntityModel, RelationModel } from '../../metadata/model.js';
import { ascending, columnsOf, inList, nullOf } from '../../sql/nodes.js';
import type { Select, SqlNode } from '../../sql/tree.js';
import type { Stored } from '../../types/column-type.js';
import { newScope, Place } from '../rows/place.js';
import { ownerKeySource, placeOfTargets } from '../rows/related.js';
import { rowAt } from '../rows/row.js';
import { tableSource } from '../rows/table-source.js';
import type { QueryRunner } from '../runner.js';
import { Ordering } from '../terms/ordering.js';
import type { Visibility } from '../visibility.js';
import { building } from './build-context.js';

// The selects with which a session reads rows for itself.

type Viewer = Pick<QueryRunner, 'model' | 'visibility'>;

/** A select from an entity's table. `visibility` holds for what it reaches from there, and `own` for its rows. */
export function selectFrom(
  { model, visibility }: Viewer,
  entity: EntityModel,
  own: Visibility,
  build: (place: Place) => Pick<Select, 'columns' | 'where' | 'limit' | 'lock'>,
): Select {
  return withinStatement({ model, visibility }, () => {
    const place = new Place(entity, newScope(), tableSource(entity, own));
    return { ...build(place), from: place.source, joins: place.scope.joins };
  });
}

// select book.* from book where author_id in (…)
// select tag.*, link.book_id from tag join link on … where link.book_id in (…)
export function selectMembers(viewer: Viewer, relation: RelationModel, keys: readonly Stored[][]): Select {
  return withinStatement(viewer, () => {
    const place = placeOfTargets(relation, newScope());
    const ownerKey = columnsOf(ownerKeySource(relation, place), relation.foreignKey.columns);
    const columns = [...wholeRow(place), ...(relation.onwardKey ? ownerKey : [])];
    const orderBy = relation.orderBy && [
      ...Ordering.terms(relation.orderBy(rowAt(place) as never)),
      ...place.columns(place.entity.table.key).map(ascending),
    ];
    return { columns, from: place.source, joins: place.scope.joins, where: inList(ownerKey, keys), orderBy };
  });
}

/** The columns that a mapper reads. */
export function wholeRow(place: Place): SqlNode[] {
  return place.entity.table.columns.map((column) => (column.isLazy ? nullOf(column.type) : place.column(column)));
}

/** Callbacks of the mapping may use common table expressions, as those of any query may. */
function withinStatement({ model, visibility }: Viewer, build: () => Select): Select {
  return building(model, visibility, ({ ctes }) => {
    const select = build();
    return ctes.length > 0 ? { ...select, with: ctes } : select;
  });
}
