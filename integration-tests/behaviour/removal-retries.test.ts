import type { Session } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { forum, forumDdl, ids, Label, live, Reply, seedForum, Topic } from './forum.js';

/** Flushes, and then loses the transaction to a key that is taken. */
async function lose(session: Session): Promise<void> {
  await session.flush();
  const twin = make(Label, { id: 2, name: 'twin' });
  session.save(twin);
  await failureOf(() => session.commit());
  session.detach(twin);
}

onEachSchema('removals after a lost transaction', forum, forumDdl, (open) => {
  test.each(['removed in an earlier flush', 'orphaned'])(
    'a child that was %s is not restored with its parent',
    async (how) => {
      const db = await seedForum(await open());
      await using session = db.orm.session();
      const topic = await session.getOrThrow(Topic, 1, { include: { replies: true } });
      if (how === 'orphaned') topic.replies.pop();
      else {
        session.remove(session.reference(Reply, 4));
        await session.flush();
      }
      session.remove(topic);
      await lose(session);
      await session.commit();
      expect(await live(db, 'reply')).toEqual([5]);
      session.restore(topic);
      await session.commit();
      expect(await live(db, 'reply')).toEqual([1, 2, 3, 5]);
    },
  );

  test('a hard removal stays hard, also from a released savepoint and after a soft one', async () => {
    const db = await seedForum(await open());
    await using session = db.orm.session();
    const [third, fourth] = [3, 4].map((id) => session.reference(Reply, id));
    session.remove(third);
    await session.savepoint(() => session.remove([third, fourth], { hard: true }));
    await lose(session);
    await session.commit();
    expect(await db.column('select id from reply order by id')).toEqual([1, 2, 5]);
  });

  test('a collection that was edited while it was outdated is read again after the flush', async () => {
    const db = await seedForum(await open());
    await db.run("update label set deleted_at = '2020-01-01 00:00:00' where id = 2");
    await using session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { labels: true } });
    session.restore(session.reference(Label, 2));
    await session.commit();
    topic.labels.push(make(Label, { id: 3, name: 'green' }));
    await session.load(topic, { labels: true });
    await session.commit();
    await session.load(topic, { labels: true });
    expect(ids(topic.labels)).toEqual([1, 2, 3]);
  });

  test.each(['save', 'restore'] as const)('%s takes the removal back, with its cascade', async (call) => {
    const db = await seedForum(await open());
    await using session = db.orm.session();
    const include = { replies: true, poll: true } as const;
    const topic = await session.getOrThrow(Topic, 1, { include });
    session.remove(topic);
    await lose(session);
    session[call](topic);
    await session.commit();
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4, 5]);
    await session.load(topic, include);
    expect([ids(topic.replies), topic.poll?.id]).toEqual([[1, 2, 3, 4], 1]);
  });

  test('a restoring after a flushed removal cannot be repeated, and the session says so', async () => {
    const db = await seedForum(await open());
    await using session = db.orm.session();
    const reply = await session.getOrThrow(Reply, 4);
    session.remove(reply);
    await session.flush();
    session.restore(reply);
    session.save(make(Label, { id: 2, name: 'twin' }));
    await failureOf(() => session.commit());
    expect((await failureOf(() => session.commit())).message).toMatch(/rollback\(\)/);
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4, 5]);
  });

  test.each([false, true])('a restored child that is then orphaned is deleted (lost: %s)', async (isLost) => {
    const db = await seedForum(await open());
    await db.run("update reply set deleted_at = '2020-01-01 00:00:00' where id = 4");
    await using session = db.orm.session();
    const reply = await session.query(Reply).withDeleted().where({ id: 4 }).one();
    session.restore(reply);
    if (isLost) await lose(session);
    session.unlink(session.reference(Topic, 1), 'replies', reply);
    await session.commit();
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 5]);
  });

  test('a row that the transaction both inserted and deleted softly is not written again', async () => {
    const db = await seedForum(await open());
    await using session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 2, { include: { replies: true } });
    topic.replies.push(make(Reply, { id: 9, name: 'new' }));
    await session.flush();
    session.remove(topic);
    await lose(session);
    await session.commit();
    expect(await db.column('select id from reply where topic_id = 2')).toEqual([5]);
  });
});
