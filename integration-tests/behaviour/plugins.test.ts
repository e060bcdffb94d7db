import { type Plugin, SessionError, sql, UniqueViolationError } from 'tenon-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { Account, account, accounts, accountsDdl, audit, device, onHooks, type Team, team } from './accounts.js';

function listener(): { plugin: Plugin; heard: string[][] } {
  const heard: string[][] = [];
  const afterCommit: Plugin['afterCommit'] = ({ changes }) =>
    void heard.push(changes.map(({ kind, entity }) => `${kind} ${(entity as Team).name}`));
  return { plugin: { name: 'listener', afterCommit }, heard };
}

onEachSchema('plugins', accounts, accountsDdl, (open, engine) => {
  test('an audit log has keys, old and new values, and what hooks changed', async () => {
    const db = await open({ plugins: [audit] });
    onHooks({ update: (one) => Object.assign(one, { name: one.name.toUpperCase() }) });
    const session = db.orm.session({ context: { user: 'ann' } });
    const one = account('a', { devices: [device('d')] });
    session.save(one);
    await session.commit();
    one.name = 'b';
    one.devices = [];
    await session.commit();
    expect(
      await db.column(
        "select actor || ' ' || kind || ' ' || entity || ' ' || key || ' ' || changes from audit_entry order by 1",
      ),
    ).toEqual([
      'ann delete Device 1 [["id",1,null],["name","d",null],["account",1,null]]',
      'ann insert Account 1 [["id",null,1],["name",null,"a"],["deletedAt",null,null],["home",null,null]]',
      'ann insert Device 1 [["id",null,1],["name",null,"d"],["account",null,1]]',
      'ann update Account 1 [["name","a","B"]]',
    ]);
  });

  test('an audit log has both keys of a link between new entities', async () => {
    const db = await open({ plugins: [audit] });
    await db.seed(account('a', { teams: [team('t')] }));
    expect(await db.rows("select key, changes from audit_entry where kind = 'link'")).toEqual([
      { key: '1', changes: '1' },
    ]);
  });

  test('an audit log has each change once after a lost transaction, in one more statement', async () => {
    const db = await open({ plugins: [audit] });
    const session = db.orm.session();
    session.save(team('a'));
    await session.flush();
    const clash = team('a');
    session.save(clash);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    clash.name = 'b';
    const sent = await db.sent(() => session.commit());
    expect(sent.filter((text) => /insert into "audit_entry"/i.test(text))).toHaveLength(1);
    expect(await db.column('select key from audit_entry order by 1')).toEqual(
      (await db.column('select id from team order by 1')).map(String),
    );
  });

  test('a failure in afterWrite stores nothing, and the work stays pending', async () => {
    let fails = true;
    const afterWrite = () => (fails ? [team('a')] : []);
    const db = await open({ plugins: [{ name: 'clash', afterWrite }] });
    const session = db.orm.session();
    const one = team('a');
    session.save(one);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    expect([one.id, await db.column('select id from team')]).toEqual([undefined, []]);
    fails = false;
    await session.commit();
    expect(await db.column('select name from team')).toEqual(['a']);
  });

  test('beforeFlush sees each entity once, also those that it saves, and cannot go on for ever', async () => {
    const seen: string[] = [];
    let limit = 3;
    const beforeFlush: Plugin['beforeFlush'] = ({ session, changes }) => {
      for (const { entity } of changes) seen.push((entity as Team).name);
      if (seen.length < limit) session.save(team(`t${seen.length}`));
    };
    const db = await open({ plugins: [{ name: 'chain', beforeFlush }] });
    await db.seed(team('a'));
    expect(seen).toEqual(['a', 't1', 't2']);
    limit = Number.POSITIVE_INFINITY;
    await expect(db.seed(team('b'))).rejects.toThrow(SessionError);
    expect(await db.column('select name from team order by id')).toEqual(['a', 't1', 't2']);
  });

  test('afterCommit covers earlier flushes and released savepoints, and nothing that was rolled back', async () => {
    const { plugin, heard } = listener();
    const db = await open({ plugins: [plugin] });
    const session = db.orm.session();
    const flush = (name: string) => {
      session.save(team(name));
      return session.flush();
    };
    await flush('undone');
    await session.rollback();
    await flush('a');
    await session.savepoint(() => flush('b'));
    await failureOf(() => session.savepoint(() => flush('failed').then(() => flush('a'))));
    expect(heard).toEqual([]);
    await session.commit();
    await session.commit();
    await flush('c');
    await session.commit();
    expect(heard).toEqual([['insert a', 'insert b'], ['insert c']]);
  });

  test('afterCommit does not run for a failed commit, and once for its retry', async () => {
    const { plugin, heard } = listener();
    const db = await open({ plugins: [plugin] });
    const session = db.orm.session();
    session.save(team('a'));
    await session.flush();
    const clash = team('a');
    session.save(clash);
    await failureOf(() => session.commit());
    clash.name = 'b';
    await session.commit();
    expect(heard.map((names) => names.sort())).toEqual([['insert a', 'insert b']]);
  });

  test('afterCommit does not run where COMMIT itself fails, or follows a caught SQL error', async () => {
    const { plugin, heard } = listener();
    const db = await open({ plugins: [plugin] });
    await db.run('create table late (team_id integer references team (id) deferrable initially deferred)');
    const mishaps = [sql`insert into late values (999)`, ...engine.pick({ sqlite: [], postgres: [sql`select 1 / 0`] })];
    for (const statement of mishaps) {
      const session = db.orm.session();
      session.save(team('a'));
      await session.flush();
      await session.execute(statement).catch(() => {});
      await failureOf(() => session.commit());
      await session.close();
    }
    expect([heard, await db.column('select id from team')]).toEqual([[], []]);
  });

  test('afterCommit can use the session, and its error does not fail the commit', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const counts: number[] = [];
    const plugins: Plugin[] = [
      { name: 'broken', afterCommit: () => Promise.reject(new Error('no mail')) },
      { name: 'counter', afterCommit: async ({ session }) => void counts.push(await session.query(Account).count()) },
    ];
    const db = await open({ plugins });
    await db.seed(account('a'));
    expect(counts).toEqual([1]);
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/"broken".*no mail/), 'TenonWarning');
  });
});
