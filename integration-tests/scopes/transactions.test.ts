import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Session, sql } from 'tenon-orm';
import { sqlite } from 'tenon-orm/sqlite';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine, postgresEngine, sqliteEngine } from '../support/engines.js';
import { Account, account, openAccounts } from './accounts.js';

onEachEngine('a transaction', (engine) => {
  test('among 200 through one repository is stored exactly if it succeeds', async () => {
    const { orm, accounts, column } = await openAccounts(engine, { driverOptions: { timeoutMs: 50_000 } });
    const numbers = Array.from({ length: 200 }, (_, i) => i);
    const outcomes = await Promise.allSettled(
      numbers.map((i) =>
        orm.transaction(async () => {
          accounts.save(account(`first ${i}`, i));
          await accounts.flush();
          for (let turn = 0; turn < i % 5; turn++) await nextTurn();
          accounts.save(account(`second ${i}`, (await accounts.named(`first ${i}`)).balance));
          if (i % 4 === 1) throw new Error('refused');
          if (i % 4 === 3) accounts.save(account(`first ${i}`));
        }),
      ),
    );
    expect(outcomes.map(({ status }) => status)).toEqual(numbers.map((i) => (i % 2 ? 'rejected' : 'fulfilled')));
    expect(await column('select balance from account order by balance')).toEqual(
      numbers.flatMap((i) => (i % 2 ? [] : [i, i])),
    );
    expect(orm.poolStatus()).toMatchObject({ inUse: 0, waiting: 0 });
  });

  test('uses the session of its scope, and puts that back when it fails', async () => {
    const { orm, accounts, seed, column } = await openAccounts(engine);
    await seed(account('ann', 1));
    await orm.run(async (outer) => {
      const ann = await accounts.named('ann');
      const failing = orm.transaction(async (session) => {
        expect(session).toBe(outer);
        ann.balance = 2;
        await session.flush();
        await accounts.query().allRows().update({ balance: 7 });
        throw new Error('own');
      });
      await expect(failing).rejects.toThrow('own');
      expect(ann.balance).toBe(1);
      await orm.transaction(() => Object.assign(ann, { balance: 3 }));
    });
    expect(await column('select balance from account')).toEqual([3]);
  });

  test('inside another is a savepoint', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    await orm.transaction(async () => {
      accounts.save(account('ann'));
      await expect(orm.transaction(() => accounts.save([account('lost'), account('ann')]))).rejects.toMatchObject({
        code: 'UNIQUE_VIOLATION',
      });
      await orm.transaction(() => accounts.save(account('bob')));
      for (const options of [
        { isolation: 'serializable' },
        { retries: 1 },
        { readOnly: true },
        { context: {} },
      ] as const)
        await expect(orm.transaction(() => {}, options)).rejects.toThrow(`cannot take { ${Object.keys(options)} }`);
      expect(await names()).toEqual([]);
    });
    expect(await names()).toEqual(['ann', 'bob']);
  });

  test('refuses commit, rollback, and a second one beside it in the same scope', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    await orm.run(async () => {
      const first = orm.transaction(async (session) => {
        accounts.save(account('ann'));
        for (const call of [() => session.commit(), () => session.rollback()])
          expect((await failureOf(call)).message).toContain('inside a transaction');
      });
      await expect(orm.transaction(() => accounts.save(account('bob')))).rejects.toThrow(
        /comes from outside.*orm\.run/,
      );
      await first;
    });
    expect(await names()).toEqual(['ann']);
  });

  test('fails whole if an error of the database is swallowed in it', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const swallowing = orm.transaction(async (session) => {
      accounts.save(account('ann'));
      await session.flush();
      await session.execute(sql`select * from missing`).catch(() => {});
    });
    await expect(swallowing).rejects.toThrow(/transaction has failed.*missing/);
    expect(await names()).toEqual([]);
  });

  test('is rolled back if its scope ends first', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    let running!: Promise<Error>;
    const ending = orm.run(() => {
      running = failureOf(() => orm.transaction(() => nextTurn().then(() => accounts.save(account('ann')))));
    });
    await expect(ending).rejects.toThrow('Await orm.transaction');
    expect((await running).message).toContain('scope has ended');
    expect([await names(), orm.poolStatus().inUse]).toEqual([[], 0]);
  });

  test('that is read-only refuses every write, and lets others write', async () => {
    const { orm, accounts, seed, rows } = await openAccounts(engine);
    await seed(account('ann'));
    const writes = [
      () => accounts.save(account('bob')),
      () => accounts.query().allRows().delete(),
      () => accounts.query().lock('update').all(),
      (session: Session) => session.upsert(Account, { name: 'ann', balance: 1 }, { on: 'name' }),
      (session: Session) => session.execute(sql`delete from account`),
    ];
    for (const write of writes)
      await expect(orm.transaction<unknown>(write, { readOnly: true })).rejects.toThrow(/read-?only/);
    expect(await rows('select name, balance from account')).toEqual([{ name: 'ann', balance: 0 }]);

    const counting = async () => {
      const before = await accounts.count();
      await seed(account('cy'));
      return [before, await accounts.count()];
    };
    expect(await orm.transaction(counting, { readOnly: true, isolation: 'repeatable read' })).toEqual([1, 1]);
  });

  test('with a strict isolation level reads again what its session had', async () => {
    const { orm, accounts, seed, run, column } = await openAccounts(engine);
    await seed(account('ann', 1));
    await orm.run(async () => {
      const ann = await accounts.named('ann');
      await run('update account set balance = 10');
      await orm.transaction(async () => void (await accounts.getOrThrow(ann.id)).balance++, {
        isolation: 'serializable',
      });
    });
    expect(await column('select balance from account')).toEqual([11]);
  });

  test('with retries keeps the context of its scope, and does not repeat after another error', async () => {
    const { orm } = await openAccounts(engine);
    const seen: unknown[] = [];
    const work = (session: Session) => {
      seen.push(session.context.tenant);
      throw new Error('own');
    };
    await orm.run(() => expect(orm.transaction(work, { retries: 3 })).rejects.toThrow('own'), {
      context: { tenant: 7 },
    });
    expect(seen).toEqual([7]);
  });

  test('under serializable retries loses no increment', async () => {
    const { orm, accounts, seed, column } = await openAccounts(engine);
    await seed(account('ann'));
    const increment = async () => void (await accounts.named('ann')).balance++;
    await Promise.all(
      Array.from({ length: 12 }, () => orm.transaction(increment, { isolation: 'serializable', retries: 30 })),
    );
    expect(await column('select balance from account')).toEqual([12]);
  });
});

test('a read-only transaction on the one connection of an in-memory SQLite database leaves it writable', async () => {
  const { orm, accounts } = await openAccounts(sqliteEngine, { driver: sqlite(':memory:') });
  await expect(
    orm.transaction((session) => session.execute(sql`delete from account`), { readOnly: true }),
  ).rejects.toThrow('readonly');
  await orm.transaction(() => accounts.save(account('ann')));
  expect(await orm.run(() => accounts.count())).toBe(1);
});

test('PostgreSQL gets the isolation level, and the last error comes when the retries run out', async () => {
  const { orm, accounts, seed, run } = await openAccounts(postgresEngine);
  await seed(account('ann'));
  const sessions = new Set<Session>();
  const losing = async (session: Session) => {
    sessions.add(session);
    expect(await session.execute(sql`show transaction_isolation`)).toEqual([
      { transaction_isolation: 'repeatable read' },
    ]);
    (await accounts.named('ann')).balance--;
    await run('update account set balance = balance + 1');
  };
  await expect(orm.transaction(losing, { isolation: 'repeatable read', retries: 2 })).rejects.toMatchObject({
    code: 'SERIALIZATION',
  });
  expect(sessions.size).toBe(3);
});

test('a PostgreSQL transaction is tried again after a deadlock, also one inside a savepoint', async () => {
  const { orm, accounts, seed, column } = await openAccounts(postgresEngine);
  await seed(account('ann'), account('bob'));
  const raise = (name: string) =>
    accounts
      .query()
      .where({ name })
      .update((a) => ({ balance: a.balance.plus(1) }));
  let attempts = 0;
  let bothHoldOne!: () => void;
  const meeting = new Promise<void>((resolve) => {
    bothHoldOne = resolve;
  });
  const transfer = (first: string, second: string) =>
    orm.transaction(
      async (session) => {
        await session.execute(sql`set local deadlock_timeout = '50ms'`);
        await raise(first);
        if (++attempts === 2) bothHoldOne();
        await meeting;
        await orm.transaction(() => raise(second));
      },
      { retries: 5 },
    );
  await Promise.all([transfer('ann', 'bob'), transfer('bob', 'ann')]);
  expect(attempts).toBeGreaterThan(2);
  expect(await column('select balance from account')).toEqual([2, 2]);
});
