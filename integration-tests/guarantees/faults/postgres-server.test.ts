import { describe, expect, test } from 'vitest';
import { untilWaiting } from '../../connections/waiting.js';
import { failureOf, open } from '../../support/database.js';
import { postgresEngine } from '../../support/engines.js';
import { company, Person, RESTOCK, Team } from './company.js';
import { expectUnchanged, startReshuffle } from './reshuffle.js';

describe.each([false, true])('a commit that waits for a lock on PostgreSQL (flushed before: %s)', (isFlushed) => {
  /** Stops it halfway, at a row that the bare connection holds. */
  async function stall() {
    const db = await open(postgresEngine, company);
    const work = await startReshuffle(db, db.orm.session());
    work.firstHalf();
    if (isFlushed) await work.session.flush();
    work.secondHalf();
    await db.run("begin; select from person where name = 'dee' for update");
    const failure = failureOf(() => work.session.commit());
    const [pid] = await untilWaiting(db, 1);
    return { db, work, failure, pid };
  }

  test.each([
    ['pg_terminate_backend', 'CONNECTION'],
    ['pg_cancel_backend', 'CANCELLED'],
  ])('and is ended by %s changes nothing', async (ending, code) => {
    const { db, work, failure, pid } = await stall();
    await db.rows(`select ${ending}(?)`, pid);
    expect((await failure).code).toBe(code);
    await db.run('rollback');
    await expectUnchanged(db, work);
    await work.session.commit();
    await work.expectAllStored();
  });
});

test('a deadlock on PostgreSQL stores one commit whole, and makes the other throw until it is rolled back', async () => {
  const db = await open(postgresEngine, company);
  await db.run(RESTOCK);
  // Each of the two takes one row, and then wants the other's. The server picks the loser.
  const rivals = await Promise.all(
    ['left', 'right'].map(async (name, i) => {
      const session = db.orm.session();
      const teams = [await session.getOrThrow(Team, -1 - i), await session.getOrThrow(Team, -2 + i)];
      const hired = Object.assign(new Person(), { name, team: teams[0] });
      session.save(hired);
      teams[0].name += ` ${name}`;
      await session.flush();
      return { name, session, teams, hired };
    }),
  );
  for (const { name, teams } of rivals) teams[1].name += ` ${name}`;
  const outcomes = await Promise.allSettled(rivals.map(({ session }) => session.commit()));
  const lost = outcomes.findIndex(({ status }) => status === 'rejected');
  const [loser, winner] = [rivals[lost], rivals[1 - lost]];
  expect([outcomes[lost], outcomes[1 - lost].status]).toMatchObject([
    { reason: { code: 'SERIALIZATION' } },
    'fulfilled',
  ]);

  const teams = () => db.column("select name || ' ' || version from team order by name");
  const hired = () => db.column('select name from person where id > 0');
  expect([await teams(), await hired()]).toEqual([[`core ${winner.name} 2`, `old ${winner.name} 2`], [winner.name]]);
  expect([loser.hired.id, loser.teams[0].version, db.orm.poolStatus().inUse]).toEqual([undefined, 1, 0]);
  for (const call of [() => loser.session.commit(), () => loser.session.get(Team, -1)])
    expect((await failureOf(call)).message).toContain('rollback()');

  await loser.session.rollback();
  for (const team of loser.teams) {
    await loser.session.refresh(team);
    team.name += ` ${loser.name}`;
  }
  await loser.session.commit();
  const both = `${winner.name} ${loser.name} 3`;
  expect([await teams(), await hired()]).toEqual([[`core ${both}`, `old ${both}`], [winner.name]]);
});
