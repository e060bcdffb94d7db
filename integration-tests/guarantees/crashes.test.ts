import { setTimeout as sleep } from 'node:timers/promises';
import BetterSqlite3 from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { type Engine, postgresEngine, type Storage, sqliteEngine } from '../support/engines.js';
import { childProgram } from './crashes/child-program.js';
import { COUNTERS, Counter, FULL_PAGES, LINES_ON_A_PAGE, ledger, textOf } from './crashes/ledger.js';
import { byLength, isLong, seed, timeout } from './runs.js';

const KILLS_ON_AN_ENGINE = byLength({ short: 12, long: 200 });
const INSIDE_A_TRANSACTION = ['begun', 'committing'];

const READINGS = {
  counters: 'select name, value, version from counter order by name',
  pages: 'select number, text from page left join line on line.id = heading_id order by number',
  lines: 'select number, text from line left join page on page.id = page_id',
  links: 'select number, counter_name as text from page_counters left join page on page.id = page_id',
};

/** All that the first `count` commits leave behind. */
function ledgerAfter(count: number) {
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const full = numbers.slice(-FULL_PAGES);
  return {
    counters: COUNTERS.map((name) => ({ name, value: count, version: count + 1 })),
    pages: numbers.map((number) => ({ number, text: number > count - FULL_PAGES ? textOf(number, 0) : null })),
    lines: full
      .flatMap((page) => Array.from({ length: LINES_ON_A_PAGE }, (_, i) => `${page}: ${textOf(page, i)}`))
      .sort(),
    links: full.flatMap((page) => COUNTERS.map((name) => `${page}: ${name}`)).sort(),
  };
}

async function readLedger(rows: Storage['rows']) {
  const listed = async (sql: string) => (await rows(sql)).map(({ number, text }) => `${number}: ${text}`).sort();
  return {
    counters: await rows(READINGS.counters),
    pages: await rows(READINGS.pages),
    lines: await listed(READINGS.lines),
    links: await listed(READINGS.links),
  };
}

async function readAfterCrash(engine: Engine, { location, rows }: Storage) {
  if (engine.name === 'postgres') {
    // A COMMIT that was on its way may still be carried out.
    const name = new URL(location).searchParams.get('application_name');
    const backends = () => rows('select 1 from pg_stat_activity where application_name = ?', name);
    await expect.poll(backends, { interval: 5, timeout: 30_000 }).toEqual([]);
    return readLedger(rows);
  }
  // As the only connection, it has to recover the file from what the dead process left.
  const bare = new BetterSqlite3(location);
  try {
    expect(bare.pragma('integrity_check', { simple: true })).toBe('ok');
    return await readLedger(async (sql) => bare.prepare<[], Record<string, unknown>>(sql).all());
  } finally {
    bare.close();
  }
}

// With so small a cache, SQLite writes to the disk long before COMMIT.
test.for([
  ['SQLite in WAL mode', sqliteEngine, { pragmas: { cache_size: 2 } }],
  ['SQLite with a rollback journal', sqliteEngine, { pragmas: { cache_size: 2, journal_mode: 'delete' } }],
  ['PostgreSQL', postgresEngine, {}],
] as const)(
  `a killed process leaves every acknowledged commit, and no part of another, on %s (seed ${seed})`,
  { timeout },
  async ([title, engine, options]) => {
    const db = await open(engine, ledger, { driverOptions: options });
    await db.seed(COUNTERS.map((name) => make(Counter, { name })));
    await db.orm.close();

    const startCommitter = childProgram(new URL('crashes/committer.ts', import.meta.url), engine);
    // SQLite's two modes share theirs.
    const wanted = KILLS_ON_AN_ENGINE / engine.pick({ sqlite: 2, postgres: 1 });
    const delays = fc.sample(fc.noBias(fc.integer({ min: 0, max: 60 })), { seed, numRuns: wanted });
    const phases: Record<string, number> = {};
    let [kills, inside, stored, unacknowledged] = [0, 0, 0, 0];
    // The seed gives the delays, but the scheduler has its say in where a kill lands.
    while (kills < wanted || inside < wanted / 2) {
      const { child, printed, ended } = startCommitter({ location: db.location, options });
      const delay = delays[kills++ % wanted];
      // COMMIT is the moment that matters most and is over soonest, so every third kill is aimed at it.
      if (kills % 3 === 0) await printed(`committing ${stored + 1 + (delay % 3)}\n`);
      else await printed('acknowledged').then(() => sleep(delay));
      child.kill('SIGKILL');
      const { signal, errors, lines } = await ended;
      expect([signal, errors, lines[0]]).toEqual(['SIGKILL', '', `begun ${stored + 1}`]);

      const [phase, number] = (lines.at(-1) as string).split(' ');
      const [before, after] = [Number(number) - 1, Number(number)];
      const found = await readAfterCrash(engine, db);
      stored = found.pages.length;
      expect({ begun: [before], committing: [before, after] }[phase] ?? [after], `killed when ${phase}`).toContain(
        stored,
      );
      expect(found).toEqual(ledgerAfter(stored));

      phases[phase] = (phases[phase] ?? 0) + 1;
      if (INSIDE_A_TRANSACTION.includes(phase)) inside++;
      if (phase !== 'acknowledged' && stored === after) unacknowledged++;
    }
    if (isLong) console.log(title, { seed, kills, inside, phases, commits: stored, unacknowledged });
  },
);
