import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { startPostgres } from '../../integration-tests/support/postgres-server.js';
import { drawChart } from './chart.js';
import { runChild } from './child.js';
import { compareScopeWithSession } from './compare.js';
import { compareSizes } from './growth.js';
import type { CheckMeasure } from './measure-check.js';
import { compareImports, printConnect, printTracking } from './overheads.js';
import { CONTENDERS, type ContenderName, measureSpeed, type SpeedRun } from './speed.js';
import { printTables } from './speed-tables.js';
import { type EngineName, openStorage } from './storage.js';
import { WORKLOADS, type WorkloadName } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    engine: { type: 'string', multiple: true },
    workload: { type: 'string', multiple: true },
    contender: { type: 'string', multiple: true },
    rounds: { type: 'string' },
    budget: { type: 'string' },
    chart: { type: 'string' },
    samples: { type: 'string' },
  },
});

const speedRuns: SpeedRun[] = [];

const SUITES: Record<string, (engine: EngineName, location: string) => unknown> = {
  async speed(engine, location) {
    const run = await measureSpeed(engine, location, {
      contenders: chosen(values.contender, Object.keys(CONTENDERS) as ContenderName[]),
      workloads: chosen(values.workload, Object.keys(WORKLOADS) as WorkloadName[]),
      rounds: positive('rounds', 3),
      budget: positive('budget', 350),
    });
    speedRuns.push(run);
    printTables(run);
    if (values.samples) write(values.samples, `${JSON.stringify(speedRuns)}\n`);
    if (values.chart) write(values.chart, drawChart(speedRuns));
  },
  tracking: printTracking,
  connect: (engine, location) => printConnect(engine, location, positive('rounds', 7)),
  // No engine is involved, so once is enough.
  import: (engine) => engine === engines[0] && compareImports(positive('rounds', 15)),
  sessions(engine, location) {
    const [early, late] = runChild<number[]>('measure-sessions.js', [engine, location], ['--expose-gc']);
    console.log(
      `\n${engine}: the heap is ${early.toFixed(1)} MB after 10,000 sessions with distinct queries, and ${late.toFixed(1)} MB after 100,000.`,
    );
  },
  async scope(engine, location) {
    await compareScopeWithSession(engine, location, positive('rounds', 8));
    const [early, late] = runChild<number[]>('measure-scope-heap.js', [engine, location], ['--expose-gc']);
    console.log(
      `\n${engine}: the heap is ${early.toFixed(1)} MB after 10,000 requests through scopes, and ${late.toFixed(1)} MB after 100,000.`,
    );
  },
  growth: compareSizes,
  stream(engine, location) {
    const peak = runChild<number>('measure-stream.js', [engine, location]);
    console.log(`\n${engine}: the heap peaks at ${peak.toFixed(1)} MB while streaming 2,000,000 entities.`);
  },
  export(engine, location) {
    const peak = runChild<number>('measure-export.js', [engine, location]);
    console.log(`\n${engine}: the heap peaks at ${peak.toFixed(1)} MB while exporting 1,000,000 rows as CSV.`);
  },
  cursor(engine, location) {
    console.log(`\n| Order, on ${engine} | First page, ms | At row 1,000,000, ms | Ratio |\n|---|---|---|---|`);
    for (const [order, [first, deep]] of Object.entries(
      runChild<Record<string, number[]>>('measure-cursor.js', [engine, location]),
    )) {
      console.log(`| ${order} | ${first.toFixed(2)} | ${deep.toFixed(2)} | ${(deep / first).toFixed(2)} |`);
    }
  },
  check(engine, location) {
    const measures = runChild<CheckMeasure[]>('measure-check.js', [engine, location, String(positive('rounds', 7))]);
    console.log(`\n| Tables, on ${engine} | Statements | Check, ms | Ratio |\n|---|---|---|---|`);
    for (const { tables, statements, time } of measures)
      console.log(`| ${tables} | ${statements} | ${time.toFixed(0)} | ${(time / measures[0].time).toFixed(1)} |`);
  },
};

function chosen<T extends string>(given: readonly string[] | undefined, known: readonly T[]): readonly T[] {
  const stranger = given?.find((name) => !known.includes(name as T));
  if (stranger) throw new Error(`"${stranger}" is unknown. Use one of: ${known.join(', ')}.`);
  return given?.length ? (given as T[]) : known;
}

function positive(option: 'rounds' | 'budget', otherwise: number): number {
  const value = Number(values[option] ?? otherwise);
  if (!Number.isInteger(value) || value < 1) throw new Error(`--${option} takes a whole number above 0.`);
  return value;
}

/** npm runs this in the package's folder, and tells where the command was typed. */
function write(path: string, text: string): void {
  writeFileSync(resolve(process.env.INIT_CWD ?? '', path), text);
}

async function withSqlite(work: (path: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-bench-'));
  try {
    await work(join(folder, 'bench.db'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The benchmarks drop tables, so they keep to a schema of their own. */
async function withPostgres(work: (url: string) => Promise<void>): Promise<void> {
  const server = await startPostgres({ fsync: 'off', autovacuum: 'off', max_wal_size: '4GB' });
  const storage = await openStorage('postgres', server.url);
  const schema = `tenon_bench_${process.pid}`;
  const url = new URL(server.url);
  url.searchParams.set('options', `-c search_path=${schema} -c synchronous_commit=off`);
  try {
    await storage.run(`create schema ${schema}`);
    await work(url.href);
  } finally {
    await storage.run(`drop schema if exists ${schema} cascade`);
    await storage.close();
    await server.stop();
  }
}

const suites = chosen(positionals, Object.keys(SUITES));
const engines = chosen<EngineName>(values.engine, ['sqlite', 'postgres']);
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const engine of engines) {
  await (engine === 'sqlite' ? withSqlite : withPostgres)(async (location) => {
    for (const suite of suites) await SUITES[suite](engine, location);
  });
}
