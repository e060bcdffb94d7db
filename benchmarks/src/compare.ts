import { quantile, runChild } from './child.js';
import type { EngineName } from './storage.js';
import { WORKLOADS, type WorkloadName } from './workloads.js';

type Times = Record<string, number[]>;

/** Prints Tenon's time for each workload as a multiple of the hand-written driver code's. */
export function compareWithDriver(
  engine: EngineName,
  location: string,
  names: readonly WorkloadName[],
  rounds: number,
): void {
  const runs = { driver: [] as Times[], tenon: [] as Times[] };
  for (let round = 0; round < rounds; round++) {
    // Alternating spreads any drift of the machine over both.
    const order = round % 2 === 0 ? (['driver', 'tenon'] as const) : (['tenon', 'driver'] as const);
    for (const contender of order)
      runs[contender].push(runChild('measure-contender.js', [contender, engine, location, ...names], ['--expose-gc']));
  }

  console.log(`\n| ${engine} | Driver, ms | Tenon, ms | Ratio |\n|---|---|---|---|`);
  const ratios = names.map((name) => {
    const [driver, tenon] = [runs.driver, runs.tenon].map((all) => all.flatMap((times) => times[name]));
    const ratio = quantile(tenon, 0.5) / quantile(driver, 0.5);
    console.log(`| ${WORKLOADS[name].title} | ${summary(driver)} | ${summary(tenon)} | ${ratio.toFixed(2)} |`);
    return ratio;
  });
  const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
  console.log(`| Geometric mean | | | ${mean.toFixed(2)} |`);
}

/** The median, and the middle half of the samples. */
function summary(times: readonly number[]): string {
  const [low, median, high] = [0.25, 0.5, 0.75].map((fraction) => quantile(times, fraction).toFixed(1));
  return `${median} (${low}–${high})`;
}
