import { connect, type Plugin, type Session, sql } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startProxy } from '../connections/proxy.js';
import { failureOf, open } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { signal } from '../support/signal.js';
import { Account, account, openAccounts } from './accounts.js';
import { Note, NoteRepository, note } from './notes.js';

function listener() {
  const commits: unknown[][] = [];
  const plugin: Plugin = {
    name: 'listener',
    afterCommit: ({ changes, context }) =>
      void commits.push([context.user, ...changes.map(({ entity }) => (entity as Account).name)]),
  };
  return { commits, plugins: [plugin] };
}

onEachEngine('in a scope', (engine) => {
  test('filters and hooks get the context of run and of transaction', async () => {
    const { orm, rows } = await open(engine, [Note]);
    const notes = orm.repository(NoteRepository);
    await orm.transaction(() => notes.save(note('one')), { context: { tenant: 'a' } });
    await orm.run(
      async () => {
        await orm.transaction(() => notes.save(note('two')));
        await orm.transaction(() => notes.save(note('three')), { retries: 1 });
        expect(await orm.transaction(() => notes.texts(), { context: { tenant: 'a' } })).toEqual(['one']);
        expect(await orm.transaction(() => notes.count(), { withoutFilters: ['tenant'] })).toBe(3);
        expect(await notes.texts()).toEqual(['three', 'two']);
      },
      { context: { tenant: 'b' } },
    );
    expect(await rows('select tenant from note order by id')).toEqual([...'abb'].map((tenant) => ({ tenant })));
    await expect(orm.run(() => notes.count())).rejects.toThrow('context.tenant');
  });

  test('what is added to the context reaches a transaction with retries, and no other scope', async () => {
    const { orm, column } = await open(engine, [Note]);
    await orm.run(async (session) => {
      session.context.tenant = 'late';
      await orm.transaction((own) => own.save(note('one')), { retries: 1 });
    });
    expect(await column('select tenant from note')).toEqual(['late']);
    expect(await orm.run((session) => session.context)).toEqual({});
  });

  test('afterCommit hears once of all that a transaction stored', async () => {
    const { commits, plugins } = listener();
    const { orm, accounts } = await openAccounts(engine, { plugins });
    const failing = () =>
      orm.transaction(async () => {
        accounts.save(account('lost'));
        await accounts.flush();
        throw new Error('own');
      });
    await expect(failing()).rejects.toThrow('own');
    await orm.transaction(
      async () => {
        accounts.save(account('ann'));
        await expect(failing()).rejects.toThrow('own');
        await orm.transaction(() => accounts.save(account('bob')));
        expect(commits).toEqual([]);
      },
      { context: { user: 'u' } },
    );
    expect(commits).toEqual([['u', 'ann', 'bob']]);
  });

  test('afterCommit can use repositories, and is warned of work that it leaves', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const afterCommit: Plugin['afterCommit'] = async ({ changes }) => {
      const { name } = changes[0].entity as Account;
      if (name === 'ann') await orm.transaction(() => accounts.save(account('follower')));
      if (name === 'bob') accounts.save(account('forgotten'));
    };
    const { orm, accounts, names } = await openAccounts(engine, { plugins: [{ name: 'follow', afterCommit }] });
    await orm.transaction(() => accounts.save(account('ann')));
    expect(warn).not.toHaveBeenCalled();
    await orm.transaction(() => accounts.save(account('bob')));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/afterCommit.*never committed/), 'TenonWarning']]);
    expect(await names()).toEqual(['ann', 'bob', 'follower']);
  });

  test('a hook joins the transaction through a singleton repository, and cannot start another', async () => {
    const beforeFlush: Plugin['beforeFlush'] = async ({ changes }) => {
      const { name } = changes[0].entity as Account;
      if (name === 'ann') accounts.save(account(`after ${await accounts.count()}`));
      if (name === 'nested') await orm.transaction(() => {});
    };
    const { orm, accounts, names } = await openAccounts(engine, { plugins: [{ name: 'count', beforeFlush }] });
    await orm.transaction(async () => {
      accounts.save(account('bob'));
      await accounts.flush();
      accounts.save(account('ann'));
    });
    await expect(orm.transaction(() => accounts.save(account('nested')))).rejects.toThrow('in a hook');
    expect(await names()).toEqual(['after 1', 'ann', 'bob']);
  });

  test('a hook can use the session as a savepoint begins and ends, and while close waits for it', async () => {
    const beforeFlush: Plugin['beforeFlush'] = async ({ session, changes }) => {
      await session.query(Account).count();
      (changes[0].entity as Account).balance = await session.query(Account).count();
    };
    const { orm, column } = await openAccounts(engine, { plugins: [{ name: 'count', beforeFlush }] });
    const session = orm.session();
    session.save(account('before'));
    await session.savepoint(() => session.save(account('inside')));
    session.save(account('after'));
    await Promise.all([session.commit(), session.close()]);
    expect(await column('select balance from account order by id')).toEqual([0, 1, 2]);
  });

  test('autoFlush shows a transaction its pending work, and commits none of it early', async () => {
    const { orm, accounts, names } = await openAccounts(engine, { autoFlush: true });
    const work = async () => {
      accounts.save(account('ann'));
      expect([await accounts.count(), await names()]).toEqual([1, []]);
    };
    await expect(orm.run(work)).rejects.toThrow('flushed, but never committed');
    await orm.run(() => accounts.count().then(() => orm.transaction(work, { isolation: 'serializable' })));
    expect(await names()).toEqual(['ann']);
  });

  test('work that is pending when a transaction begins is part of it', async () => {
    const { orm, accounts, seed, rows } = await openAccounts(engine);
    await seed(account('ann'));
    await orm.run(async () => {
      accounts.save(account('lost'));
      await expect(orm.transaction(() => Promise.reject(new Error('own')))).rejects.toThrow('own');
      (await accounts.named('ann')).balance = 5;
      await orm.transaction(() => {}, { isolation: 'serializable' });
    });
    expect(await rows('select name, balance from account')).toEqual([{ name: 'ann', balance: 5 }]);
  });

  test('an edit to an outer entity in a transaction with retries is reported, not lost', async () => {
    const { orm, accounts, seed } = await openAccounts(engine);
    await seed(account('ann'));
    const editing = orm.run(async () => {
      const ann = await accounts.named('ann');
      await orm.transaction(() => ann.balance++, { retries: 1 });
    });
    await expect(editing).rejects.toThrow('never committed');
  });

  test('a transaction that fails to read its entities again is rolled back', async () => {
    const { orm, accounts, seed, run } = await openAccounts(engine);
    await seed(account('ann'));
    await orm.run(async (session) => {
      await accounts.named('ann');
      await run('alter table account rename to gone');
      await expect(orm.transaction(() => {}, { isolation: 'serializable' })).rejects.toThrow('account');
      expect([await session.execute(sql`select name from gone`), orm.poolStatus().inUse]).toEqual([
        [{ name: 'ann' }],
        0,
      ]);
    });
  });

  test('a stream sees its transaction, and its consumer writes in it', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    await orm.transaction(async () => {
      accounts.save([account('a'), account('b')]);
      await accounts.flush();
      for await (const { name } of accounts.query().stream({ batchSize: 1 })) accounts.save(account(`${name} copy`));
    });
    expect(await names()).toEqual(['a', 'a copy', 'b', 'b copy']);
  });

  test.each(['run', 'transaction'] as const)('a stream that outlasts %s is closed, and says so', async (call) => {
    const { orm, accounts, seed } = await openAccounts(engine);
    await seed(account('a'), account('b'), account('c'));
    const rows = await orm[call](async () => {
      const started = accounts.query().stream({ batchSize: 1 })[Symbol.asyncIterator]();
      await started.next();
      return started;
    });
    expect(orm.poolStatus().inUse).toBe(0);
    await expect(rows.next()).rejects.toThrow('scope has ended');
  });
});

onEachEngine('after its scope has ended', (engine) => {
  test('a transaction is refused, since it would miss the edits to that scope’s entities', async () => {
    const { orm, accounts, seed } = await openAccounts(engine);
    await seed(account('ann'));
    const ended = signal();
    let late!: Promise<Error>;
    await orm.run(async () => {
      const ann = await accounts.named('ann');
      late = failureOf(() => ended.given.then(() => orm.transaction(() => ann.balance++)));
    });
    ended.give();
    expect((await late).message).toMatch(/scope has ended.*orm\.run/);
  });

  test('a step of a transaction that was rolled back does not commit by itself', async () => {
    const { orm, accounts, names } = await openAccounts(engine);
    const [begun, ended] = [signal(), signal()];
    let late!: Promise<Error>;
    const steps = async () => {
      accounts.save(account('debit'));
      begun.give();
      await ended.given;
      await orm.transaction(() => accounts.save(account('credit')));
    };
    const scope = orm.run(() => {
      late = failureOf(() => orm.transaction(steps));
      return begun.given;
    });
    await expect(scope).rejects.toThrow('still running');
    ended.give();
    expect((await late).message).toContain('scope has ended');
    expect(await names()).toEqual([]);
  });
});

test('a retry does not repeat afterCommit, nor tell it of the attempts that lost', async () => {
  const { commits, plugins } = listener();
  const { orm, accounts, run, names } = await openAccounts(postgresEngine, { plugins });
  await run(`insert into account (name, balance) values ('ann', 0)`);
  let attempts = 0;
  const work = async () => {
    accounts.save(account(`attempt ${++attempts}`));
    await accounts.flush();
    (await accounts.named('ann')).balance += 10;
    if (attempts < 3) await run(`update account set balance = balance + 1`);
  };
  await orm.transaction(work, { isolation: 'repeatable read', retries: 5, context: { user: 'u' } });
  expect([commits, await names()]).toEqual([[['u', 'attempt 3', 'ann']], ['ann', 'attempt 3']]);
});

test('a commit whose outcome is unknown is never retried, and its scope refuses to go on', async () => {
  const { commits, plugins } = listener();
  const { location, names } = await openAccounts(postgresEngine);
  const proxy = await startProxy(location);
  const orm = await connect({ driver: postgres(proxy.url), entities: [Account], plugins });
  onTestFinished(() => orm.close());
  let attempts = 0;
  const work = (session: Session) => {
    session.save(account(`attempt ${++attempts}`));
    proxy.cutAt('commit', 'answer');
  };
  await expect(orm.transaction(work, { retries: 5 })).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
  await orm.run(async () => {
    await expect(orm.transaction(work)).rejects.toMatchObject({ code: 'COMMIT_UNKNOWN' });
    await expect(orm.transaction(work)).rejects.toThrow(/may or may not be stored.*orm\.run/);
  });
  expect([attempts, commits, await names(), orm.poolStatus().inUse]).toEqual([2, [], ['attempt 1', 'attempt 2'], 0]);
});
