// Runs one contender on one engine, in a process of its own, and prints its times as JSON.
import { createTables, type EngineName, openStorage, resetTables } from './storage.js';
import { type Contender, WORKLOADS, type Workload, type WorkloadName } from './workloads.js';

const WARM_UPS = 4;
const SAMPLES = 5;
const REPEATS = 5;

const [name, engine, location, ...only] = process.argv.slice(2) as [string, EngineName, string, ...WorkloadName[]];

async function load(): Promise<Contender> {
  if (name === 'tenon') return (await import('./contenders/tenon.js')).tenon(engine, location);
  if (engine === 'sqlite') return (await import('./contenders/sqlite-driver.js')).sqliteDriver(location);
  return (await import('./contenders/postgres-driver.js')).postgresDriver(location);
}

function check(what: string, actual: number, expected: number): void {
  if (actual !== expected) throw new Error(`${name} on ${engine}: ${what} is ${actual}, and should be ${expected}.`);
}

const storage = await openStorage(engine, location);
await storage.run(createTables(engine));
const contender = await load();
const times: Record<string, number[]> = {};

for (const key of only) {
  const { title, startsEmpty = false, answer, effect }: Workload = WORKLOADS[key];
  times[key] = [];
  for (let i = 0; i < WARM_UPS + SAMPLES; i++) {
    if (i === 0 || effect) await storage.run(resetTables(engine, startsEmpty));
    const timed = await contender[key]();
    // Moves what the preparation made out of the young heap, so that the timed part pays for its own objects alone.
    if (effect) for (const _ of [1, 2]) globalThis.gc?.(true);
    // One collection can cost as much as one read, so reads are repeated until they share theirs out evenly.
    const repeats = effect ? 1 : REPEATS;
    const start = performance.now();
    for (let r = 0; r < repeats; r++) check(`the answer of "${title}"`, await timed(), answer);
    if (i >= WARM_UPS) times[key].push((performance.now() - start) / repeats);
    if (effect) check(`the effect of "${title}"`, await storage.number(effect[0]), effect[1]);
  }
}

await contender.close();
await storage.close();
console.log(JSON.stringify(times));
