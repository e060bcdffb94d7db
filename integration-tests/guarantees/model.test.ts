import fc from 'fast-check';
import { connect } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { type Engine, onEachEngine, type Storage } from '../support/engines.js';
import { type Blueprint, blueprints } from './model/blueprint.js';
import { classesOf } from './model/classes.js';
import { Player, type Tally } from './model/player.js';
import { type Program, programs } from './model/programs.js';
import { Stage } from './model/stage.js';
import { byLength, isLong, seed, timeout } from './runs.js';

const PROGRAMS = Number(process.env.TENON_TEST_PROGRAMS ?? byLength({ short: 1000, long: 20_000 }));
const MOST_FOR_A_SCHEMA = 15;

async function playAll(engine: Engine, storage: Storage, blueprint: Blueprint, all: Program[], tally: Tally) {
  const stage = new Stage(blueprint, classesOf(blueprint));
  const entities = [...new Set(stage.families.flatMap(Object.values))];
  const driver = storage.driver(engine.pick({ sqlite: { pragmas: { synchronous: 'off' } }, postgres: {} }));
  const orm = await connect({ driver, entities });
  try {
    await createSchema(orm);
    const player = new Player(stage, orm, storage, engine.name === 'postgres', tally);
    for (const program of all) await player.play(program);
  } catch (cause) {
    throw new Error([JSON.stringify(blueprint), ...stage.story, `-- ${(cause as Error).message}`].join('\n'), {
      cause,
    });
  } finally {
    await orm.close();
    await dropTables(engine, storage);
  }
}

async function dropTables(engine: Engine, storage: Storage) {
  const names = await storage.rows(
    engine.pick({
      sqlite: "select name from sqlite_schema where type = 'table' and name not like 'sqlite%'",
      postgres: 'select tablename as name from pg_tables where schemaname = current_schema()',
    }),
  );
  if (engine.name === 'sqlite') await storage.run('pragma foreign_keys = off; pragma synchronous = off');
  const cascade = engine.pick({ sqlite: '', postgres: 'cascade' });
  await storage.run(names.map(({ name }) => `drop table ${name} ${cascade};`).join(''));
}

onEachEngine('random programs over random schemas', (engine) => {
  test(`do what a plain model in memory does (seed ${seed})`, { timeout }, async () => {
    const storage = await engine.storage();
    const tally: Tally = { programs: 0, commits: 0, refusals: 0, cycles: 0, lost: 0, 'undone savepoints': 0 };
    const property = fc.asyncProperty(
      blueprints,
      fc.array(programs, { minLength: 1, maxLength: MOST_FOR_A_SCHEMA, size: 'max' }),
      (blueprint, all) => playAll(engine, storage, blueprint, all, tally),
    );
    for (let round = 0; tally.programs < PROGRAMS; round++) {
      // The limit ends a long shrinking with the smallest case so far.
      const limits = { numRuns: 25, interruptAfterTimeLimit: 150_000 };
      const outcome = await fc.check(property, { seed: seed + round, unbiased: true, ...limits });
      // The calls that the shrunk case made say more than the numbers that it was drawn from.
      if (outcome.failed) throw outcome.errorInstance;
    }

    if (isLong) console.log(engine.name, tally);
    for (const [outcome, count] of Object.entries(tally)) expect(count, outcome).toBeGreaterThan(PROGRAMS / 100);
  });
});
