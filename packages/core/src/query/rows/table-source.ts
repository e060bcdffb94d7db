import { discriminatorsOf, isA } from '../../metadata/hierarchy.js';
import type { EntityModel, FilterModel, TableModel } from '../../metadata/model.js';
import { holds, subqueryOf } from '../../sql/inspect.js';
import { allEqual, columnOf, exists, fragment, inList, isNull, logic, negate, ONE, TRUE } from '../../sql/nodes.js';
import type { SqlNode, TableSource } from '../../sql/tree.js';
import { seeing } from '../build/build-context.js';
import { checkRowwise } from '../build/grouping.js';
import { conditionNode } from '../terms/operands.js';
import { noteReaching, Visibility } from '../visibility.js';
import { newScope, Place } from './place.js';
import { rowAt } from './row.js';

/** A use of an entity's table, with just the rows that are of its class and that `visibility` sees. */
export function tableSource(
  entity: EntityModel,
  visibility: Visibility,
  table: TableModel = entity.table,
): TableSource {
  const source: TableSource = { table };
  if (entity.table.isPlain) return source;
  const where = logic('and', [entity.base ? isOfClass(source, entity) : TRUE, isVisible(entity, source, visibility)]);
  if (where !== TRUE) source.where = where;
  return source;
}

export function isVisible(entity: EntityModel, source: TableSource, visibility: Visibility): SqlNode {
  const { deletedAt } = entity.table;
  const isLive =
    deletedAt && !visibility.seesDeleted ? isNull(columnOf(source, source.table.columns[deletedAt.index])) : TRUE;
  return logic('and', [
    isLive,
    ...visibility.filtersOf(entity).map((filter) => passes(entity, source, filter, visibility)),
  ]);
}

/** Whether a row passes a filter. One that a subclass declares lets the rows of other classes through. */
export function passes(entity: EntityModel, source: TableSource, filter: FilterModel, visibility: Visibility): SqlNode {
  const context = visibility.contextFor(filter);
  const condition = onOwnRow(filter.entity, source, (row) => filter.where(row as never, context as never));
  if (holds(condition, (node) => !!subqueryOf(node) || node.kind === 'fragment')) noteReaching(filter);
  return isA(entity, filter.entity) ? condition : logic('or', [negate(isOfClass(source, filter.entity)), condition]);
}

/**
 * A callback's condition, in a form that reads one source alone and so can stand anywhere. The callback sees every
 * row, or two filters that lead to each other would never end.
 */
export function onOwnRow(entity: EntityModel, source: TableSource, callback: (row: object) => unknown): SqlNode {
  return seeing(Visibility.ALL, () => {
    const direct = new Place(entity, newScope(), source);
    const condition = checkRowwise(conditionNode(callback(rowAt(direct))), 'a filter');
    if (direct.scope.joins.length === 0) return condition;

    // No key picks the row again: a view may have none, and another table may repeat it.
    // exists (select 1 from (select 1) left join author on author.id = book.author_id where …)
    if (source.table !== entity.table || entity.table.key.length === 0)
      return exists({
        columns: [ONE],
        from: { raw: fragment(['select 1']) },
        joins: direct.scope.joins,
        where: condition,
      });

    // This form lets the planner start from the related table.
    // exists (select 1 from book as again left join author … where again.id = book.id and …)
    const again = new Place(entity, newScope(), { table: source.table });
    const where = logic('and', [allEqual(again.key(), direct.key()), conditionNode(callback(rowAt(again)))]);
    return exists({ columns: [ONE], from: again.source, joins: again.scope.joins, where });
  });
}

export function isOfClass(source: TableSource, entity: EntityModel): SqlNode {
  const { discriminator } = entity.table;
  if (!discriminator || !entity.base) return TRUE;
  if (discriminator.isVirtual) return negate(isNull(columnOf(source, entity.home.key[0], true)));
  return inList(
    [columnOf(source, source.table.columns[discriminator.index])],
    discriminatorsOf(entity).map((one) => [one]),
  );
}
