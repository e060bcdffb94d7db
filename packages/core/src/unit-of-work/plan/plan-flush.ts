import type { TableModel } from '../../metadata/model.js';
import { type Cell, Generated, type RowChange } from '../row-change.js';
import { breakCycles } from './break-cycles.js';
import { findDependencies, holdsGenerated } from './dependencies.js';
import { type Step, schedule } from './schedule.js';
import { type Write, writesOf } from './write.js';

/**
 * Orders changes into statements that no constraint will refuse. It is pure: it reads no entity and
 * no database, and leaves `changes` as they are. Throws a SessionError where no order exists.
 */
export function planFlush(changes: readonly RowChange[], engine: { readonly canDeferUniques: boolean }): Step[] {
  let writes = writesOf(changes);
  // A lone update can wait for nothing, unless it points to itself.
  if (writes.length === 1 && writes[0].kind === 'update' && !pointsToItsOwnTable(writes[0].table)) {
    const [{ kind, table, columns, match }] = writes;
    return [{ kind, table, columns, match, writes }];
  }
  for (let isFirstTry = true; ; isFirstTry = false) {
    const dependencies = findDependencies(writes, engine.canDeferUniques);
    const steps = schedule(writes, dependencies);
    if (steps) return steps.map(inRowOrder);
    // In a cycle, a cascade could reach a row before its turn. Rows with deletes of their own can be ordered.
    if (isFirstTry && writes.some(({ cause }) => cause)) for (const write of writes) write.cause = undefined;
    else writes = writes.concat(breakCycles(dependencies));
  }
}

function pointsToItsOwnTable(table: TableModel): boolean {
  return table.foreignKeys.some(({ target }) => target === table);
}

function inRowOrder(step: Step): Step {
  const order = rowOrderOf(step);
  const isOrdered = step.writes.every((write, i, all) => i === 0 || order(all[i - 1], write) <= 0);
  return isOrdered ? step : { ...step, writes: step.writes.toSorted(order) };
}

/**
 * New entities keep the order of saving, so that their keys do too. The rest go by key, so that two sessions
 * lock rows in one order. That includes links, which both may make, unless an end has no key yet.
 */
function rowOrderOf({ kind, table }: Step): (a: Write, b: Write) => number {
  if (kind !== 'insert') return (a, b) => compareKeys(table, a.before, b.before);
  if (table.entity) return (a, b) => a.position - b.position;
  return (a, b) => {
    const left = holdsGenerated(a, table.key);
    const right = holdsGenerated(b, table.key);
    return left || right ? Number(left) - Number(right) : compareKeys(table, a.after, b.after);
  };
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
