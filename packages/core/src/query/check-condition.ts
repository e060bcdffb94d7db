import { QueryError } from '../errors/errors.js';
import type { CheckModel, EntityModel } from '../metadata/model.js';
import { fragment } from '../sql/nodes.js';
import type { SqlNode } from '../sql/tree.js';
import { building } from './build-context.js';
import { filterNode } from './filter.js';
import { Place } from './place.js';

/** The condition of a `@Check`. */
export function checkCondition(entity: EntityModel, { condition }: CheckModel): SqlNode {
  if (typeof condition === 'string') return fragment([condition]);
  const place = new Place(entity);
  const node = building(() => filterNode(place, condition));
  if (place.joins.length > 0)
    throw new QueryError('A check sees one row alone. Of a related entity it can use only the key.');
  return node;
}
