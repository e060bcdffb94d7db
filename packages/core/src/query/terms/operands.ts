import { QueryError } from '../../errors/errors.js';
import { messageOf, sortOf } from '../../errors/wording.js';
import type { ColumnModel } from '../../metadata/model.js';
import { labelOf } from '../../metadata/model.js';
import { call, compare, normal, value } from '../../sql/nodes.js';
import type { Select, SqlNode } from '../../sql/tree.js';
import type { ColumnType, Kind, Stored } from '../../types/column-type.js';
import { BASIC } from '../../types/resolve-type.js';
import { Subquery, Term } from './term.js';

const NUMERIC: ReadonlySet<Kind | undefined> = new Set(['integer', 'bigint', 'double', 'decimal']);
const CONDITIONS: ReadonlySet<SqlNode['kind']> = new Set(['compare', 'and', 'or', 'in list', 'any', 'all', 'match']);

export function isNumeric(type: ColumnType | undefined): boolean {
  return NUMERIC.has(type?.kind);
}

export function nameOf(node: SqlNode | string): string {
  if (typeof node === 'string') return node;
  return node.kind === 'column' ? labelOf(node.column) : 'an expression';
}

/** The node of an expression, a fragment or a subquery that is used as a value. Undefined for a plain value. */
export function nodeOf(operand: unknown): SqlNode | undefined {
  const node = Term.take(operand);
  // Second, since for a term `instanceof` has to ask the proxy at the end of its prototypes, which is slow.
  if (!node) return operand instanceof Subquery ? scalarOf(operand) : undefined;
  // As a value, a condition is true or false, just as it is in a filter.
  return node.nullable && CONDITIONS.has(node.kind)
    ? { kind: 'is true', operand: node, type: BASIC.boolean, nullable: false }
    : node;
}

export function scalarOf(query: Subquery): SqlNode {
  const { select, hasOneRowAtMost } = oneColumnOf(query);
  return { kind: hasOneRowAtMost ? 'subquery' : 'single', select, type: select.columns[0].type, nullable: true };
}

export function oneColumnOf(query: Subquery): { select: Select; hasOneRowAtMost: boolean } {
  const built = query.asSubquery();
  if (built.identifying && !built.entityClass) return built;
  throw new QueryError('This subquery has to give one value for each row. End it with .select((x) => x.property).');
}

/** Encodes a value from a query, with `subject` named in any complaint. */
export function encodeOperand(type: ColumnType, operand: unknown, subject: string | SqlNode): Stored {
  if (operand === undefined || operand === null) {
    const fix =
      operand === null ? 'Use isNull() to find missing values.' : 'Use whereIf for a filter that may be absent.';
    throw new QueryError(`The value for ${nameOf(subject)} is ${operand}. ${fix}`);
  }
  if (operand instanceof Promise) throw promised(operand);
  try {
    return type.encode(operand);
  } catch (error) {
    throw new QueryError(`The value for ${nameOf(subject)} is wrong. ${messageOf(error)}`);
  }
}

function promised(promise: Promise<unknown>): QueryError {
  // The error below is the one to report.
  promise.catch(() => {});
  return new QueryError(
    'A query got a promise. Its callbacks cannot await: for a subquery, use exists(query) or query.scalar() in place of a terminal call.',
  );
}

/** The type of a value that has no column to take one from. */
export function typeOfValue(given: unknown): ColumnType | undefined {
  if (typeof given === 'string') return BASIC.text;
  if (typeof given === 'number') return Number.isSafeInteger(given) ? BASIC.integer : BASIC.double;
  if (typeof given === 'bigint') return BASIC.bigint;
  if (typeof given === 'boolean') return BASIC.boolean;
  if (given instanceof Date) return BASIC.timestamp;
  return given instanceof Uint8Array ? BASIC.bytes : undefined;
}

/** A value with no column beside it. */
export function constantOf(
  given: unknown,
  subject: string,
  type: ColumnType | undefined = given === null ? BASIC.text : typeOfValue(given),
): SqlNode {
  if (given instanceof Promise) throw promised(given);
  if (!type)
    throw new QueryError(
      `The value for ${subject} is ${sortOf(given)}. Use an expression, a string, number, bigint, boolean, Date or null.`,
    );
  return call('typed', [value(given === null ? null : encodeOperand(type, given, subject), type, true)], type);
}

/** The other side of a comparison with `left`: a value of its type, or a term that suits it. */
export function operandFor(left: SqlNode, operand: unknown): SqlNode {
  const { type = BASIC.text } = left;
  const node = nodeOf(operand);
  if (!node) return value(encodeOperand(type, operand, left), type);
  checkComparable(left, node);
  // As a plain value it takes the type of what it meets, which may be a native enum or have no time zone.
  const isAdaptable = left.type !== undefined && (type.kind === 'timestamp' || type.kind === 'text');
  const constant = isAdaptable && node.kind === 'call' && node.name === 'typed' ? node.args[0] : undefined;
  const fits = constant?.kind === 'value' && (type.members?.includes(constant.value as string) ?? true);
  return fits ? value(constant.value, type) : node;
}

export function checkComparable(left: SqlNode, right: SqlNode): SqlNode {
  if (
    !left.type ||
    !right.type ||
    left.type.kind === right.type.kind ||
    (isNumeric(left.type) && isNumeric(right.type))
  )
    return right;
  throw new QueryError(
    `Cannot compare ${nameOf(left)}, of type '${left.type.kind}', with ${nameOf(right)}, of type '${right.type.kind}'. Cast one of them.`,
  );
}

export function conditionNode(condition: unknown): SqlNode {
  const taken = Term.take(condition);
  const node = taken && isJsonPath(taken) ? jsonValue(taken, BASIC.boolean) : taken;
  if (node && (node.type?.kind ?? 'boolean') === 'boolean') {
    // Compared, so that the dialect reads the column as it spells booleans.
    return node.kind === 'column' || node.kind === 'output' || node.type?.options.storedAs !== undefined
      ? compare(node, '=', value(true, node.type ?? BASIC.boolean))
      : node;
  }
  if (condition instanceof Promise) throw promised(condition);
  const fix =
    condition === undefined
      ? 'Return it from the callback, and use whereIf for one that may be absent.'
      : 'Write one such as b.year.eq(2000), and join several with and(…) or or(…).';
  throw new QueryError(`Expected a condition, but got ${node ? nameOf(node) : sortOf(condition)}. ${fix}`);
}

/** Refuses to order values that the engines would order differently. */
export function checkOrdered(node: SqlNode): SqlNode {
  if (isOrdered(node)) return node;
  const fix = isJsonPath(node) ? " Say what the path holds, with .cast('text') or .cast('double')." : '';
  throw new QueryError(`The values of ${nameOf(node)} have no order, since their type is '${node.type?.kind}'.${fix}`);
}

export function isOrdered({ type, kind }: SqlNode): boolean {
  return kind !== 'list' && type?.kind !== 'json' && type?.kind !== 'array';
}

function isJsonPath(node: SqlNode): boolean {
  return node.kind === 'call' && node.name === 'json path';
}

/** Reads a JSON path as the type that its use calls for. Any other node stays as it is. */
export function jsonValue(node: SqlNode, type: ColumnType): SqlNode {
  return isJsonPath(node) ? call('json value', [node], type, { nullable: true }) : node;
}

export function checkCount(subject: string, count: unknown, least = 0): number {
  if (Number.isSafeInteger(count) && (count as number) >= least) return count as number;
  throw new QueryError(
    `${subject} takes a whole number, ${least} or more. Convert and check a value from a request first.`,
  );
}

/** A computed value, as a column must hold it. */
export function asColumnValue(column: ColumnModel, node: SqlNode): SqlNode {
  const { kind } = column.type;
  const from = node.type?.kind ?? kind;
  const losesNothing =
    isNumeric(column.type) && (from === 'integer' || from === 'bigint' || (kind === 'double' && from === 'decimal'));
  if (from === kind || losesNothing) return { ...call('store', [normal(node)], column.type), target: column };
  throw new QueryError(
    `${labelOf(column)} has the type '${kind}', and ${nameOf(node)} has '${from}'. Use .cast('${kind}').`,
  );
}
