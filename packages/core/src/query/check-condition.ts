import { QueryError } from '../errors/errors.js';
import type { CheckModel, EntityModel } from '../metadata/model.js';
import { holds, subqueryOf } from '../sql/inspect.js';
import { fragment } from '../sql/nodes.js';
import type { SqlNode } from '../sql/tree.js';
import { building } from './build/build-context.js';
import { checkRowwise } from './build/grouping.js';
import { filterNode } from './rows/filter.js';
import { Place } from './rows/place.js';
import { rowAt } from './rows/row.js';

/** The condition of a `@Check`. */
export function checkCondition(entity: EntityModel, { condition }: CheckModel): SqlNode {
  if (typeof condition === 'string') return fragment([condition]);
  const place = new Place(entity);
  const node = building(undefined, () => filterNode([rowAt(place)], condition));
  if (place.scope.joins.length > 0 || holds(node, (part) => subqueryOf(part) !== undefined)) {
    throw new QueryError(
      'A check sees one row alone. It cannot go through a collection, and of a related entity it can use only the key.',
    );
  }
  return checkRowwise(node, 'a check');
}
