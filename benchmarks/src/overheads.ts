// What Tenon costs apart from its statements: tracking, connecting, and being imported.
import { execFileSync } from 'node:child_process';
import { quantile, runChild } from './child.js';
import type { TrackingMeasure } from './measure-tracking.js';
import { PEERS_FOLDER, peerRuntime } from './peers.js';
import { ENGINE_TITLES } from './speed.js';
import type { EngineName } from './storage.js';

export function printTracking(engine: EngineName, location: string): void {
  const { plain, tracked, load, commit } = runChild<TrackingMeasure>(
    'measure-tracking.js',
    [engine, location],
    ['--expose-gc'],
  );
  console.log(`\n| 10,000 books, on ${ENGINE_TITLES[engine]} | Measured | Target |\n|---|---|---|`);
  console.log(`| Bytes for a plain object and its values | ${plain.toFixed(0)} | |`);
  console.log(`| Further bytes for a tracked book | ${(tracked - plain).toFixed(0)} | At most 400 |`);
  console.log(`| Loading them, ms | ${load.toFixed(2)} | |`);
  console.log(`| A clean commit, ms | ${commit.toFixed(2)} | |`);
  console.log(`| The commit, as a part of the load | ${(commit / load).toFixed(3)} | Under 0.1 |`);
}

export function printConnect(engine: EngineName, location: string, rounds: number): void {
  const [one, many] = ['1', '500'].map((size) => {
    const times = Array.from({ length: rounds }, () =>
      runChild<number>('measure-connect.js', [engine, location, size]),
    );
    return quantile(times, 0.5).toFixed(0);
  });
  console.log(`\n${engine}: in a fresh process, connect takes ${one} ms with one entity, and ${many} ms with 500.`);
}

/** What a program imports from Tenon, and from Drizzle. */
const IMPORTS = {
  'The main entry point': [['tenon-orm'], ['drizzle-orm']],
  'With SQLite': [
    ['tenon-orm', 'tenon-orm/sqlite'],
    ['drizzle-orm', 'drizzle-orm/sqlite-core', 'drizzle-orm/better-sqlite3'],
  ],
  'With PostgreSQL': [
    ['tenon-orm', 'tenon-orm/postgres'],
    ['drizzle-orm', 'drizzle-orm/pg-core', 'drizzle-orm/node-postgres'],
  ],
};

export function compareImports(rounds: number): void {
  const { node, versions } = peerRuntime();
  console.log(`\nOn ${versions}.\n\n| Import | Tenon, ms | Drizzle, ms | Ratio |\n|---|---|---|---|`);
  for (const [title, lists] of Object.entries(IMPORTS)) {
    const times: number[][] = [[], []];
    for (let round = 0; round < rounds; round++)
      for (const i of round % 2 === 0 ? [0, 1] : [1, 0]) times[i].push(timeImport(node, lists[i], i === 0));
    const [tenon, drizzle] = times.map((all) => quantile(all, 0.5));
    console.log(`| ${title} | ${tenon.toFixed(1)} | ${drizzle.toFixed(1)} | ${(tenon / drizzle).toFixed(2)} |`);
  }
}

/** In a fresh process. The drivers, which both need, are loaded before the clock starts. */
function timeImport(node: string, names: readonly string[], isTenon: boolean): number {
  const script = `import 'pg'; import 'better-sqlite3';
    const start = performance.now();
    for (const name of ${JSON.stringify(names)}) await import(name);
    process.stdout.write(String(performance.now() - start));`;
  const cwd = isTenon ? `${PEERS_FOLDER}/..` : PEERS_FOLDER;
  return Number(execFileSync(node, ['--input-type=module', '--eval', script], { cwd, encoding: 'utf8' }));
}
