import { NotFoundError, OptimisticLockError, SessionError, UniqueViolationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { forum, forumDdl, Label, live, seedForum, Topic, Visit } from './forum.js';

onEachSchema('removing a detached entity', forum, forumDdl, (openEmpty) => {
  const open = async () => seedForum(await openEmpty());

  test.each([false, true])('goes by its key and version, with cascades (hard: %s)', async (hard) => {
    const db = await open();
    const elsewhere = await db.orm.session().getOrThrow(Topic, 1);
    const session = db.orm.session();
    session.remove(elsewhere, { hard });
    await session.commit();
    expect([await live(db, 'topic'), await live(db, 'reply')]).toEqual([[2], [5]]);
    expect(await db.column('select id from topic order by id')).toEqual(hard ? [2] : [1, 2]);
    expect(elsewhere).toMatchObject({ version: 1, deletedAt: null });
  });

  test.each([false, true])('fails whole where the row has changed since (hard: %s)', async (hard) => {
    const db = await open();
    const elsewhere = await db.orm.session().query(Topic).where({ id: 1 }).untracked().one();
    await db.run('update topic set version = 2 where id = 1');
    for (const isLoaded of [false, true]) {
      const session = db.orm.session();
      if (isLoaded) await session.get(Topic, 1);
      session.remove(elsewhere, { hard });
      await expect(session.commit()).rejects.toThrow(OptimisticLockError);
      session.remove(session.reference(Topic, 1), { hard, version: 1 });
      await expect(session.commit()).rejects.toThrow(OptimisticLockError);
    }
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4, 5]);
  });

  test('a key and a version from a form are enough, and the version holds after a lost transaction', async () => {
    const db = await open();
    const session = db.orm.session();
    session.remove(session.reference(Topic, 2), { version: 1 });
    await session.flush();
    const clash = make(Label, { id: 1, name: 'clash' });
    session.save(clash);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    clash.id = 9;
    await session.commit();
    expect(await db.column('select version from topic where deleted_at is not null')).toEqual([2]);
  });

  test('a second remove does not drop the version of the first', async () => {
    const db = await open();
    const session = db.orm.session();
    session.remove(session.reference(Topic, 2), { version: 7 });
    session.remove(session.reference(Topic, 2));
    await expect(session.commit()).rejects.toThrow(OptimisticLockError);
  });

  test('a row that is gone is an error', async () => {
    const db = await open();
    const [one, other] = [db.orm.session(), db.orm.session()];
    one.remove(one.reference(Topic, 99), { version: 1 });
    await expect(one.commit()).rejects.toThrow(OptimisticLockError);
    other.remove(await db.orm.session().getOrThrow(Visit, 1));
    await db.run('delete from visit');
    await expect(other.commit()).rejects.toThrow(NotFoundError);
  });

  test('a version that cannot be checked is refused', async () => {
    const session = (await open()).orm.session();
    for (const version of [undefined, '1', 1.5, null])
      expect(() => session.remove(session.reference(Topic, 1), { version } as never)).toThrow(SessionError);
    expect(() => session.remove(session.reference(Visit, 1), { version: 1 })).toThrow(/@Version/);
    expect(session.changes()).toEqual([]);
  });
});
