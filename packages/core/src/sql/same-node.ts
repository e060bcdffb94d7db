import type { SqlNode } from './tree.js';

/** Whether two nodes would be the same SQL, apart from the aliases inside their subqueries. */
export function isSameNode(a: SqlNode, b: SqlNode): boolean {
  return a.kind === b.kind && isSamePart(a, b, new Map());
}

type Part = Record<string, unknown>;

function isSamePart(a: unknown, b: unknown, twins: Map<unknown, unknown>): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const [one, other] = [a as Part, b as Part];
  const isReference = one.kind === 'column' || one.kind === 'output';
  // Sources are declared before the columns that use them.
  const keys = [...new Set(['from', 'source', 'joins', ...Object.keys(one), ...Object.keys(other)])];
  return keys.every((key) => {
    const [left, right] = [one[key], other[key]];
    if (key === 'nullable' || key === 'isRequired') return true;
    if (key === 'type') return (left as Part | undefined)?.kind === (right as Part | undefined)?.kind;
    if (key === 'column' || key === 'target' || key === 'table' || key === 'cte') return left === right;
    if (key === 'source' && isReference) return left === right || twins.get(left) === right;
    if (key === 'source' || key === 'from') twins.set(left, right);
    return isSamePart(left, right, twins);
  });
}
