import { sql, ValidationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachSchema } from '../support/schemas.js';
import { forum, forumDdl, ids, Label, live, Poll, Reply, seedForum, Topic } from './forum.js';
import { FIRST, Member, Project, Region, seedTenants, Task, tenants, tenantsDdl } from './tenants.js';

onEachSchema('deleted rows in relations', forum, forumDdl, (openEmpty) => {
  async function open() {
    const db = await seedForum(await openEmpty());
    await db.orm.session().query(Label).where({ id: 1 }).delete();
    const session = db.orm.session();
    return { db, session, topic: await session.getOrThrow(Topic, 1, { include: { labels: true, replies: true } }) };
  }

  test('a member that is restored and added again keeps its one link row', async () => {
    const { db, session, topic } = await open();
    const label = session.reference(Label, 1);
    session.restore(label);
    topic.labels.push(label);
    await session.commit();
    expect(await db.column('select label_id from topic_labels order by 1')).toEqual([1, 2]);
    expect(ids(topic.labels)).toEqual([1, 2]);
  });

  test('a hidden member can be unlinked from a loaded collection', async () => {
    const { db, session, topic } = await open();
    session.unlink(topic, 'labels', session.reference(Label, 1));
    await session.commit();
    expect(await db.column('select label_id from topic_labels')).toEqual([2]);
  });

  test('a to-one has its target again once that is restored, and so can be cleared', async () => {
    const db = await seedForum(await openEmpty());
    await db.run("update poll set deleted_at = '2020-01-01 00:00:00'");
    await using session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { poll: true } });
    session.restore(session.reference(Poll, 1));
    await session.commit();
    expect(topic.poll?.id).toBe(1);
    topic.poll = null;
    await session.commit();
    expect(await db.column('select poll_id from topic where id = 1')).toEqual([null]);
  });

  test('an include after a restoring has the member again', async () => {
    const { session, topic } = await open();
    session.restore(session.reference(Label, 1));
    await session.commit();
    await session.load(topic, { labels: true });
    expect(ids(topic.labels)).toEqual([1, 2]);
  });

  test('a collection that was loaded with deleted rows keeps a member that is deleted later', async () => {
    const { session, topic } = await open();
    session.remove(topic.labels[0]);
    await session.commit();
    const again = session.query(Topic).withDeleted().where({ id: 1 }).include({ labels: true, replies: true });
    expect(ids((await again.one()).labels)).toEqual([1, 2]);
    session.remove(session.reference(Reply, 4));
    await session.commit();
    expect(ids((await again.one()).replies)).toEqual([1, 2, 3, 4]);
  });

  test('an include with other filters refuses to replace an edited collection', async () => {
    const { session, topic } = await open();
    topic.labels.pop();
    await expect(session.query(Topic).withDeleted().include({ labels: true }).all()).rejects.toThrow(/Flush first/);
  });

  test('a restore in the same commit takes a remove back, and setting the property does not cascade', async () => {
    const { db, session, topic } = await open();
    session.remove(topic);
    session.restore(topic);
    expect(await db.sent(() => session.commit())).toEqual([]);
    topic.deletedAt = new Date();
    await session.commit();
    expect([await live(db, 'topic'), await live(db, 'reply')]).toEqual([[2], [1, 2, 3, 4, 5]]);
  });

  test('a cascading bulk delete honours its limit, and a rollback', async () => {
    const { db, session, topic } = await open();
    await session.flush();
    expect(
      await session
        .query(Topic)
        .allRows()
        .orderBy((t) => t.id)
        .limit(1)
        .delete(),
    ).toBe(1);
    expect(ids(await session.query(Reply).all())).toEqual([5]);
    await session.rollback();
    expect([topic.deletedAt, ids(topic.replies), await live(db, 'reply')]).toEqual([
      null,
      [1, 2, 3, 4],
      [1, 2, 3, 4, 5],
    ]);
  });
});

onEachSchema('rows that come in past a filter', tenants, tenantsDdl, (openEmpty) => {
  async function open() {
    const db = await seedTenants(await openEmpty());
    return { db, session: db.orm.session(FIRST) };
  }

  test('one from raw SQL is neither found by get nor writable', async () => {
    const { session } = await open();
    const [member] = await session.execute(sql`select * from member where id = 21`, Member);
    expect(await session.get(Member, 21)).toBeNull();
    member.tenantId = 1;
    await expect(session.commit()).rejects.toThrow(ValidationError);
  });

  test('one from a lifted subquery, join or set is not found by get', async () => {
    const { db } = await open();
    for (const shape of ['join', 'union'] as const) {
      const session = db.orm.session(FIRST);
      const all = session.query(Member).withoutFilters();
      const query =
        shape === 'join'
          ? session
              .query(Region)
              .crossJoin(all)
              .select((_, m) => m)
          : session.query(Member).union(all);
      expect(ids(await query.all())).toContain(21);
      expect(await session.get(Member, 21), shape).toBeNull();
    }
  });

  test('an include follows a write that hides a member, or shows one', async () => {
    const { session } = await open();
    const region = await session.getOrThrow(Region, 1, { include: { projects: true } });
    region.projects[0].archived = true;
    await session.commit();
    expect(ids((await session.load(region, { projects: true })).projects)).toEqual([]);
    await session.query(Project).withoutFilters('active').allRows().update({ archived: false });
    expect(ids((await session.load(region, { projects: true })).projects)).toEqual([11, 12]);
  });

  test('a reference does not load one', async () => {
    const { session } = await open();
    await expect(session.load(session.reference(Project, 21), { tasks: true })).rejects.toThrow(/does not exist/);
  });

  test('a locking read is filtered', async () => {
    const { session } = await open();
    await session.flush();
    expect(ids(await session.query(Task).lock('update').all())).toEqual([11]);
    await session.rollback();
  });
});
