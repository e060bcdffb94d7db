import { MappingError, type Plugin, SessionError, sql, UniqueViolationError, ValidationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachSchema } from '../support/schemas.js';
import { Account, account, accounts, accountsDdl, calls, device, onHooks, Team, team } from './accounts.js';

onEachSchema('hooks', accounts, accountsDdl, (open) => {
  test('run base class first, then the plugins in their order, and an override runs once', async () => {
    const plugin = (name: string): Plugin => ({
      name,
      beforeFlush: ({ changes }) => void calls.push(`${name} before ${changes.length}`),
      findIssues: () => (calls.push(`${name} findIssues`) ? [] : []),
      afterWrite: () => void calls.push(`${name} written`),
      afterCommit: () => void calls.push(`${name} committed`),
    });
    const db = await open({ plugins: [plugin('p'), plugin('q')] });
    onHooks({});
    await db.seed(account('a', { devices: [device('d')] }), account('b'));
    expect(calls.join(', ')).toBe(
      'base a, insert a, base b, insert b, device d, p before 3, q before 3, p findIssues, q findIssues, p written, q written, p committed, q committed',
    );
  });

  test('run for updates, and for removals that are soft, of orphans or by a cascade', async () => {
    const db = await open();
    await db.seed(account('a', { devices: [device('d'), device('e')] }));
    const session = db.orm.session();
    const one = await session.getOrThrow(Account, 1, { include: { devices: true, teams: true } });
    const after = async (edit: () => unknown) => {
      onHooks({});
      edit();
      await session.commit();
      return [...calls];
    };
    expect(await after(() => {})).toEqual([]);
    expect(await after(() => Object.assign(one, { name: 'b' }))).toEqual(['update b']);
    expect(await after(() => one.teams.push(team('t')))).toEqual(['base t']);
    expect(await after(() => one.devices.pop())).toEqual(['remove e']);
    expect(await after(() => session.remove(one))).toEqual(['remove b']);
    expect(await after(() => session.restore(one))).toEqual(['update b']);
    expect(await after(() => session.remove(one, { hard: true }))).toEqual(['remove b', 'remove d']);
  });

  test.each([false, true])(
    'can query, and what they change or save joins the commit (autoFlush: %s)',
    async (autoFlush) => {
      const db = await open();
      await db.seed(team('all'), team('stale'));
      onHooks({
        async insert(one, { session, context }) {
          one.password = `${context.salt}#${one.password}`;
          const [all, stale] = await Promise.all([
            session.query(Team).where({ name: 'all' }).one(),
            session.getOrThrow(Team, 2),
          ]);
          all.size++;
          session.remove(stale);
          one.home = team('own');
        },
      });
      const session = db.orm.session({ context: { salt: 's' }, autoFlush });
      session.save(account('a'));
      const sent = await db.sent(() => session.commit());
      expect(sent.filter((text) => /^commit/i.test(text))).toHaveLength(1);
      expect(await db.rows('select name, size from team order by id')).toEqual([
        { name: 'all', size: 1 },
        { name: 'own', size: 0 },
      ]);
      expect(await db.rows('select password, home_id from account')).toEqual([{ password: 's#pw', home_id: 3 }]);
      expect(calls).toEqual(['base a', 'insert a', 'base own', 'remove stale']);
    },
  );

  test('can stamp a new entity from the context, also while other calls wait', async () => {
    const db = await open();
    onHooks({ insert: (one, { context }) => Object.assign(one, { password: `${context.user}#${one.password}` }) });
    const session = db.orm.session({ context: { user: 'ann' } });
    session.save(account('a'));
    await Promise.all([session.commit(), session.commit(), session.query(Team).count()]);
    expect(await db.column('select password from account')).toEqual(['ann#pw']);
  });

  test('can fill in a required value, and what they set is validated', async () => {
    const db = await open();
    onHooks({ insert: (one) => Object.assign(one, { name: one.name ? null : 'filled' }) });
    await db.seed(new Account());
    await expect(db.seed(account('b'))).rejects.toThrow(ValidationError);
    expect(await db.column('select name from account')).toEqual(['filled']);
  });

  test('one that throws stops the flush', async () => {
    const db = await open();
    await db.seed(account('a'));
    onHooks({ remove: () => Promise.reject(new Error('Not this one.')) });
    const session = db.orm.session();
    session.remove(session.reference(Account, 1));
    await expect(session.commit()).rejects.toThrow('Not this one.');
    expect(await db.column('select deleted_at from account')).toEqual([null]);
  });

  test('an endless chain is an error', async () => {
    const db = await open();
    let count = 0;
    onHooks({ insert: (_, { session }) => session.save(account(`n${count++}`)) });
    const session = db.orm.session();
    session.save(account('a'));
    await expect(session.commit()).rejects.toThrow(/still causing more hooks.*Account/);
    onHooks({});
    await session.commit();
    expect(await db.column('select name from account')).toEqual(['a']);
  });

  test('cannot flush, commit, roll back or open a savepoint', async () => {
    const db = await open();
    for (const call of ['flush', 'commit', 'rollback', 'savepoint', 'close', 'clear'] as const) {
      onHooks({ insert: (_, { session }) => session[call](() => {}) });
      await expect(db.seed(account('a')), call).rejects.toThrow(SessionError);
    }
    expect(await db.column('select name from account')).toEqual([]);
  });

  test.each(['flush', 'commit'] as const)(
    'a direct statement of a hook is never stored twice after a failed %s',
    async (call) => {
      const db = await open();
      await db.seed(team('all'));
      onHooks({ insert: (_, { session }) => session.execute(sql`update team set size = size + 1`) });
      const session = db.orm.session();
      const one = account(null as never);
      session.save(one);
      await expect(session[call]()).rejects.toThrow(ValidationError);
      one.name = 'a';
      await expect(session.commit()).rejects.toThrow(/rollback/);
      await session.rollback();
      session.save(one);
      await session.commit();
      expect(await db.column('select size from team')).toEqual([1]);
    },
  );

  test('a hook that only reads leaves a failed commit open to a retry', async () => {
    const db = await open();
    await db.seed(account('a'));
    onHooks({ insert: (_, { session }) => session.query(Team).count() });
    const session = db.orm.session();
    const one = account('a');
    session.save(one);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    one.name = 'b';
    await session.commit();
    expect(await db.column('select name from account order by id')).toEqual(['a', 'b']);
  });

  test('AfterLoad runs once for each time that the columns are read into an entity', async () => {
    const db = await open();
    await db.seed(account('a'));
    onHooks({ load: ({ name }) => calls.push(name) });
    const session = db.orm.session();
    const one = session.reference(Account, 1);
    await session.query(Account).all();
    await session.query(Account).all();
    await session
      .query(Account)
      .select((a) => a.name)
      .all();
    expect(calls).toHaveLength(1);
    await session.refresh(one);
    await session.query(Account).untracked().all();
    for await (const _ of session.query(Account).stream());
    expect(calls).toEqual(['a', 'a', 'a', 'a']);
  });

  test('AfterLoad cannot be async, and an entity that it failed on is not kept', async () => {
    const db = await open();
    await db.seed(account('a'));
    onHooks({ load: async () => {} });
    const session = db.orm.session();
    await expect(session.get(Account, 1)).rejects.toThrow(MappingError);
    onHooks({ load: ({ name }) => calls.push(name) });
    await session.get(Account, 1);
    expect(calls).toEqual(['a']);
  });
});
