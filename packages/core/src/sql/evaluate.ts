import type { ColumnModel } from '../metadata/model.js';
import type { Kind, Stored } from '../types/column-type.js';
import { childrenOf } from './inspect.js';
import type { CompareNode, FunctionName, SqlNode } from './tree.js';

/** Gives a node's value for a row. A cell that is no stored value, such as a key yet to be drawn, passes through. */
export type Evaluator = (row: readonly unknown[]) => unknown;

const TEXT_FUNCTIONS: Partial<Record<FunctionName, (text: string) => string>> = {
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  trim: (text) => text.replace(/^ +| +$/g, ''),
};

const ORDERED: ReadonlySet<Kind> = new Set(['integer', 'bigint', 'double', 'decimal', 'timestamp', 'date']);

/**
 * Evaluates the few forms that unique indexes are usually made of, so that a flush can order its writes by them.
 * Undefined for any other. No result of a query ever comes from here.
 */
export function evaluatorOf(node: SqlNode, generatedValue: (column: ColumnModel) => SqlNode): Evaluator | undefined {
  if (node.kind === 'column' && node.column.formula) return evaluatorOf(generatedValue(node.column), generatedValue);
  if (node.kind === 'column' && node.column.none !== undefined)
    return (row) => (row[node.column.index] === node.column.none ? null : row[node.column.index]);
  if (node.kind === 'column') return (row) => row[node.column.index];
  if (node.kind === 'value') return () => node.value;
  const operands = childrenOf(node).map((child) => evaluatorOf(child, generatedValue));
  const combine = combinerOf(node);
  if (!combine || operands.includes(undefined)) return undefined;
  return (row) => combine((operands as Evaluator[]).map((operand) => operand(row)));
}

/** Text is left out, since its order depends on a collation. */
function orderOf({ operator, left }: CompareNode): ((values: unknown[]) => boolean) | undefined {
  const kind = left.type?.kind;
  if (kind === undefined || !ORDERED.has(kind)) return undefined;
  return (values) => {
    if (values.some((value) => typeof value === 'object')) return false;
    const [a, b] = (kind === 'decimal' ? values.map(Number) : values) as number[];
    return a < b ? operator[0] === '<' : a > b ? operator[0] === '>' : operator.endsWith('=');
  };
}

function combinerOf(node: SqlNode): ((values: unknown[]) => unknown) | undefined {
  switch (node.kind) {
    case 'is null':
      return ([value]) => value === null;
    case 'is not null':
      return ([value]) => value !== null;
    case 'is true':
      return ([value]) => value === true;
    case 'not':
      return ([value]) => value !== true;
    case 'and':
      return (values) => values.every((value) => value === true);
    case 'or':
      return (values) => values.includes(true);
    case 'in list':
      return node.lists.length === 1 ? ([value]) => node.lists[0].includes(value as Stored) : undefined;
    case 'compare':
      if (node.operator === '=') return ([a, b]) => a !== null && a === b;
      if (node.operator === '<>') return ([a, b]) => a !== null && b !== null && a !== b;
      if (node.operator === 'is distinct from') return ([a, b]) => a !== b;
      return orderOf(node);
    case 'call': {
      if (node.name === 'typed' || node.name === 'normal' || node.name === 'store') return ([value]) => value;
      if (node.name === 'coalesce') return (values) => values.find((value) => value !== null) ?? null;
      if (node.name === 'concat') return (values) => (values.includes(null) ? null : values.join(''));
      const apply = TEXT_FUNCTIONS[node.name];
      return apply && (([value]) => (typeof value === 'string' ? apply(value) : value));
    }
    default:
      return undefined;
  }
}
