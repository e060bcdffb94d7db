// One contender on one engine, in a process of its own. Asked for a workload, it answers with times in ms.
import { serve } from './child.js';
import { peerModule } from './peers.js';
import type { ContenderName } from './speed.js';
import { type EngineName, openStorage } from './storage.js';
import { resetScript } from './tables.js';
import { type Contender, WORKLOADS, type WorkloadName } from './workloads.js';

const WARM_UPS = 5;
const SAMPLES = 5;
/** One collection can cost as much as one read, so a read is repeated for this long, and they share it out. */
const READ_MS = 50;

const [name, engine, location, budget] = process.argv.slice(2) as [ContenderName, EngineName, string, string];

async function load(): Promise<Contender> {
  switch (name) {
    case 'driver':
      if (engine === 'sqlite') return (await import('./contenders/sqlite-driver.js')).sqliteDriver(location);
      return (await import('./contenders/postgres-driver.js')).postgresDriver(location);
    case 'tenon':
      return (await import('./contenders/tenon.js')).tenon(engine, location);
    case 'drizzle':
    case 'drizzle-prepared':
      return (await import(peerModule(`drizzle-${engine}`))).open(location, name === 'drizzle-prepared');
    default:
      return (await import(peerModule(name))).open(engine, location);
  }
}

function check(what: string, actual: number, expected: number): void {
  if (actual !== expected) throw new Error(`${name} on ${engine}: ${what} is ${actual}, and should be ${expected}.`);
}

async function measure(key: WorkloadName): Promise<number[]> {
  const { title, fixture = 'books', answer, effect } = WORKLOADS[key];
  const reset = resetScript(engine, fixture);
  if (!effect) await storage.run(reset);

  async function sample(): Promise<{ elapsed: number; runs: number }> {
    if (effect) await storage.run(reset);
    const timed = await contender[key]();
    // Moves what the preparation made out of the young heap, so that the timed part pays for its own objects alone.
    if (effect) for (const _ of [1, 2]) globalThis.gc?.({ type: 'minor' });
    const start = performance.now();
    let runs = 0;
    do {
      check(`the answer of "${title}"`, await timed(), answer);
      runs++;
    } while (!effect && performance.now() - start < READ_MS);
    const elapsed = performance.now() - start;
    if (effect) check(`the effect of "${title}"`, await storage.number(effect[0]), effect[1]);
    return { elapsed, runs };
  }

  /** A slow contender gets fewer samples, and always one. */
  async function samples(most: number, ms: number): Promise<number[]> {
    const times: number[] = [];
    for (let spent = 0; times.length < most && spent < ms; ) {
      const { elapsed, runs } = await sample();
      times.push(elapsed / runs);
      spent += elapsed;
    }
    return times;
  }

  await samples(WARM_UPS, 2 * Number(budget));
  return samples(SAMPLES, Number(budget));
}

const storage = await openStorage(engine, location);
const contender = await load();
serve(measure, async () => {
  await contender.close();
  await storage.close();
});
