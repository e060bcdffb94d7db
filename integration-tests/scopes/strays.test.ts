import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Orm } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine, sqliteEngine } from '../support/engines.js';
import { signal } from '../support/signal.js';
import { Account, account, openAccounts } from './accounts.js';

const raise = (orm: Orm) =>
  orm.current
    .query(Account)
    .allRows()
    .update((a) => ({ balance: a.balance.plus(1) }));

const STEPS: Record<string, (orm: Orm) => unknown> = {
  save: (orm) => orm.current.save(account('stray')),
  update: raise,
  transaction: (orm) => orm.transaction(() => raise(orm)),
  'transaction with retries': (orm) => orm.transaction(() => raise(orm), { retries: 1 }),
};

onEachEngine('a branch of Promise.all that goes on after another has failed', (engine) => {
  test('stores nothing while the rollback is under way', async () => {
    const { orm, seed, column } = await openAccounts(engine);
    await seed(account('ann'));
    let branch!: ReturnType<typeof failureOf>;
    const work = () => {
      branch = failureOf(async () => {
        for (let i = 0; i < 5; i++) await raise(orm);
      });
      return Promise.all([branch, Promise.reject(new Error('own'))]);
    };
    // As in a busy process, another transaction is open meanwhile.
    const other = await openAccounts(sqliteEngine);
    await other.orm.transaction(() => expect(orm.transaction(work)).rejects.toThrow('own'));
    const { code } = await branch;
    expect([await column('select balance from account'), code]).toEqual([[0], 'SESSION']);
  });

  test.each(['transaction', 'savepoint'])('cannot write after its %s is rolled back', async (kind) => {
    const { orm, accounts, seed, rows } = await openAccounts(engine);
    await seed(account('ann'));
    await orm[kind === 'savepoint' ? 'transaction' : 'run'](async () => {
      for (const [name, step] of Object.entries(STEPS)) {
        const undone = signal();
        let branch!: Promise<Error>;
        const failing = orm.transaction(() => {
          branch = failureOf(async () => {
            await undone.given;
            await nextTurn();
            await step(orm);
          });
          throw new Error('own');
        });
        await expect(failing).rejects.toThrow('own');
        undone.give();
        expect((await branch).message, name).toContain(`${kind} that has been rolled back`);
      }
      await orm.transaction(() => accounts.save(account('bob')));
    });
    expect(await rows('select name, balance from account order by name')).toEqual([
      { name: 'ann', balance: 0 },
      { name: 'bob', balance: 0 },
    ]);
  });

  test('leaves no edit to an entity that it was loading', async () => {
    const { orm, accounts, seed, column } = await openAccounts(engine);
    await seed(account('ann'), account('bob'));
    const credit = async (name: string) => void (await accounts.named(name)).balance++;
    await orm.transaction(async () => {
      const failing = orm.transaction(() => Promise.all(['nobody', 'ann', 'bob'].map(credit)));
      await expect(failing).rejects.toMatchObject({ code: 'NOT_FOUND' });
    });
    expect(await column('select balance from account')).toEqual([0, 0]);
  });

  test('may open a scope of its own', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const undone = signal();
    let branch!: Promise<void>;
    const failing = orm.transaction(() => {
      branch = undone.given.then(() => orm.run(() => orm.transaction(() => accounts.save(account('audit')))));
      throw new Error('own');
    });
    await expect(failing).rejects.toThrow('own');
    undone.give();
    await branch;
    expect(await names()).toEqual(['audit']);
  });
});

onEachEngine('a transaction that nobody awaits', (engine) => {
  test('is refused after its scope, also with retries', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const ended = signal();
    let late!: Promise<Error>;
    await orm.run(() => {
      const saving = () => orm.transaction(() => accounts.save(account('ann')), { retries: 1 });
      late = failureOf(() => ended.given.then(saving));
    });
    ended.give();
    expect([(await late).message, await names()]).toEqual([expect.stringContaining('scope has ended'), []]);
  });

  test('ends with its scope, also with retries', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const [begun, ended] = [signal(), signal()];
    let running!: Promise<Error>;
    const work = async () => {
      accounts.save(account('ann'));
      await accounts.flush();
      begun.give();
      await ended.given;
    };
    const ending = orm.run(() => {
      running = failureOf(() => orm.transaction(work, { retries: 1 }));
      return begun.given;
    });
    await expect(ending).rejects.toThrow('Await orm.transaction');
    expect(orm.poolStatus().inUse).toBe(0);
    ended.give();
    expect([(await running).message, await names()]).toEqual([expect.stringContaining('scope has ended'), []]);
  });

  test.each([undefined, 1])(
    'is not called rolled back if its commit was under way, with retries: %s',
    async (retries) => {
      const committing = signal();
      const afterWrite = () => {
        committing.give();
        return nextTurn(undefined);
      };
      const { orm, accounts, names } = await openAccounts(engine, { plugins: [{ name: 'slow', afterWrite }] });
      let running!: Promise<void>;
      await orm.run(() => {
        running = orm.transaction(() => accounts.save(account('ann')), { retries });
        return committing.given;
      });
      await running;
      expect(await names()).toEqual(['ann']);
    },
  );
});
