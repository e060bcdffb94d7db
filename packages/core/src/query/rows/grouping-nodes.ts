import { QueryError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import type { SqlNode } from '../../sql/tree.js';
import { leavesOf, shapeOfDerived } from '../shape.js';
import { nodeOf } from '../terms/operands.js';
import { placeOf } from './place.js';

/** The nodes of a GROUP BY or a PARTITION BY. A whole row stands for its key. */
export function groupingNodes(given: unknown): SqlNode[] {
  return (Array.isArray(given) ? given : [given]).flatMap((item) => {
    const place = placeOf(item);
    const derived = shapeOfDerived(item);
    if (derived) return leavesOf(derived);
    const nodes = place
      ? place.outputs || place.entity.table.key.length === 0
        ? place.columns(place.entity.table.columns)
        : place.key()
      : nodeOf(item);
    if (nodes) return nodes;
    throw new QueryError(`Cannot group by ${sortOf(item)}. Give an expression, a row, or an array of them.`);
  });
}
