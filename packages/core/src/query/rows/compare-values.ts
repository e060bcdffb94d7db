import { QueryError } from '../../errors/errors.js';
import { sortOf, suggest } from '../../errors/wording.js';
import { valuesInside } from '../../instances/fields.js';
import type { EmbeddedModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { compare, isNull, logic, negate, value } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { leavesOf, type Shape, shapeOfDerived } from '../shape.js';
import { listOf } from '../terms/comparisons.js';
import { Expression } from '../terms/expression.js';
import { encodeOperand } from '../terms/operands.js';
import { Term } from '../terms/term.js';
import { placeOf } from './place.js';

/** A value object inside a callback: a node for each of its columns. */
export interface ValueNodes {
  readonly embedded: EmbeddedModel;
  readonly nodes: readonly SqlNode[];
}

const COMPARISONS: Record<string, (own: ValueNodes, operand: unknown) => SqlNode> = {
  eq: equalsValue,
  ne: (own, other) => negate(equalsValue(own, other)),
  in: isAmong,
  notIn: (own, others) => negate(isAmong(own, others)),
  isNull: (own) => equalsValue(own, null),
  isNotNull: (own) => negate(equalsValue(own, null)),
};

/** The columns of a row that stands for a value object, in a table or in a subquery. */
export function valueNodesOf(row: unknown): ValueNodes | undefined {
  const shape: Shape | undefined = shapeOfDerived(row);
  if (shape?.kind !== 'object' || !shape.embedded) return undefined;
  return { embedded: shape.embedded, nodes: leavesOf({ ...shape, presence: undefined }) };
}

/** The prototype of such a row. It offers the comparisons of the whole, unless a member has the same name. */
export function comparisonsOf(embedded: EmbeddedModel): object {
  return new Proxy(Object.create(null), {
    get(_, name, row: object): unknown {
      if (typeof name === 'symbol') return undefined;
      if (!Object.hasOwn(COMPARISONS, name)) throw unknownMember(embedded, name);
      return (operand: unknown) => new Expression(COMPARISONS[name](valueNodesOf(row) as ValueNodes, operand));
    },
  });
}

export function unknownMember(embedded: EmbeddedModel, name: string): QueryError {
  return new QueryError(
    `${subjectOf(embedded)} has no mapped property ${JSON.stringify(name.slice(0, 100))}. ${suggest(name, embedded.members.keys())}`,
  );
}

/** Whether a value object equals an instance in every column, or the columns of another in the same query. */
export function equalsValue({ embedded, nodes }: ValueNodes, other: unknown): SqlNode {
  const theirs = valueNodesOf(other);
  if (theirs?.embedded.class === embedded.class)
    return logic(
      'and',
      nodes.map((node, i) => negate(compare(node, 'is distinct from', theirs.nodes[i]))),
    );
  if (typeof other !== 'object' || other instanceof Term || shapeOfDerived(other) || placeOf(other))
    throw new QueryError(
      `${subjectOf(embedded)} compares with an instance of ${embedded.class.name}, but got ${sortOf(other)}.`,
    );
  return logic(
    'and',
    valuesInside(embedded, other).map(([field, given], i) =>
      given === null
        ? isNull(nodes[i])
        : compare(nodes[i], '=', value(encodeOperand(field.type, given, labelOf(field)), field.type)),
    ),
  );
}

function isAmong(own: ValueNodes, others: unknown): SqlNode {
  return logic(
    'or',
    listOf(others, subjectOf(own.embedded)).map((other) => equalsValue(own, other)),
  );
}

function subjectOf({ columns, property }: EmbeddedModel): string {
  return `${columns[0].entity?.name}.${property}`;
}
