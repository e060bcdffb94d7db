import { quantile, startWorker, type Worker } from './child.js';
import type { EngineName } from './storage.js';
import { fillTables } from './tables.js';
import { WORKLOADS } from './workloads.js';

const SCOPE_WARM_UPS = 8;
const SCOPE_SAMPLES = 12;

/** Prints the time of a get in a scope as a multiple of one in a plain session. */
export async function compareScopeWithSession(engine: EngineName, location: string, rounds: number): Promise<void> {
  await fillTables(engine, location);
  const times = { plain: [] as number[], scope: [] as number[] };
  for (let round = 0; round < rounds; round++) {
    // Each in a process of its own, since the first scope makes every promise of its process slower.
    const start = (way: string): Promise<Worker<null, number>> =>
      startWorker('measure-scope.js', [way, engine, location]);
    const workers = { plain: await start('plain'), scope: await start('scope') };
    for (let sample = 0; sample < SCOPE_WARM_UPS + SCOPE_SAMPLES; sample++) {
      for (const way of sample % 2 === 0 ? (['plain', 'scope'] as const) : (['scope', 'plain'] as const)) {
        const time = await workers[way].ask(null);
        if (sample >= SCOPE_WARM_UPS) times[way].push(time);
      }
    }
    await Promise.all([workers.plain.stop(), workers.scope.stop()]);
  }
  const ratio = quantile(times.scope, 0.5) / quantile(times.plain, 0.5);
  console.log(`\n| ${engine} | Plain session, ms | Scope, ms | Ratio |\n|---|---|---|---|`);
  console.log(`| ${WORKLOADS.get.title} | ${summary(times.plain)} | ${summary(times.scope)} | ${ratio.toFixed(2)} |`);
}

/** The median, and the middle half of the samples. */
function summary(times: readonly number[]): string {
  const [low, median, high] = [0.25, 0.5, 0.75].map((fraction) => quantile(times, fraction).toFixed(1));
  return `${median} (${low}–${high})`;
}
