import { QueryError } from '../errors/errors.js';
import { messageOf, sortOf } from '../errors/wording.js';
import { compare, value } from '../sql/nodes.js';
import type { SqlNode } from '../sql/tree.js';
import type { ColumnType, Kind, Stored } from '../types/column-type.js';
import { BASIC } from '../types/resolve-type.js';
import { markUsed } from './build-context.js';

/** A piece of SQL that a callback can hold. No JSON can produce one, so no request body can. */
export abstract class Term {
  readonly #node: SqlNode;

  constructor(node: SqlNode) {
    this.#node = node;
  }

  /** @internal The node of a term, which now counts as used. Undefined for any other value. */
  static take(term: unknown): SqlNode | undefined {
    if (typeof term !== 'object' || term === null || !(#node in term)) return undefined;
    markUsed(term);
    return term.#node;
  }

  /** @internal Catches `b.year > 2000`, and a term inside an ordinary template string. */
  [Symbol.toPrimitive](): never {
    throw new QueryError(
      'A query expression has no value in JavaScript. Use its methods, such as .gt(x), or put it in sql`…`.',
    );
  }
}

const NUMERIC: ReadonlySet<Kind> = new Set(['integer', 'bigint', 'double', 'decimal']);

export function nameOf(node: SqlNode): string {
  return node.kind === 'column' ? `${node.column.table.label}.${node.column.label}` : 'an expression';
}

/** Encodes a value from a filter, with `subject` named in any complaint. */
export function encodeOperand(type: ColumnType, operand: unknown, subject: string): Stored {
  if (operand === undefined || operand === null) {
    const fix =
      operand === null ? 'Use isNull() to find missing values.' : 'Use whereIf for a filter that may be absent.';
    throw new QueryError(`The value for ${subject} is ${operand}. ${fix}`);
  }
  try {
    return type.encode(operand);
  } catch (error) {
    throw new QueryError(`The value for ${subject} is wrong. ${messageOf(error)}`);
  }
}

/** The other side of a comparison with `left`: a value of its type, or a term that suits it. */
export function operandFor(left: SqlNode, operand: unknown): SqlNode {
  const { type = BASIC.text } = left;
  const node = Term.take(operand);
  if (!node) return value(encodeOperand(type, operand, nameOf(left)), type);
  const other = node.type?.kind ?? type.kind;
  if (other === type.kind || (NUMERIC.has(other) && NUMERIC.has(type.kind))) return node;
  throw new QueryError(
    `Cannot compare ${nameOf(left)}, of type '${type.kind}', with ${nameOf(node)}, of type '${other}'.`,
  );
}

export function conditionNode(condition: unknown): SqlNode {
  const node = Term.take(condition);
  if (node && (node.type?.kind ?? 'boolean') === 'boolean') {
    // Compared, so that the dialect reads the column as it spells booleans.
    return node.kind === 'column' ? compare(node, '=', value(true, node.column.type)) : node;
  }
  const fix =
    condition === undefined
      ? 'Return it from the callback, and use whereIf for one that may be absent.'
      : 'Write one such as b.year.eq(2000), and join several with and(…) or or(…).';
  throw new QueryError(`Expected a condition, but got ${node ? nameOf(node) : sortOf(condition)}. ${fix}`);
}

/** Refuses to order values that the engines would order differently. */
export function checkOrdered(node: SqlNode): SqlNode {
  const kind = node.type?.kind;
  if (kind !== 'json' && kind !== 'array') return node;
  throw new QueryError(`The values of ${nameOf(node)} have no order, since their type is '${kind}'.`);
}
