import { quantile } from './child.js';
import { CONTENDERS, ENGINE_TITLES, formatFigure, meanOf, meanWorkloads, ratioOf, type SpeedRun } from './speed.js';
import { WORKLOADS, type WorkloadName } from './workloads.js';

/** Prints Markdown: the driver in ms and the others as multiples of it, each a median with the middle half. */
export function printTables(run: SpeedRun): void {
  const others = run.contenders.filter((name) => name !== 'driver');
  const nine = meanWorkloads(run);
  const extras = run.workloads.filter((workload) => !nine.includes(workload));

  function printTable(title: string, workloads: readonly WorkloadName[]): void {
    console.log();
    printRow([title, 'Driver, ms', ...others.map((name) => CONTENDERS[name])]);
    console.log(`|${'---|'.repeat(others.length + 2)}`);
    for (const workload of workloads) {
      printRow([
        WORKLOADS[workload].title,
        withSpread((fraction) => quantile(run.times.driver[workload], fraction)),
        ...others.map((name) => withSpread((fraction) => ratioOf(run, name, workload, fraction))),
      ]);
    }
  }

  console.log(`\nOn ${run.versions}.`);
  if (nine.length > 0) {
    printTable(ENGINE_TITLES[run.engine], nine);
    printRow(['**Geometric mean**', '', ...others.map((name) => `**${formatFigure(meanOf(run, name))}**`)]);
  }
  if (extras.length > 0) printTable(`${ENGINE_TITLES[run.engine]}, outside the mean`, extras);
  if (others.includes('tenon')) printWins(run);
}

function printWins(run: SpeedRun): void {
  const peers = run.contenders.filter((name) => name !== 'driver' && name !== 'tenon');
  if (peers.length > 0) console.log();
  for (const peer of peers) {
    const wins = run.workloads.filter((workload) => ratioOf(run, peer, workload) <= ratioOf(run, 'tenon', workload));
    const titles = wins.map((workload) => `"${WORKLOADS[workload].title}"`).join(', ');
    console.log(`- ${CONTENDERS[peer]} is ahead of Tenon on ${titles || 'no workload'}.`);
  }
}

function printRow(cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

function withSpread(at: (fraction: number) => number): string {
  const [low, median, high] = [0.25, 0.5, 0.75].map((fraction) => formatFigure(at(fraction)));
  return `${median} (${low}–${high})`;
}
