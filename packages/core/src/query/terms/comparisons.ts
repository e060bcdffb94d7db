import { QueryError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import { compare, inList, inSelect, isNull, logic, negate } from '../../sql/nodes.js';
import type { QuantifiedNode, SqlNode } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import {
  checkComparable,
  checkOrdered,
  encodeOperand,
  jsonValue,
  nameOf,
  oneColumnOf,
  operandFor,
} from './operands.js';
import { Subquery, Term } from './term.js';

declare const COMPARED: unique symbol;

/** The right side of a comparison with every row of a subquery, made by `any` or `all`. */
export class Quantified<T> {
  /** For the compiler alone. No value has it. */
  declare readonly [COMPARED]: T;
  /** @internal */
  readonly kind: 'any' | 'all';
  /** @internal */
  readonly query: Subquery<T>;

  /** @internal */
  constructor(kind: 'any' | 'all', query: Subquery<T>) {
    if (!(query instanceof Subquery))
      throw new QueryError(`${kind}() takes a subquery, but got ${sortOf(query)}. For a list of values, use in().`);
    this.kind = kind;
    this.query = query;
  }
}

export function equals(left: SqlNode, other: unknown): SqlNode {
  if (other === null) return isNull(left);
  return other instanceof Quantified ? quantified(left, '=', other) : compare(left, '=', operandFor(left, other));
}

export function differs(left: SqlNode, other: unknown): SqlNode {
  // To differ from all is to equal none, and to differ from any is not to equal all.
  return negate(
    equals(
      left,
      other instanceof Quantified ? new Quantified(other.kind === 'all' ? 'any' : 'all', other.query) : other,
    ),
  );
}

export function ordered(given: SqlNode, operator: '<' | '<=' | '>' | '>=', other: unknown): SqlNode {
  const isText = typeof other === 'string' || Term.take(other)?.type?.kind === 'text';
  const left = checkOrdered(jsonValue(given, isText ? BASIC.text : BASIC.double));
  return other instanceof Quantified
    ? quantified(left, operator, other)
    : compare(left, operator, operandFor(left, other));
}

export function isAmong(left: SqlNode, values: unknown): SqlNode {
  if (values instanceof Subquery) return quantified(left, '=', new Quantified('any', values));
  const { type = BASIC.text } = left;
  const members = listOf(values, nameOf(left));
  const rows = members.filter((member) => member !== null).map((member) => [encodeOperand(type, member, left)]);
  const listed = inList([left], rows);
  return rows.length < members.length ? logic('or', [listed, isNull(left)]) : listed;
}

export function listOf(values: unknown, subject: string): unknown[] {
  if (Array.isArray(values) || values instanceof Set) return [...values];
  throw new QueryError(
    `The list for ${subject} is ${sortOf(values)}. Pass an array, a Set or a subquery, or use whereIf if it may be absent.`,
  );
}

function quantified(
  left: SqlNode,
  operator: QuantifiedNode['operator'],
  { kind, query }: Quantified<unknown>,
): SqlNode {
  const { select } = oneColumnOf(query);
  checkComparable(left, select.columns[0]);
  return { ...(inSelect([left], select) as QuantifiedNode), kind, operator };
}
