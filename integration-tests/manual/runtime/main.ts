import { readFileSync, writeFileSync } from 'node:fs';
import { register } from 'node:module';
import type { Job, Outcome } from './job.js';
import { observe } from './shown.js';
import { onStage } from './stage.js';

register('./fresh-modules.js', import.meta.url);

const path = process.argv[2];
const { engine, url, jobs }: { engine: string; url: string; jobs: Job[] } = JSON.parse(readFileSync(path, 'utf8'));
const outcomes: Outcome[] = [];

for (const [index, job] of jobs.entries()) {
  await onStage(engine, url, async () => {
    outcomes.push(await observe(job, () => import(new URL(`../${job.file}?run=${index}`, import.meta.url).href)));
  });
  // Written each time, so that a crash is laid at the right example's door.
  writeFileSync(`${path}.out`, JSON.stringify(outcomes));
}
// An example need not close what it opens.
process.exit(0);
