import { QueryError } from '../../errors/errors.js';
import { unknownOptions } from '../../errors/wording.js';
import { holds, isAggregate, isWindow } from '../../sql/inspect.js';
import { normal, value } from '../../sql/nodes.js';
import type { AggregateName, SqlNode, Window } from '../../sql/tree.js';
import type { ColumnType } from '../../types/column-type.js';
import { BASIC } from '../../types/resolve-type.js';
import { groupingNodes } from '../rows/place.js';
import type { Grouping, Order } from '../rows/row-types.js';
import { combine, numberOf } from './arithmetic.js';
import { cast, commonNumber, typeOf } from './conversions.js';
import type { ConditionLike } from './expression.js';
import { checkCount, checkOrdered, conditionNode, nameOf } from './operands.js';
import { Ordering } from './ordering.js';

/** The rows that a window function sees from each row. */
export interface WindowOptions {
  readonly partitionBy?: Grouping;
  readonly orderBy?: Order;
}

export interface FrameOptions extends WindowOptions {
  /**
   * How many rows before and after the current one count; either may be `Infinity`. Without it, an
   * ordered window runs from the first row to the last one that ties with the current one.
   */
  readonly rows?: { readonly before: number; readonly after: number };
}

export interface AggregateOptions {
  /** Only the rows that pass this condition count. */
  readonly filter?: ConditionLike;
  /** Each value counts once. */
  readonly distinct?: boolean;
  /** Computes it over a window for each row, in place of grouping the rows. */
  readonly over?: FrameOptions;
}

export interface SpreadOptions extends AggregateOptions {
  /** Treats the rows as the whole population. By default they are a sample. */
  readonly population?: boolean;
}

export interface ShiftOptions extends WindowOptions {
  /** How many rows away. 1 unless given. */
  readonly offset?: number;
}

export function countOf(node: SqlNode | undefined, options: AggregateOptions): SqlNode {
  if (!node && options.distinct)
    throw new QueryError('Only values can be distinct. Count an expression, as in b.year.count({ distinct: true }).');
  return {
    ...aggregate('count', node ? [options.distinct ? normal(node) : node] : [], BASIC.integer, options),
    nullable: false,
  };
}

export function sumOf(given: SqlNode, options: AggregateOptions): SqlNode {
  const node = numberOf(given);
  return aggregate('sum', [node], commonNumber([node]), options);
}

/** A quotient, so that it is exact for decimals and rounded alike on every engine. */
export function averageOf(given: SqlNode, options: AggregateOptions): SqlNode {
  const node = numberOf(given);
  const sum =
    typeOf(node).kind === 'bigint' ? cast(sumOf(cast(node, 'decimal'), options), 'double') : sumOf(node, options);
  return combine('divide', sum, countOf(node, options));
}

export function extremeOf(name: 'min' | 'max', given: SqlNode, options: AggregateOptions): SqlNode {
  const node = normal(checkOrdered(given));
  if (typeOf(node).kind === 'bytes')
    throw new QueryError(`${nameOf(node)} holds bytes, which have no ${name}. Order by it and take the first row.`);
  return aggregate(name, [node], typeOf(node), options);
}

export function spreadOf(name: 'stddev' | 'var', node: SqlNode, { population, ...options }: SpreadOptions): SqlNode {
  return aggregate(`${name}_${population ? 'pop' : 'samp'}`, [cast(numberOf(node), 'double')], BASIC.double, options);
}

export function shifted(name: 'lag' | 'lead', node: SqlNode, { offset = 1, ...over }: ShiftOptions): SqlNode {
  return aggregate(name, [node, value(checkCount('offset', offset), BASIC.integer, true)], typeOf(node), { over });
}

export function numbering(name: 'row_number' | 'rank' | 'dense_rank', over: WindowOptions): SqlNode {
  return { ...aggregate(name, [], BASIC.integer, { over }), nullable: false };
}

function aggregate(name: AggregateName, args: SqlNode[], type: ColumnType, options: AggregateOptions): SqlNode {
  const { distinct = false, over } = checked(options, ['filter', 'distinct', 'over']);
  if (distinct && over) throw new QueryError('A window function cannot be distinct. Group in a subquery first.');
  if (args.some((arg) => holds(arg, (node) => isWindow(node) || (!over && isAggregate(node))))) {
    throw new QueryError(
      'An aggregate cannot hold another, nor a window function. Compute the inner one in a subquery, with from(query).',
    );
  }
  const filter = 'filter' in options ? conditionNode(options.filter) : undefined;
  return { kind: 'aggregate', name, args, distinct, filter, window: over && windowOf(over), type, nullable: true };
}

function windowOf(options: FrameOptions): Window {
  const { partitionBy = [], orderBy = [], rows } = checked(options, ['partitionBy', 'orderBy', 'rows']);
  const bound = (count: number): number => (count === Number.POSITIVE_INFINITY ? count : checkCount('rows', count));
  return {
    partitionBy: groupingNodes(partitionBy),
    orderBy: Ordering.terms(orderBy),
    frame: rows && [bound(rows.before), bound(rows.after)],
  };
}

function checked<O extends object>(options: O, known: readonly string[]): O {
  const [problem] =
    typeof options === 'object'
      ? unknownOptions(options, known)
      : [`Expected options, with any of: ${known.join(', ')}.`];
  if (problem) throw new QueryError(problem);
  return options;
}
