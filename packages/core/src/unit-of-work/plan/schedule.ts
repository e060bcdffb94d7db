import type { ColumnModel, TableModel } from '../../metadata/model.js';
import { isSameList } from '../../metadata/model.js';
import { ensure } from '../ensure.js';
import type { Dependency, Shape, Wait, Write } from './write.js';

/** Writes of one shape that do not depend on each other: one statement. */
export interface Step {
  readonly kind: Write['kind'];
  readonly table: TableModel;
  readonly columns: readonly ColumnModel[];
  readonly match: readonly ColumnModel[];
  readonly writes: readonly Write[];
}

const NONE: never[] = [];
const KIND_ORDER = { insert: 0, update: 1, delete: 2 };

/** Orders writes into as few steps as their dependencies allow. Undefined if they form a cycle. */
export function schedule(writes: readonly Write[], dependencies: readonly Dependency[]): Step[] | undefined {
  for (const write of writes) write.wait = undefined;
  for (const { from, to } of dependencies) {
    waitOf(to).count++;
    const wait = waitOf(from);
    // A push would reserve room for 17.
    if (wait.later.length === 0) wait.later = [to];
    else wait.later.push(to);
  }

  const shapes: Shape[] = [];
  const byName = new Map<string, Shape>();
  let shape: Shape | undefined;
  writes.forEach((write) => {
    if (!shape || !isAlike(shape.sample, write)) {
      shape = ensure(byName, shapeName(write), () => shapes[shapes.push({ sample: write, ready: [], blocked: 0 }) - 1]);
    }
    const { wait } = write;
    if (wait?.count) {
      wait.shape = shape;
      shape.blocked++;
    } else shape.ready.push(write);
  });
  shapes.sort((a, b) => byDefaultOrder(a.sample, b.sample));

  const steps: Step[] = [];
  for (;;) {
    // A shape whose writes are all ready goes first, so that no statement is repeated without need.
    const next =
      shapes.find(
        ({ ready, blocked, sample }) => ready.length > 0 && blocked === 0 && !wouldOvertake(sample, shapes),
      ) ?? shapes.find(({ ready }) => ready.length > 0);
    if (!next) return shapes.some(({ blocked }) => blocked > 0) ? undefined : steps;
    const { sample, ready } = next;
    next.ready = [];
    if (!sample.cause)
      steps.push({
        kind: sample.kind,
        table: sample.table,
        columns: sample.columns,
        match: sample.match,
        writes: ready,
      });
    for (const write of dependencies.length > 0 ? ready : NONE) {
      for (const to of write.wait?.later ?? NONE) {
        const { wait } = to;
        if (!wait?.shape || --wait.count > 0) continue;
        wait.shape.blocked--;
        wait.shape.ready.push(to);
      }
      write.wait = undefined;
    }
  }
}

function waitOf(write: Write): Wait {
  write.wait ??= { count: 0, later: NONE, shape: undefined };
  return write.wait;
}

/** Inserts, updates, deletes; parents before children, and the reverse for deletes. */
function byDefaultOrder(a: Write, b: Write): number {
  return (
    KIND_ORDER[a.kind] - KIND_ORDER[b.kind] ||
    (a.table.rank - b.table.rank) * (a.kind === 'delete' ? -1 : 1) ||
    Number(drawsKey(a)) - Number(drawsKey(b))
  );
}

/** Such inserts follow those with assigned keys, which a generated one could otherwise take. */
function drawsKey({ kind, table, columns }: Write): boolean {
  return kind === 'insert' && !columns.includes(table.key[0]);
}

function wouldOvertake(write: Write, shapes: readonly Shape[]): boolean {
  const assignsKeys = ({ sample, ready, blocked }: Shape): boolean =>
    sample.table === write.table && sample.kind === 'insert' && !drawsKey(sample) && ready.length + blocked > 0;
  return drawsKey(write) && shapes.some(assignsKeys);
}

function isAlike(a: Write, b: Write): boolean {
  return (
    a.table === b.table &&
    a.kind === b.kind &&
    !a.cause === !b.cause &&
    isSameList(a.columns, b.columns) &&
    isSameList(a.match, b.match)
  );
}

function shapeName({ table, kind, cause, columns, match }: Write): string {
  const positions = (list: readonly ColumnModel[]): string => list.map(({ index }) => index).join();
  return `${table.rank} ${kind} ${!cause} ${positions(columns)} ${positions(match)}`;
}
