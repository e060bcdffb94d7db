import { createRequire } from 'node:module';
import { quantile, startWorker, type Worker } from './child.js';
import { peerRuntime, type Runtime } from './peers.js';
import type { EngineName } from './storage.js';
import { fillTables } from './tables.js';
import { NINE, type WorkloadName } from './workloads.js';

export const CONTENDERS = {
  driver: 'Driver',
  tenon: 'Tenon',
  drizzle: 'Drizzle',
  'drizzle-prepared': 'Drizzle, prepared',
  'mikro-orm': 'MikroORM',
  typeorm: 'TypeORM',
};

export const ENGINE_TITLES = { sqlite: 'SQLite', postgres: 'PostgreSQL' };

export type ContenderName = keyof typeof CONTENDERS;

export interface SpeedPlan {
  readonly contenders: readonly ContenderName[];
  readonly workloads: readonly WorkloadName[];
  readonly rounds: number;
  /** The ms of timed work after which a process stops sampling a workload. Warming up gets twice as much. */
  readonly budget: number;
}

export interface SpeedRun extends SpeedPlan {
  readonly engine: EngineName;
  readonly versions: string;
  /** In ms, by contender and then by workload. */
  readonly times: Record<string, Record<string, number[]>>;
}

function ownRuntime(): Runtime {
  const require = createRequire(import.meta.url);
  const drivers = ['better-sqlite3', 'pg'].map((name) => `${name} ${require(`${name}/package.json`).version}`);
  return { node: process.execPath, flags: [], versions: [`node ${process.versions.node}`, ...drivers].join(', ') };
}

export async function measureSpeed(engine: EngineName, location: string, plan: SpeedPlan): Promise<SpeedRun> {
  // Every figure is a multiple of the driver's, so it always runs.
  const contenders = [...new Set(['driver', ...plan.contenders] as const)];
  const hasPeers = contenders.some((name) => name !== 'driver' && name !== 'tenon');
  const { node, flags, versions } = hasPeers ? peerRuntime() : ownRuntime();
  const times: SpeedRun['times'] = Object.fromEntries(
    contenders.map((name) => [name, Object.fromEntries(plan.workloads.map((workload) => [workload, []]))]),
  );
  for (let round = 0; round < plan.rounds; round++) {
    console.error(`${engine}: round ${round + 1} of ${plan.rounds}`);
    await fillTables(engine, location);
    const workers = new Map<ContenderName, Worker<WorkloadName, number[]>>();
    try {
      for (const name of contenders) {
        const args = [name, engine, location, String(plan.budget)];
        workers.set(name, await startWorker('measure-contender.js', args, ['--expose-gc', ...flags], node));
      }
      for (const [i, workload] of plan.workloads.entries()) {
        // Taking turns at each workload, in alternating order, spreads any drift of the machine over all.
        for (const [name, worker] of (round + i) % 2 === 0 ? workers : [...workers].reverse())
          times[name][workload].push(...(await worker.ask(workload)));
      }
    } finally {
      await Promise.all([...workers.values()].map((worker) => worker.stop()));
    }
  }
  return { ...plan, contenders, engine, versions, times };
}

/** A quantile of a contender's times, as a multiple of the driver's median. */
export function ratioOf({ times }: SpeedRun, name: ContenderName, workload: WorkloadName, fraction = 0.5): number {
  return quantile(times[name][workload], fraction) / quantile(times.driver[workload], 0.5);
}

/** Those of the nine that ran. */
export function meanWorkloads({ workloads }: SpeedRun): WorkloadName[] {
  return workloads.filter((workload) => workload in NINE);
}

export function meanOf(run: SpeedRun, name: ContenderName): number {
  const ratios = meanWorkloads(run).map((workload) => ratioOf(run, name, workload));
  return ratios.reduce((product, ratio) => product * ratio, 1) ** (1 / ratios.length);
}

export function formatFigure(value: number): string {
  return value.toFixed(value < 9.995 ? 2 : value < 99.95 ? 1 : 0);
}
