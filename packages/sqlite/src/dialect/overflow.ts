import type { CallNode, SqlNode } from 'tenon-orm/driver';

// Where whole numbers outgrow 64 bits, SQLite goes on with a rounded double. PostgreSQL fails, and so must this.

/** Just short of 63, since the estimate is itself rounded. */
const SAFE_BITS = 62.9;

/** Leaves arithmetic that cannot overflow as plain SQL, which is faster, and which other programs can run. */
export function guardOverflow(sql: string, node: CallNode): string {
  return node.type.kind === 'double' || bitsOf(node) < SAFE_BITS ? sql : `tenon_whole(${sql})`;
}

/** The magnitude of the node's value is at most 2 to this power. */
function bitsOf(node: SqlNode): number {
  if (node.kind === 'value') return Math.log2(Math.abs(Number(node.value)) + 1);
  if (node.kind === 'fragment' && node.parts.length === 1 && node.parts[0] === '1') return 0;
  if (node.kind === 'column' && node.type?.kind === 'integer') return (node.type.options.bits ?? 32) - 1;
  if (node.kind === 'aggregate' && node.name === 'count') return 48;
  if (node.kind !== 'call') return 63;
  if (node.name === 'length' || node.name === 'position' || node.name === 'date part') return 31;
  if (node.name === 'plus' || node.name === 'minus')
    return Math.log2(2 ** bitsOf(node.args[0]) + 2 ** bitsOf(node.args[1]));
  return node.name === 'times' ? bitsOf(node.args[0]) + bitsOf(node.args[1]) : 63;
}
