import { connect } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startProxy } from '../../connections/proxy.js';
import { failureOf, open, type TestDatabase } from '../../support/database.js';
import { type Engine, onEachEngine, postgresEngine, sqliteEngine } from '../../support/engines.js';
import { isLong, timeout } from '../runs.js';
import { company, watcher } from './company.js';
import { expectUnchanged, type Reshuffle, startReshuffle } from './reshuffle.js';
import { type PostgresFault, sabotageCallbacks, sabotagePostgres, sabotageSqlite, Trap } from './saboteurs.js';

type Failure = Error & { code?: string };
/** Makes a call with the trap armed. If it fails, runs `check`, and makes the call again. */
type Attempt = (call: () => Promise<unknown>, check?: () => unknown) => Promise<void>;

const MISTAKE = new Error('The program changed its mind.');

const programs: Record<string, (work: Reshuffle, attempt: Attempt) => Promise<void>> = {
  async 'a commit'(work, attempt) {
    work.firstHalf();
    work.secondHalf();
    await attempt(() => work.session.commit());
  },
  async 'a rollback, a flush and a commit'(work, attempt) {
    work.mistake();
    await work.session.flush();
    await attempt(() => work.session.rollback());
    work.firstHalf();
    await attempt(() => work.session.flush());
    work.secondHalf();
    await attempt(() => work.session.commit());
  },
  async 'two savepoints and a commit'(work, attempt) {
    const { session } = work;
    const undone = async () => {
      const error = await failureOf(() =>
        session.savepoint(async () => {
          work.mistake();
          await session.flush();
          throw MISTAKE;
        }),
      );
      if (error !== MISTAKE) throw error;
    };
    work.firstHalf();
    await attempt(undone, work.expectNothingStored);
    await attempt(
      () => session.savepoint(work.secondHalf),
      () => work.expectNothingStored().then(work.expectSecondHalfUndone),
    );
    await attempt(() => session.commit());
  },
};

interface Stage {
  readonly db: TestDatabase;
  readonly trap: Trap;
  /** How many commits the plugins were told of. */
  readonly told: { count: number };
}

async function start(engine: Engine, fault?: PostgresFault): Promise<Stage> {
  const [trap, told] = [new Trap(), { count: 0 }];
  const plugins = [watcher, { name: 'counter', afterCommit: () => void told.count++ }];
  const driverOptions = engine.pick({ sqlite: { pragmas: { synchronous: 'off' } }, postgres: {} });
  const db = await open(engine, company, { plugins, driverOptions });
  if (engine.name === 'sqlite') await db.run('pragma synchronous = off');
  if (!fault) return { db, trap, told };

  const proxy = await startProxy(db.location);
  sabotagePostgres(trap, proxy, fault);
  const log: string[] = [];
  // With one connection, one that leaked or stayed in its transaction would fail the next call.
  const driver = postgres(proxy.url, { pool: { max: 1 } });
  const orm = await connect({ driver, entities: company, plugins, onStatement: ({ sql }) => log.push(sql) });
  onTestFinished(() => orm.close());
  const sent = async (work: () => unknown) => {
    log.length = 0;
    await work();
    return log;
  };
  return { db: { ...db, orm, sent }, trap, told };
}

/** Plays the program once for each position of the trap. Gives, for each, what was failed and the error's code. */
async function failEach(
  { db, trap, told }: Stage,
  program: string,
  { isStoredIfUnknown = false, keepsThrowing = false } = {},
) {
  const outcomes: { victim: string; error?: Failure }[] = [];
  // The first round has no fault. It fills the caches, so that every later one sends the same statements.
  let names: string[] = [];
  for (let position = -1; ; position++) {
    // Each comparison with a snapshot calls it, so a short run takes a sample.
    if (!isLong && names[position] === 'toDatabase' && position % 7 > 0) continue;
    await using session = db.orm.session();
    const work = await startReshuffle(db, session);
    let error: Failure | undefined;
    // While a value cannot be encoded, nobody can tell a default from an edit, so it is kept.
    const unchanged = () => expectUnchanged(db, work, keepsThrowing && trap.victim === 'toDatabase');
    const attempt: Attempt = async (call, check = unchanged) => {
      trap.isArmed = !trap.victim;
      const failure = await call().then(
        () => undefined,
        (thrown: Failure) => thrown,
      );
      trap.isArmed = false;
      if (!failure) return;
      if (!trap.victim || error) throw failure;
      error = failure;
      if (failure.code === 'COMMIT_UNKNOWN') return;
      expect(told.count).toBe(0);
      await check();
      await call();
    };

    trap.set(position);
    told.count = 0;
    try {
      await programs[program](work, attempt);
      if (error?.code === 'COMMIT_UNKNOWN') {
        await (isStoredIfUnknown ? work.expectRowsStored() : work.expectNothingStored());
        work.expectNothingGivenOut();
        expect([(await failureOf(() => session.commit())).code, told.count]).toEqual(['SESSION', 0]);
      } else {
        await work.expectAllStored();
        expect(told.count).toBe(1);
      }
    } catch (cause) {
      throw new Error(`After a fault at position ${position}, in ${trap.victim}: ${error}`, { cause });
    }
    if (position < 0) names = [...trap.seen];
    if (trap.victim) outcomes.push({ victim: trap.victim, error });
    else if (position >= 0) return outcomes;
  }
}

type Outcomes = Awaited<ReturnType<typeof failEach>>;

/** Every fault reached the program as itself, but for those that only a rollback met. */
function expectReported(outcomes: Outcomes, program: string): void {
  expect(outcomes.length).toBeGreaterThan(20);
  expect([outcomes.some(({ victim }) => victim.startsWith('begin')), outcomes.at(-1)?.victim]).toEqual([
    true,
    'commit',
  ]);
  for (const { victim, error } of outcomes)
    if (error)
      expect([victim, error.code, error.message]).toEqual([victim, 'DATABASE', expect.stringMatching('injected')]);
  // ROLLBACK, or ROLLBACK TO and its RELEASE.
  expect(outcomes.filter(({ error }) => !error)).toHaveLength(Object.keys(programs).indexOf(program));
}

/** A short run deals these cases out among the programs. A long one gives each program all of them. */
function shareOf<T>(program: string, cases: readonly T[]): T[] {
  const names = Object.keys(programs);
  return cases.filter((_, i) => isLong || i % names.length === names.indexOf(program));
}

describe.each(Object.keys(programs))('a fault at each statement of %s', { timeout }, (program) => {
  test.each([
    ['an error', {}],
    ['an error that ends the transaction', { endsTransaction: true }],
    ['an error, and another at ROLLBACK', { failsRollback: true }],
  ])('changes nothing on SQLite: %s', async (_, fault) => {
    const stage = await start(sqliteEngine);
    sabotageSqlite(stage.trap, fault);
    expectReported(await failEach(stage, program), program);
  });

  test.each([
    ['an error', false] as const,
    ...shareOf(program, [['an error, and another at ROLLBACK', true] as const]),
  ])('changes nothing on PostgreSQL: %s', async (_, failsRollback) => {
    expectReported(await failEach(await start(postgresEngine, { kind: 'error', failsRollback }), program), program);
  });

  const losses = [
    ['a connection cut before its answer arrives', 'answer'],
    ['a terminated backend', 'terminate'],
    ['a connection cut before the statement arrives', 'request'],
  ] as const;
  test.each(shareOf(program, losses))(
    'changes nothing on PostgreSQL, and is in doubt only at COMMIT: %s',
    async (_, kind) => {
      const outcomes = await failEach(await start(postgresEngine, { kind }), program, {
        isStoredIfUnknown: kind === 'answer',
      });
      const codes = outcomes.flatMap(({ error }) => error?.code ?? []);
      expect(codes.length).toBeGreaterThan(15);
      expect(codes).toEqual([...Array(codes.length - 1).fill('CONNECTION'), 'COMMIT_UNKNOWN']);
    },
  );
});

onEachEngine('a hook, a plugin or a custom type that throws', (engine) => {
  // The engine has little part in this, so a short run spares PostgreSQL the longer programs.
  const played = Object.keys(programs).slice(0, isLong || engine.name === 'sqlite' ? undefined : 1);
  describe.each(played)('at each call in %s', { timeout }, (program) => {
    test.each(isLong ? [false, true] : [program !== 'a commit'])(
      'changes nothing (keeps throwing: %s)',
      async (keepsThrowing) => {
        const stage = await start(engine);
        sabotageCallbacks(stage.trap, keepsThrowing);
        const reported = (await failEach(stage, program, { keepsThrowing })).filter(({ error }) => error);
        const victims = new Set(reported.map(({ victim }) => victim));
        // A comparison that throws counts as a change, and the value is then encoded again.
        if (!keepsThrowing) victims.add('toDatabase');
        expect(victims.size).toBe(8);
        for (const { error } of reported) expect(`${error?.message} ${error?.cause}`).toContain('injected');
      },
    );
  });
});
