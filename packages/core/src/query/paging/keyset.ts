import { compare, FALSE, isNull, logic, negate } from '../../sql/nodes.js';
import type { OrderTerm, SqlNode } from '../../sql/tree.js';

/** Some of the rows after a cursor, which an index on the order can find in one sweep. */
export interface Stretch {
  readonly where: SqlNode;
  readonly orderBy: readonly OrderTerm[];
}

/**
 * The rows after `values`, in order. Nulls in the first term are a stretch of their own, since an OR would
 * defeat its index.
 */
export function stretchesAfter(terms: readonly OrderTerm[], values: readonly unknown[]): Stretch[] {
  const [first, ...rest] = terms;
  const present = [{ ...first, node: { ...first.node, nullable: false } }, ...rest];
  const nulls = (where: SqlNode): Stretch => ({ where: logic('and', [isNull(first.node), where]), orderBy: terms });
  if (values[0] === null) {
    const others = first.nullsFirst ? [{ where: negate(isNull(first.node)), orderBy: present }] : [];
    return [nulls(rowsAfter(rest, values.slice(1))), ...others];
  }
  const after = rowsAfter(present, values);
  const bound = compare(first.node, first.descending ? '<=' : '>=', echo(first, values[0]));
  const others = first.node.nullable && !first.nullsFirst ? [nulls(logic('and', []))] : [];
  return [{ where: after.kind === 'compare' ? after : logic('and', [bound, after]), orderBy: present }, ...others];
}

// (a, b) > (?, ?) where the terms allow it, and otherwise a > ? or (a = ? and …)
function rowsAfter(terms: readonly OrderTerm[], values: readonly unknown[]): SqlNode {
  if (terms.length === 0) return FALSE;
  const [first, ...rest] = terms;
  const { node, descending, nullsFirst } = first;
  const beyond = descending ? '<' : '>';
  if (terms.every((term) => !term.node.nullable && term.descending === descending)) {
    return compare(tuple(terms.map((term) => term.node)), beyond, tuple(terms.map((term, i) => echo(term, values[i]))));
  }
  const tied = (equal: SqlNode): SqlNode => logic('and', [equal, rowsAfter(rest, values.slice(1))]);
  if (values[0] === null) return logic('or', [nullsFirst ? negate(isNull(node)) : FALSE, tied(isNull(node))]);
  const given = echo(first, values[0]);
  return logic('or', [
    compare(node, beyond, given),
    node.nullable && !nullsFirst ? isNull(node) : FALSE,
    tied(compare(node, '=', given)),
  ]);
}

function echo({ node }: OrderTerm, raw: unknown): SqlNode {
  return { kind: 'echo', raw, type: node.type, nullable: false };
}

function tuple(operands: readonly SqlNode[]): SqlNode {
  return operands.length === 1 ? operands[0] : { kind: 'tuple', operands, type: undefined, nullable: false };
}
