import { drawsKey, groupByShape, type Step, stepOf } from './shapes.js';
import type { Dependency, Queue, Wait, Write } from './write.js';

const NONE: never[] = [];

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
  const queues = groupByShape(writes).map(queueOf);

  const steps: Step[] = [];
  for (;;) {
    // A shape whose writes are all ready goes first, so that no statement is repeated without need.
    const next =
      queues.find(
        ({ ready, blocked, sample }) => ready.length > 0 && blocked === 0 && !wouldOvertake(sample, queues),
      ) ?? queues.find(({ ready }) => ready.length > 0);
    if (!next) return queues.some(({ blocked }) => blocked > 0) ? undefined : steps;
    const { sample, ready } = next;
    next.ready = [];
    ready.forEach(release);
    // New entities keep the order of saving, so that their keys do too.
    if (sample.kind === 'insert' && sample.table.entity) ready.sort((a, b) => a.position - b.position);
    if (!sample.cause) steps.push(stepOf(sample, ready));
  }
}

function waitOf(write: Write): Wait {
  write.wait ??= { count: 0, later: NONE, queue: undefined };
  return write.wait;
}

function queueOf(writes: readonly Write[]): Queue {
  const queue: Queue = { sample: writes[0], ready: [], blocked: 0 };
  for (const write of writes) {
    if (write.wait?.count) {
      write.wait.queue = queue;
      queue.blocked++;
    } else queue.ready.push(write);
  }
  return queue;
}

/** Makes ready the writes that waited for this one alone. */
function release(write: Write): void {
  for (const to of write.wait?.later ?? NONE) {
    const { wait } = to;
    if (!wait?.queue || --wait.count > 0) continue;
    wait.queue.blocked--;
    wait.queue.ready.push(to);
  }
  write.wait = undefined;
}

function wouldOvertake(write: Write, queues: readonly Queue[]): boolean {
  const assignsKeys = ({ sample, ready, blocked }: Queue): boolean =>
    sample.table === write.table && sample.kind === 'insert' && !drawsKey(sample) && ready.length + blocked > 0;
  return drawsKey(write) && queues.some(assignsKeys);
}
