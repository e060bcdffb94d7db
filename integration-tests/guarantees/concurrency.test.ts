import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import {
  ACCOUNTS,
  Account,
  bank,
  OPENING_BALANCE,
  type strategies,
  type Transfer,
  VersionedAccount,
} from './concurrency/bank.js';
import { childProgram } from './crashes/child-program.js';
import { byLength, isLong, seed, timeout } from './runs.js';

const TRANSFERS_OF_A_BRANCH = byLength({ short: 60, long: 2000 });
const BRANCHES = ['north', 'south'];
const TOTAL = ACCOUNTS.length * OPENING_BALANCE;

onEachEngine(`transfers from 16 sessions in two processes (seed ${seed})`, (engine) => {
  /** Both processes go on until each has done its share, so they are sure to overlap. */
  async function trade(strategy: keyof typeof strategies, share: number) {
    const db = await open(engine, bank);
    await db.seed(ACCOUNTS.flatMap((id) => [make(Account, { id }), make(VersionedAccount, { id })]));
    const table = strategy === 'versions' ? 'versioned_account' : 'account';
    const startBranch = childProgram(new URL('concurrency/branch.ts', import.meta.url), engine);
    const branches = BRANCHES.map((branch, i) =>
      startBranch({ location: db.location, strategy, branch, seed: seed + i }),
    );

    const totals = new Set<number>();
    for (let isDone = false; !isDone && branches.every(({ child }) => child.exitCode === null); await sleep(10)) {
      const counts = await db.column('select count(*) from transfer group by branch');
      isDone = counts.filter((count) => Number(count) >= share).length === BRANCHES.length;
      totals.add(Number((await db.column(`select sum(balance) from ${table}`))[0]));
    }
    for (const { child } of branches) if (child.exitCode === null) child.stdin.end();
    const results = await Promise.all(branches.map(({ ended }) => ended));
    expect(results.map(({ code, errors }) => [code, errors])).toEqual(BRANCHES.map(() => [0, '']));

    const lines = results.flatMap((result) => result.lines);
    const acknowledged = lines.filter((line) => line !== 'conflict').sort();
    const transfers = (await db.rows('select * from transfer')) as unknown as Transfer[];
    const balances = (await db.column(`select balance from ${table} order by id`)) as number[];
    const booked = ACCOUNTS.map((id) =>
      transfers.reduce(
        (sum, { payer, payee, amount }) => sum + (payee === id ? amount : payer === id ? -amount : 0),
        OPENING_BALANCE,
      ),
    );
    expect(transfers.map(({ name }) => name).sort()).toEqual(acknowledged);
    return {
      totals: [...totals],
      balances,
      booked,
      count: transfers.length,
      conflicts: lines.length - transfers.length,
    };
  }

  test.each(['versions', 'row locks', 'serializable retries'] as const)(
    'under %s keep the total at every moment, and are each stored once',
    { timeout },
    async (strategy) => {
      const { totals, balances, booked, count, conflicts } = await trade(strategy, TRANSFERS_OF_A_BRANCH);
      expect([totals, balances]).toEqual([[TOTAL], booked]);
      expect(Math.min(...balances)).toBeGreaterThanOrEqual(0);
      // SQLite runs whole transactions one at a time, so it has nothing to retry.
      expect(conflicts > 0).toBe(engine.name === 'postgres' || strategy !== 'serializable retries');
      if (isLong) console.log(engine.name, strategy, { seed, transfers: count, conflicts });
    },
  );

  test('under none of these lose updates, which shows that the sessions do race', { timeout }, async () => {
    const { totals, balances, booked } = await trade('nothing', 60);
    expect(totals).not.toEqual([TOTAL]);
    expect(balances).not.toEqual(booked);
  });
});
