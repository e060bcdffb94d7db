import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Account, account, openAccounts } from './accounts.js';

const UNCOMMITTED = { code: 'SESSION', message: expect.stringMatching(/never committed.*session\.commit\(\)/) };

onEachEngine('a scope', (engine) => {
  test('gives a singleton repository its session', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const result = await orm.run(async (session) => {
      expect(orm.current).toBe(session);
      const ann = account('ann');
      accounts.save(ann);
      await session.commit();
      expect(await orm.repository(Account).get(ann.id)).toBe(ann);
      return 'done';
    });
    expect(result).toBe('done');
    expect(await names()).toEqual(['ann']);
  });

  test('is needed by a repository, which says how to open one', async () => {
    const { orm, accounts } = await openAccounts(engine);
    for (const call of [() => accounts.get(1), () => accounts.save(account('ann')), () => orm.current])
      expect(await failureOf(call)).toMatchObject({ code: 'SESSION', message: expect.stringContaining('orm.run(…)') });
  });

  test('closes its session, also for work that it left running', async () => {
    const { orm, accounts } = await openAccounts(engine);
    let late!: Promise<Error>;
    const session = await orm.run((own) => {
      late = nextTurn().then(() => failureOf(() => accounts.count()));
      return own;
    });
    expect((await late).message).toMatch(/scope has ended.*orm\.run/);
    expect((await failureOf(() => session.get(Account, 1))).message).toMatch(/scope has ended/);
  });

  test('inside another has a session of its own', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    await orm.run(
      async (outer) => {
        accounts.save(account('outer'));
        await orm.run(async (inner) => {
          expect([inner === outer, inner.context]).toEqual([false, {}]);
          accounts.save(account('inner'));
          await inner.commit();
        });
        expect(await names()).toEqual(['inner']);
        expect(orm.current.context).toEqual({ tenant: 1 });
        await outer.rollback();
      },
      { context: { tenant: 1 } },
    );
  });

  test('of one database nests in that of another without mixing', async () => {
    const [a, b] = [await openAccounts(engine), await openAccounts(engine, { name: 'second' })];
    await a.orm.transaction(async () => {
      expect((await failureOf(() => b.accounts.count())).message).toContain('"second"');
      const failing = b.orm.transaction(async () => {
        a.accounts.save(account('a'));
        b.accounts.save(account('lost'));
        await b.accounts.flush();
        throw new Error('no');
      });
      await expect(failing).rejects.toThrow('no');
      await b.orm.transaction(() => b.accounts.save(account('b')));
    });
    expect([await a.names(), await b.names()]).toEqual([['a'], ['b']]);
  });

  test('rejects if it ends with work that it never committed', async () => {
    const { orm, accounts, seed, rows } = await openAccounts(engine);
    await seed(account('ann'));
    const forgetful = [
      async () => await accounts.save(account('bob')),
      async () => void (await accounts.named('ann')).balance++,
      async () => accounts.remove(await accounts.named('ann')),
      async () => accounts.remove(orm.current.reference(Account, 1)),
      async () => void Object.assign(await accounts.named('ann'), { balance: 1.5 }),
      async () => {
        accounts.save(account('bob'));
        await accounts.flush();
      },
      async () => {
        await accounts.flush();
        await orm.current.execute(sql`update account set balance = 9`);
      },
    ];
    for (const work of forgetful) expect(await failureOf(() => orm.run(work))).toMatchObject(UNCOMMITTED);
    expect(await rows('select name, balance from account')).toEqual([{ name: 'ann', balance: 0 }]);
    expect(orm.poolStatus().inUse).toBe(0);
  });

  test('may give up work whose commit failed, but not work that came after', async () => {
    const { orm, accounts, seed, names } = await openAccounts(engine);
    await seed(account('ann'));
    const after = (more: (twin: Account) => void) =>
      orm.run(async (session) => {
        const twin = account('ann');
        accounts.save(twin);
        await expect(session.commit()).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
        more(twin);
      });
    await after(() => {});
    expect(await failureOf(() => after(() => accounts.save(account('bob'))))).toMatchObject(UNCOMMITTED);
    expect(await failureOf(() => after((twin) => Object.assign(twin, { name: 'bob' })))).toMatchObject(UNCOMMITTED);
    expect(await names()).toEqual(['ann']);
  });

  test('waits for a commit that nobody awaited', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    await orm.run((session) => {
      accounts.save(account('ann'));
      void session.commit();
    });
    expect(await names()).toEqual(['ann']);
  });

  test('keeps the error of its callback, and rolls back', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const failing = orm.run(async () => {
      accounts.save(account('ann'));
      await accounts.flush();
      throw new Error('own');
    });
    await expect(failing).rejects.toThrow('own');
    expect([await names(), orm.poolStatus().inUse]).toEqual([[], 0]);
  });

  test('refuses wrong arguments', async () => {
    const { orm } = await openAccounts(engine);
    await expect(orm.run({} as never)).rejects.toThrow('callback first');
    await expect(orm.run(() => {}, { contxt: {} } as never)).rejects.toThrow('Did you mean context?');
    await expect(orm.transaction(() => {}, { isolation: 'high' as never })).rejects.toThrow("'serializable'");
    await expect(orm.transaction(() => {}, { retries: -1 })).rejects.toThrow('whole number');
  });
});
