import { badOptions } from '../../errors/bad-options.js';
import { QueryError } from '../../errors/errors.js';
import { holds, isWindow } from '../../sql/inspect.js';
import type { Lock } from '../../sql/tree.js';
import type { LockOptions } from '../clauses.js';
import { type IncludeTree, NOTHING_INCLUDED, resolveIncludes } from '../include.js';
import type { QueryRunner } from '../runner.js';
import { type Clause, type QuerySpec, type RunSpec, subjectOf } from '../spec.js';
import { checkCount } from '../terms/operands.js';
import type { Visibility } from '../visibility.js';
import { building } from './build-context.js';
import { type BuiltSelect, buildSelect } from './build-select.js';
import { yieldsOtherTable } from './other-table.js';
import { leaveOutLazy } from './projection.js';

/** How a statement is to be run. */
export interface RunOptions {
  readonly needsTransaction: boolean;
  readonly timeoutMs: number | undefined;
  readonly signals: readonly AbortSignal[] | undefined;
}

/** An outermost query, ready to run. */
export interface BuiltQuery extends RunOptions {
  readonly built: BuiltSelect;
  readonly include: IncludeTree;
  /** What its includes see. */
  readonly visibility: Visibility;
  readonly isTracked: boolean;
  /** Keys then say nothing about which rows are the same. */
  readonly isFromOtherTable: boolean;
}

export function buildQuery(
  { model, visibility: own }: Pick<QueryRunner, 'model' | 'visibility'>,
  spec: QuerySpec,
  extraProjection?: Clause,
): BuiltQuery {
  return building(model, own, (build) => {
    const { run } = spec;
    const built = buildSelect(spec, extraProjection);
    const { shape, select } = built;
    if (run.narrowedFor && !built.isFiltered) {
      throw new QueryError(
        `${run.narrowedFor} has no condition, so it would match any ${subjectOf(spec)}. Give it one, or use query().first().`,
      );
    }
    if (run.includes.length > 0 && (shape.kind !== 'entity' || spec.projection)) {
      throw new QueryError(
        'include loads relations of the entities that a query starts from, and this one selects something else. Select the relation too, or use session.load.',
      );
    }
    if (build.ctes.length > 0 || run.lock)
      Object.assign(select, { with: [...build.ctes, ...(select.with ?? [])], lock: lockOf(run, built) });
    const include = shape.kind === 'entity' ? resolveIncludes(shape.entity, run.includes) : NOTHING_INCLUDED;
    const isFromOtherTable = build.hasOtherTable && yieldsOtherTable(shape);
    const isTracked = !run.isUntracked && !isFromOtherTable;
    const { needsTransaction, timeoutMs, signals } = runOptions(run);
    if (!select.distinct) leaveOutLazy(shape, select.columns);
    const visibility = build.hasLifts ? own.lifted(model, spec.lifts ?? {}) : own;
    return { built, include, visibility, isTracked, isFromOtherTable, needsTransaction, timeoutMs, signals };
  });
}

export function runOptions({ lock, timeout, signals }: RunSpec): RunOptions {
  if (signals?.some((signal) => !(signal instanceof AbortSignal)))
    throw new QueryError('abortOn takes an AbortSignal.');
  return {
    needsTransaction: lock !== undefined,
    // A timer fires at once for any longer delay.
    timeoutMs: timeout && Math.min(checkCount('timeout', timeout.count, 1), 2 ** 31 - 1),
    signals: signals as AbortSignal[] | undefined,
  };
}

export function lockOf({ lock }: RunSpec, { select, sources: [root], isAggregated }: BuiltSelect): Lock | undefined {
  if (!lock) return undefined;
  const { mode, options } = lock;
  const [problem] = badOptions<LockOptions>(options, { skipLocked: 'boolean', noWait: 'boolean' });
  if (problem) throw new QueryError(problem);
  const { skipLocked, noWait }: LockOptions = options;
  if (mode !== 'update' && mode !== 'share') throw new QueryError("lock takes 'update' or 'share'.");
  if (skipLocked && noWait) throw new QueryError('lock takes skipLocked or noWait, not both.');
  if (
    !root.place ||
    root.scope.isOuter ||
    isAggregated ||
    select.distinct ||
    select.columns.some((column) => holds(column, isWindow))
  ) {
    throw new QueryError(
      'lock needs each result to be one row of the table that the query starts from. It cannot follow from(query), a set operation, a right or full join, distinct, an aggregate or a window.',
    );
  }
  return { mode, wait: skipLocked ? 'skip locked' : noWait ? 'nowait' : undefined };
}
