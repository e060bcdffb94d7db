import type { ColumnModel, EntityModel } from '../../metadata/model.js';
import { call, compare, logic, ONE, value } from '../../sql/nodes.js';
import type { SqlNode, TableSource } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { isOfClass } from './table-source.js';

/**
 * The discriminator of a hierarchy that stores none: the value of the last class whose table has the row.
 * It is null where the tables of two siblings both have it.
 */
export function impliedClass(source: TableSource, { type }: ColumnModel): SqlNode {
  const classes = (source.table.entity as EntityModel).family.toReversed();
  const typed = (given: EntityModel['discriminatorValue']): SqlNode =>
    call('typed', [value(given ?? null, type, true)], type);
  const results = classes.map(({ discriminatorValue }) => typed(discriminatorValue));
  if (classes.length === 1) return results[0];

  const conditions = classes.slice(0, -1).map((entity) => isOfClass(source, entity));
  const clashes = classes
    .map((base) => classes.filter((entity) => entity.base === base))
    .filter((siblings) => siblings.length > 1)
    .map((siblings) => compare(countOf(siblings.map((entity) => isOfClass(source, entity))), '>', ONE));
  if (clashes.length > 0) {
    conditions.unshift(logic('or', clashes));
    results.unshift(typed(undefined));
  }
  return { kind: 'case', conditions, results, type, nullable: true };
}

function countOf(conditions: readonly SqlNode[]): SqlNode {
  const results = [ONE, value(0, BASIC.integer, true)];
  return conditions
    .map((one): SqlNode => ({ kind: 'case', conditions: [one], results, type: BASIC.integer, nullable: false }))
    .reduce((sum, next) => call('plus', [sum, next], BASIC.integer));
}
