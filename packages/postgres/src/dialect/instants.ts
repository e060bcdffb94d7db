import { type ColumnModel, quote, quoteTable, type SqlNode } from 'tenon-orm/driver';

// A timestamp column may have a time zone or none, and the mapping does not say which. Left alone, the server
// would read one that has none in the connection's zone.

/** The wall clock in UTC. The distance from the epoch is right for a column with a time zone or without. */
export function utcClock(sql: string): string {
  return `(timestamp 'epoch' + (${sql} - 'epoch'))`;
}

export function instant(sql: string): string {
  return `(${utcClock(sql)} at time zone 'UTC')`;
}

/** Whether one of two timestamps might have a zone and the other none. A parameter takes the type that it meets. */
export function mayDifferInZone(a: SqlNode, b: SqlNode): boolean {
  const adapts = ({ kind }: SqlNode): boolean => kind === 'value' || kind === 'echo' || kind === 'fragment';
  return !adapts(a) && !adapts(b) && originOf(a) !== originOf(b);
}

/** The same instant in the column's own type. The subquery never runs, and only lends that type. */
export function forColumn(sql: string, node: SqlNode, column: ColumnModel): string {
  const isNull = node.kind === 'call' && node.name === 'typed' && node.nullable;
  if (node.kind === 'fragment' || node.kind === 'value' || isNull || originOf(node) === column) return sql;
  const epoch = `coalesce((select ${quote(column.name)} from ${quoteTable(column.table)} limit 0), 'epoch')`;
  // Hours and seconds, since the length of a day depends on the connection's zone.
  const since = `(${instant(sql)} - 'epoch')`;
  const exact = `extract(day from d) * interval '24 hours' + (d - date_trunc('day', d))`;
  return `(${epoch} + (select ${exact} from (select ${since} as d) as since))`;
}

/** The column whose type the node has, or else the node itself. */
function originOf(node: SqlNode): object {
  if (node.kind === 'column') return node.column;
  if (node.kind === 'aggregate') return originOf(node.args[0]);
  if (node.kind === 'subquery' || node.kind === 'single') return originOf(node.select.columns[0]);
  if (node.kind === 'call' && node.name === 'normal') return originOf(node.args[0]);
  if (node.kind !== 'output' || !('body' in node.source) || 'operator' in node.source.body) return node;
  return originOf(node.source.body.columns[Number(node.name.slice(1))]);
}
