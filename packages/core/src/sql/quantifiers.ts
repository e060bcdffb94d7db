import type { ColumnType } from '../types/column-type.js';
import { compare, exists, isNull, logic, negate, normal, ONE, outputOf } from './nodes.js';
import type { QuantifiedNode, SqlNode } from './tree.js';

/**
 * ANY and ALL for an engine that lacks them. The left side stays outside every subquery, since it may be an aggregate.
 *
 *   a > any (q)   a > (select min(v) from q)
 *   a > all (q)   q is empty, or it has no null and a > (select max(v) from q)
 */
export function withoutQuantifier({ kind, operator, operands: [left], select }: QuantifiedNode): SqlNode {
  const from = { body: select };
  const member = outputOf(from, 0, select.columns[0]);
  const extreme = (name: 'min' | 'max'): SqlNode => {
    const argument = normal(member);
    const type = argument.type as ColumnType;
    return {
      kind: 'subquery',
      select: { columns: [{ kind: 'aggregate', name, args: [argument], type, nullable: true }], from },
      type,
      nullable: true,
    };
  };
  const test =
    operator === '='
      ? logic('and', [compare(left, '=', extreme('min')), compare(left, '=', extreme('max'))])
      : compare(left, operator, extreme(operator.startsWith('>') === (kind === 'all') ? 'max' : 'min'));
  // An empty subquery has null for its extreme, where ANY is false.
  if (kind === 'any') return { kind: 'is true', operand: test, type: test.type, nullable: false };
  const noNulls = member.nullable ? [negate(exists({ columns: [ONE], from, where: isNull(member) }))] : [];
  return logic('or', [negate(exists({ columns: [ONE], from })), logic('and', [...noNulls, test])]);
}
