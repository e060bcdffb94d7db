import { type ColumnModel, labelOf } from '../../metadata/model.js';
import type { SqlNode } from '../../sql/tree.js';
import { checkRowwise } from '../build/grouping.js';
import { asColumnValue, constantOf, nodeOf } from '../terms/operands.js';

/** The value of a formula or a generated column, in the form that a column of its type has. */
export function formulaNode(column: ColumnModel, row: object): SqlNode {
  const given = column.formula?.(row as never);
  const node = checkRowwise(nodeOf(given) ?? constantOf(given, labelOf(column), column.type), 'a formula');
  return { ...asColumnValue(column, node), target: undefined } as SqlNode;
}
