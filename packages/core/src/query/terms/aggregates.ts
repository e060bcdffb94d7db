import { QueryError } from '../../errors/errors.js';
import { childrenOf, holds, isAggregate, isWindow } from '../../sql/inspect.js';
import { normal, value } from '../../sql/nodes.js';
import type { AggregateName, SqlNode, Window } from '../../sql/tree.js';
import type { ColumnType } from '../../types/column-type.js';
import { BASIC } from '../../types/resolve-type.js';
import { groupingNodes } from '../rows/grouping-nodes.js';
import type { Grouping, Order } from '../rows/row-types.js';
import { combine, numberOf } from './arithmetic.js';
import { cast, commonNumber, typeOf } from './conversions.js';
import type { ConditionLike } from './expression.js';
import { checkCount, checkOrdered, conditionNode, nameOf } from './operands.js';
import { checkFlag, checkOptions } from './options.js';
import { Ordering } from './ordering.js';

/** The rows that a window function sees from each row. */
export interface WindowOptions {
  /** Only rows that agree in these share a window. Unless given, all rows do. */
  readonly partitionBy?: Grouping;
  /** The order within the window. It does not sort the query's results. */
  readonly orderBy?: Order;
}

/** The window of an aggregate, which can be narrowed to the rows around each row. */
export interface FrameOptions extends WindowOptions {
  /**
   * How many rows before and after the current one count; either may be `Infinity`. Without it, an
   * ordered window runs from the first row to the last one that ties with the current one.
   */
  readonly rows?: { readonly before: number; readonly after: number };
}

/** Which rows an aggregate such as `count` or `sum` takes. Unless given, all those of the group. */
export interface AggregateOptions {
  /** Only the rows that pass this condition count. */
  readonly filter?: ConditionLike;
  /** Each value counts once. */
  readonly distinct?: boolean;
  /** Computes it over a window for each row, in place of grouping the rows. */
  readonly over?: FrameOptions;
}

/** What `stddev` and `variance` take. */
export interface SpreadOptions extends AggregateOptions {
  /** Treats the rows as the whole population. By default they are a sample. */
  readonly population?: boolean;
}

/** The window of `lag` and `lead`, and how far they look. */
export interface ShiftOptions extends WindowOptions {
  /** How many rows away. 1 unless given. */
  readonly offset?: number;
}

const AGGREGATE_OPTIONS = ['filter', 'distinct', 'over'];

export function countOf(node: SqlNode | undefined, options: AggregateOptions): SqlNode {
  if (checkOptions(options, AGGREGATE_OPTIONS).distinct && !node)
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

export function spreadOf(name: 'stddev' | 'var', node: SqlNode, given: SpreadOptions): SqlNode {
  const { population, ...options } = checkOptions(given, [...AGGREGATE_OPTIONS, 'population']);
  return aggregate(
    `${name}_${checkFlag('population', population) ? 'pop' : 'samp'}`,
    [cast(numberOf(node), 'double')],
    BASIC.double,
    options,
  );
}

export function shifted(name: 'lag' | 'lead', node: SqlNode, window: ShiftOptions): SqlNode {
  const { offset = 1, ...over } = checkOptions(window, ['partitionBy', 'orderBy', 'offset']);
  // PostgreSQL takes 32 bits here.
  const distance = value(Math.min(checkCount('offset', offset), 2 ** 31 - 1), BASIC.integer, true);
  return aggregate(name, [node, distance], typeOf(node), { over });
}

export function numbering(name: 'row_number' | 'rank' | 'dense_rank', window: WindowOptions): SqlNode {
  const over = checkOptions(window, ['partitionBy', 'orderBy']);
  return { ...aggregate(name, [], BASIC.integer, { over }), nullable: false };
}

function aggregate(name: AggregateName, args: SqlNode[], type: ColumnType, options: AggregateOptions): SqlNode {
  const { over } = checkOptions(options, AGGREGATE_OPTIONS);
  const distinct = checkFlag('distinct', options.distinct);
  if (distinct && over) throw new QueryError('A window function cannot be distinct. Group in a subquery first.');
  const filter = 'filter' in options ? conditionNode(options.filter) : undefined;
  const window = over === undefined ? undefined : windowOf(over);
  const result: SqlNode = { kind: 'aggregate', name, args, distinct, filter, window, type, nullable: true };
  if (childrenOf(result).some((part) => holds(part, (node) => isWindow(node) || (!window && isAggregate(node))))) {
    throw new QueryError(
      'An aggregate cannot hold another, nor a window function. Compute the inner one in a subquery, with from(query).',
    );
  }
  return result;
}

function windowOf(options: FrameOptions): Window {
  const { partitionBy = [], orderBy = [], rows } = checkOptions(options, ['partitionBy', 'orderBy', 'rows']);
  if (rows !== undefined) checkOptions(rows, ['before', 'after']);
  const bound = (count: number): number => (count === Number.POSITIVE_INFINITY ? count : checkCount('rows', count));
  return {
    partitionBy: groupingNodes(partitionBy),
    orderBy: Ordering.terms(orderBy),
    frame: rows && [bound(rows.before), bound(rows.after)],
  };
}
