import 'reflect-metadata';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import type { Orm } from 'tenon-orm';
import { container } from 'tsyringe';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Account, account } from '../scopes/accounts.js';
import { make, open } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';
import { type Bank, makeBank } from './bank.js';
import { expressApp } from './express.js';
import { fastifyApp } from './fastify.js';
import { Job, runNextJob } from './job.js';
import { rolledBack } from './rolled-back.js';
import { register, Teller } from './tsyringe.js';

async function openBank(engine: Engine) {
  const db = await open(engine, [Account, Job]);
  await db.seed(account('ann', 100), account('bob'));
  return { ...db, bank: makeBank(db.orm), balances: () => db.column('select balance from account order by id') };
}

const servers: Record<string, (orm: Orm, bank: Bank) => Promise<string>> = {
  async Express(orm, bank) {
    const server = expressApp(orm, bank).set('env', 'test').listen(0, '127.0.0.1');
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server, 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  },
  Fastify(orm, bank) {
    const app = fastifyApp(orm, bank);
    onTestFinished(() => app.close());
    return app.listen({ port: 0, host: '127.0.0.1' });
  },
};

const post = (url: string, body: object) =>
  fetch(`${url}/transfers`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

onEachEngine('the recipe', (engine) => {
  describe.each(Object.keys(servers))('for %s', (name) => {
    test('keeps overlapping requests apart, and answers after their commits', async () => {
      const { orm, bank, balances } = await openBank(engine);
      const url = await servers[name](orm, bank);
      const payees = Array.from({ length: 10 }, (_, i) => (i % 2 ? 'nobody' : 'bob'));
      const answers = await Promise.all(payees.map((to) => post(url, { from: 'ann', to, amount: 1 })));
      expect(answers.map(({ status }) => status)).toEqual(payees.map((to) => (to === 'bob' ? 200 : 500)));
      expect(await answers[0].json()).toMatchObject({ name: 'ann' });
      expect([await balances(), orm.poolStatus().inUse]).toEqual([[95, 5], 0]);
    });

    test('gives its context to the session, and a 500 for a forgotten commit', async () => {
      const { orm, balances } = await openBank(engine);
      const contexts: unknown[] = [];
      const transfer = async () => {
        contexts.push(orm.current.context);
        return Object.assign(await orm.current.getOrThrow(Account, 1), { balance: 0 });
      };
      const url = await servers[name](orm, { transfer } as unknown as Bank);
      expect((await post(url, {})).status).toBe(500);
      expect([contexts, await balances()]).toEqual([[{ ip: '127.0.0.1' }], [100, 0]]);
    });
  });

  test('for tsyringe gives one singleton a session for each call', async () => {
    const { orm, balances } = await openBank(engine);
    register(orm);
    onTestFinished(() => container.clearInstances());
    await Promise.all([1, 2, 3].map((amount) => container.resolve(Teller).deposit('bob', amount)));
    expect(await balances()).toEqual([100, 6]);
  });

  test('for a job runs each once among several workers, and undoes the work of one that fails', async () => {
    const { orm, bank, seed, column, balances } = await openBank(engine);
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    await seed(['1', '2', '50', '4'].map((task) => make(Job, { task })));
    const perform = async (task: string) => {
      await bank.transfer('ann', 'bob', Number(task));
      if (task === '50') throw new Error('too much');
    };
    const worker = async () => {
      while (await runNextJob(orm, perform));
    };
    await Promise.all([worker(), worker(), worker()]);
    expect(await column('select state from job order by id')).toEqual(['done', 'done', 'failed', 'done']);
    expect([await balances(), logged.mock.calls]).toEqual([[93, 7], [[new Error('too much')]]]);
  });

  test('for a test rolls back what services committed, and passes failures on', async () => {
    const { orm, bank, balances } = await openBank(engine);
    let seen = 0;
    await rolledBack(orm, async (session) => {
      session.save(account('cy'));
      await bank.transfer('ann', 'cy', 30);
      seen = await session.query(Account).where({ balance: 30 }).count();
    });
    await expect(rolledBack(orm, async () => expect(1).toBe(2))).rejects.toThrow('expected 1');
    await expect(rolledBack(orm, async (session) => session.save(account('ann')))).rejects.toMatchObject({
      code: 'UNIQUE_VIOLATION',
    });
    expect([seen, await balances()]).toEqual([1, [100, 0]]);
  });
});

test.each(['bank', 'express', 'fastify', 'tsyringe', 'job', 'rolled-back'])('the manual prints %s.ts', (name) => {
  const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
  const withoutImports = read(`${name}.ts`).replaceAll(/^import .*\n/gm, '');
  expect(read('../../docs/services.md')).toContain(`\`\`\`ts${withoutImports}\`\`\``);
});
