import type { TableModel } from '../../metadata/model.js';
import { type Cell, Generated, type RowChange } from '../row-change.js';
import { breakCycles } from './break-cycles.js';
import { findDependencies, holdsGenerated, isTableOrderEnough } from './dependencies.js';
import { schedule } from './schedule.js';
import { groupByShape, type Step, type StepRow, stepOf } from './shapes.js';
import { writesOf } from './write.js';

/**
 * Orders changes into statements that no constraint will refuse. It is pure: it reads no entity and
 * no database, and leaves `changes` as they are. Throws a SessionError where no order exists.
 */
export function planFlush(changes: readonly RowChange[], engine: { readonly canDeferUniques: boolean }): Step[] {
  const groups = groupByShape(changes);
  const steps = isTableOrderEnough(groups, engine.canDeferUniques)
    ? groups.map((rows) => stepOf(rows[0], rows))
    : orderByRow(changes, engine.canDeferUniques);
  return steps.map(inKeyOrder);
}

function orderByRow(changes: readonly RowChange[], canDeferUniques: boolean): Step[] {
  let writes = writesOf(changes);
  for (let isFirstTry = true; ; isFirstTry = false) {
    const dependencies = findDependencies(writes, canDeferUniques);
    const steps = schedule(writes, dependencies);
    if (steps) return steps;
    // In a cycle, a cascade could reach a row before its turn. Rows with deletes of their own can be ordered.
    if (isFirstTry && writes.some(({ cause }) => cause)) for (const write of writes) write.cause = undefined;
    else writes = writes.concat(breakCycles(dependencies));
  }
}

/** So that two sessions lock rows in one order. That includes links, which both may make, but not new entities. */
function inKeyOrder(step: Step): Step {
  const { kind, table, writes } = step;
  if (writes.length === 1 || (kind === 'insert' && table.entity)) return step;
  if (kind !== 'insert')
    return stepOf(
      step,
      writes.toSorted((a, b) => compareKeys(table, a.before, b.before)),
    );
  // A link to a new row can collide with nobody's.
  const isToNewRow = (write: StepRow): boolean => holdsGenerated(write, table.key);
  const known = writes.filter((write) => !isToNewRow(write)).sort((a, b) => compareKeys(table, a.after, b.after));
  return stepOf(step, known.length === writes.length ? known : known.concat(writes.filter(isToNewRow)));
}

export function compareKeys({ key }: TableModel, a: readonly Cell[], b: readonly Cell[]): number {
  for (const { index } of key) {
    const left = a[index];
    const right = b[index];
    if (left === right || left === null || right === null || left instanceof Generated || right instanceof Generated)
      continue;
    const order = left instanceof Uint8Array ? Buffer.compare(left, right as Uint8Array) : left < right ? -1 : 1;
    if (order !== 0) return order;
  }
  return 0;
}
