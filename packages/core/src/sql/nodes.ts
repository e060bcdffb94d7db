import type { ColumnModel } from '../metadata/model.js';
import type { ColumnType, Stored } from '../types/column-type.js';
import { BASIC } from '../types/resolve-type.js';
import type {
  CallNode,
  ColumnNode,
  CompareNode,
  FragmentNode,
  OrderTerm,
  Select,
  Source,
  SqlNode,
  ValueNode,
} from './tree.js';

const type = BASIC.boolean;

export const TRUE: SqlNode = { kind: 'and', operands: [], type, nullable: false };
export const FALSE: SqlNode = { kind: 'or', operands: [], type, nullable: false };
export const ONE: SqlNode = { ...fragment(['1'], BASIC.integer, false), isTerm: true };
export const COUNT_ROWS: SqlNode = { kind: 'aggregate', name: 'count', args: [], type: BASIC.integer, nullable: false };

export function columnOf(source: Source, column: ColumnModel, nullable: boolean = column.nullable): ColumnNode {
  return { kind: 'column', source, column, type: column.type, nullable };
}

export function columnsOf(source: Source, columns: readonly ColumnModel[]): ColumnNode[] {
  return columns.map((column) => columnOf(source, column));
}

/** The column at `position` of a select that serves as `source`. `inner` is that column inside the select. */
export function outputOf(source: Source, position: number, inner: Pick<SqlNode, 'type' | 'nullable'>): SqlNode {
  return { kind: 'output', source, name: `c${position}`, type: inner.type, nullable: inner.nullable };
}

/** A function that is null only where an argument is, unless `more` says otherwise. */
export function call(
  name: CallNode['name'],
  args: readonly SqlNode[],
  resultType: ColumnType,
  more?: Partial<Pick<CallNode, 'detail' | 'nullable'>>,
): CallNode {
  return { kind: 'call', name, args, type: resultType, nullable: args.some((arg) => arg.nullable), ...more };
}

export function value(stored: Stored, valueType: ColumnType, standalone = false): ValueNode {
  return { kind: 'value', value: stored, type: valueType, nullable: stored === null, standalone };
}

export function nullOf(valueType: ColumnType): SqlNode {
  return call('typed', [value(null, valueType, true)], valueType);
}

export function onlyIf(condition: SqlNode, node: SqlNode): SqlNode {
  return { kind: 'case', conditions: [condition], results: [node], type: node.type, nullable: true };
}

export function fragment(parts: FragmentNode['parts'], resultType?: ColumnType, nullable = true): FragmentNode {
  return { kind: 'fragment', parts, type: resultType, nullable };
}

export function compare(left: SqlNode, operator: CompareNode['operator'], right: SqlNode): SqlNode {
  const nullable = operator !== 'is distinct from' && (left.nullable || right.nullable);
  return { kind: 'compare', operator, left, right, type, nullable };
}

export function allEqual(left: readonly SqlNode[], right: readonly SqlNode[]): SqlNode {
  return logic(
    'and',
    left.map((node, i) => compare(node, '=', right[i])),
  );
}

export function logic(kind: 'and' | 'or', nodes: readonly SqlNode[]): SqlNode {
  if (nodes.length === 0) return kind === 'and' ? TRUE : FALSE;
  if (nodes.length === 1) return nodes[0];
  const isNested = nodes.some((node) => node.kind === kind);
  const operands = isNested ? nodes.flatMap((node) => (node.kind === kind ? node.operands : node)) : nodes;
  if (operands.length === 0) return kind === 'and' ? TRUE : FALSE;
  return operands.length === 1
    ? operands[0]
    : { kind, operands, type, nullable: operands.some((node) => node.nullable) };
}

export function isNull(operand: SqlNode): SqlNode {
  return { kind: 'is null', operand, type, nullable: false };
}

/** The exact complement: true for each row that `node` does not keep, be it false or null there. */
export function negate(node: SqlNode): SqlNode {
  if (node.kind === 'is null') return { ...node, kind: 'is not null' };
  if (node.kind === 'compare' && node.operator === '=' && !node.right.nullable) {
    return compare(node.left, node.nullable ? 'is distinct from' : '<>', node.right);
  }
  return { kind: 'not', operand: node, type, nullable: false };
}

/** Whether the operands equal a row of the select. */
export function inSelect(operands: readonly SqlNode[], select: Select): SqlNode {
  const nullable = [...operands, ...select.columns].some((node) => node.nullable);
  return { kind: 'any', operator: '=', operands, select, type, nullable };
}

/** Whether the operands equal one of the rows, none of which holds a null. */
export function inList(operands: readonly SqlNode[], rows: readonly (readonly Stored[])[]): SqlNode {
  if (rows.length === 0) return FALSE;
  if (rows.length === 1)
    return allEqual(
      operands,
      operands.map((operand, i) => value(rows[0][i], operand.type ?? BASIC.text)),
    );
  const lists = operands.map((_, i) => rows.map((row) => row[i]));
  return { kind: 'in list', operands, lists, type, nullable: operands.some((node) => node.nullable) };
}

export function exists(select: Select): SqlNode {
  return { kind: 'exists', select, type, nullable: false };
}

export function ascending(node: SqlNode): OrderTerm {
  return { node, descending: false, nullsFirst: false };
}

/** A value spelt so that equal ones are identical, as DISTINCT, a set operation or a function needs it. */
export function normal(node: SqlNode): SqlNode {
  if (!node.type || (node.kind === 'call' && node.name === 'normal')) return node;
  const { kind, options } = node.type;
  if (options.storedAs !== undefined)
    return call('normal', [node], { ...node.type, options: { ...options, storedAs: undefined } });
  return kind === 'json' || kind === 'array' ? call('normal', [node], node.type) : node;
}
