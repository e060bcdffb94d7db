import { type Session, UniqueViolationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachSchema } from '../support/schemas.js';
import { Account, account, accounts, accountsDdl, Device, device, onHooks, Team, team } from './accounts.js';

async function failOnce(session: Session): Promise<void> {
  const clash = team('all');
  session.save(clash);
  await expect(session.commit()).rejects.toThrow(UniqueViolationError);
  session.remove(clash);
}

/** Ways in which hooks run on `entity`, and their work is then not stored. */
const MISHAPS: Record<string, (session: Session, mark: () => void) => Promise<void>> = {
  'a failed commit': failOnce,
  'a lost transaction': (session) => session.flush().then(() => failOnce(session)),
  'a rollback': async (session, mark) => {
    await session.flush();
    await session.rollback();
    mark();
  },
};

onEachSchema('hooks that run again', accounts, accountsDdl, (open) => {
  for (const [name, mishap] of Object.entries(MISHAPS)) {
    test(`after ${name}, a new entity is hashed, counted and given its children once`, async () => {
      const db = await open();
      await db.seed(team('all'));
      onHooks({
        async insert(one, { session }) {
          const all = await session.getOrThrow(Team, 1);
          all.size++;
          one.password = `#${one.password}`;
          one.devices.push(device('first'));
          one.teams.push(all);
          one.home = team('own');
          session.save(team('log'));
        },
      });
      const session = db.orm.session();
      const one = account('a');
      session.save(one);
      await mishap(session, () => session.save(one));
      expect([one.password, one.devices, one.teams]).toEqual(['pw', [], []]);
      await session.commit();
      expect(await db.column('select password from account')).toEqual(['#pw']);
      expect(await db.column('select name || size from team order by name')).toEqual(['all1', 'log0', 'own0']);
      expect(await db.column('select name from device')).toEqual(['first']);
      expect(await db.column('select team_id from account_teams')).toEqual([1]);
      expect(one.teams).toHaveLength(1);
    });

    test(`after ${name}, a hook finds the unmapped property that it had used up`, async () => {
      const db = await open();
      await db.seed(team('all'), account('a'));
      onHooks({
        update(one) {
          if (one.newPassword) one.password = `#${one.newPassword}`;
          delete one.newPassword;
        },
      });
      const session = db.orm.session();
      const one = Object.assign(await session.getOrThrow(Account, 1), { name: 'b', newPassword: 'new' });
      await mishap(session, () => Object.assign(one, { name: 'b' }));
      await session.commit();
      expect(await db.rows('select name, password from account')).toEqual([{ name: 'b', password: '#new' }]);
    });

    test(`after ${name}, what a hook did to relations and marks does not outlive its cause`, async () => {
      const db = await open();
      const [all, old, spare] = [team('all'), team('old'), team('spare')];
      await db.seed(all, old, spare, account('a', { teams: [old], home: old }));
      onHooks({
        async update(one, { session }) {
          await session.load(one, { teams: true });
          one.teams = [session.reference(Team, all.id)];
          one.home = session.reference(Team, all.id);
          session.remove(session.reference(Team, spare.id));
        },
      });
      const session = db.orm.session();
      const one = Object.assign(await session.getOrThrow(Account, 1), { name: 'b' });
      await mishap(session, () => {});
      onHooks({});
      one.name = 'c';
      await session.commit();
      expect(await db.rows('select name, home_id from account')).toEqual([{ name: 'c', home_id: old.id }]);
      expect(await db.column('select team_id from account_teams')).toEqual([old.id]);
      expect(await db.column('select name from team order by name')).toEqual(['all', 'old', 'spare']);
    });

    test(`after ${name}, a child that a hook moved or orphaned is back with its parent`, async () => {
      const db = await open();
      await db.seed(team('all'), account('a', { devices: [device('d')] }), account('b', { devices: [device('e')] }));
      onHooks({
        update(one, { session }) {
          one.devices = [];
          session.link(session.reference(Account, 3), 'devices', session.reference(Device, 2));
        },
      });
      await db.seed(account('c'));
      const session = db.orm.session();
      Object.assign(await session.getOrThrow(Account, 1, { include: { devices: true } }), { name: 'x' });
      await mishap(session, () => {});
      onHooks({});
      await session.commit();
      expect(await db.column('select account_id from device order by id')).toEqual([1, 2]);
    });

    test(`after ${name}, a hook's link and restore do not outlive their cause`, async () => {
      const db = await open();
      await db.seed(team('all'), account('gone', { deletedAt: new Date() }));
      onHooks({
        insert(one, { session }) {
          session.link(one, 'teams', session.reference(Team, 1));
          session.link(session.reference(Account, 1), 'teams', session.reference(Team, 1));
          session.restore(session.reference(Account, 1));
        },
      });
      const session = db.orm.session();
      const one = account('a');
      session.save(one);
      await mishap(session, () => session.save(one));
      onHooks({});
      await session.commit();
      expect(await db.column('select team_id from account_teams')).toEqual([]);
      expect(await db.column('select name from account where deleted_at is null')).toEqual(['a']);
    });
  }

  test('an edit that the program makes after the hook stays', async () => {
    const db = await open();
    await db.seed(team('all'));
    onHooks({ insert: (one) => Object.assign(one, { password: `#${one.password}` }) });
    const session = db.orm.session();
    const one = account('a');
    session.save(one);
    await session.flush();
    one.password = 'later';
    await failOnce(session);
    await session.commit();
    expect(await db.column('select password from account')).toEqual(['#later']);
  });

  test('a failed savepoint undoes only its own hooks', async () => {
    const db = await open();
    onHooks({ insert: (one) => Object.assign(one, { password: `#${one.password}` }) });
    const session = db.orm.session();
    const [outer, inner] = [account('a'), account('b')];
    session.save(outer);
    const failing = session.savepoint(async () => {
      session.save(inner);
      await session.flush();
      throw new Error('no');
    });
    await expect(failing).rejects.toThrow('no');
    session.save(inner);
    await session.commit();
    expect(await db.column('select password from account')).toEqual(['#pw', '#pw']);
  });
});
