import { NotFoundError, or, SessionError, sql, UniqueViolationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, type TestDatabase } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { forum, forumDdl, ids, Label, live, Reply, seedForum, Topic, Visit } from './forum.js';

async function removeRow(db: TestDatabase, entity: new () => object, id: number): Promise<void> {
  const session = db.orm.session();
  session.remove(session.reference(entity, id));
  await session.commit();
}

async function restoreRow(db: TestDatabase, entity: new () => object, id: number): Promise<void> {
  const session = db.orm.session();
  session.restore(session.reference(entity, id));
  await session.commit();
}

onEachSchema('soft delete', forum, forumDdl, (openEmpty) => {
  const open = async () => seedForum(await openEmpty());

  test('marks the row and its owned children, and keeps foreign keys and link rows', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1);
    session.remove(topic);
    await session.commit();
    expect(topic).toMatchObject({ deletedAt: expect.any(Date), version: 2 });
    expect([await live(db, 'topic'), await live(db, 'reply'), await live(db, 'poll')]).toEqual([[2], [5], []]);
    expect(await db.column('select topic_id from reply order by id')).toEqual([1, 1, 1, 1, 2]);
    expect(await db.column('select label_id from topic_labels order by 1')).toEqual([1, 2]);
    expect(await db.column('select id from visit')).toEqual([1]);
    expect(await session.get(Topic, 1)).toBeNull();
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('hides the row from every read, unless the query says withDeleted', async () => {
    const db = await open();
    await removeRow(db, Reply, 2);
    await removeRow(db, Label, 1);
    const session = db.orm.session();
    const replies = session.query(Reply);
    expect(ids(await replies.where((r) => or(r.id.eq(2), r.id.gt(0))).all())).toEqual([1, 4, 5]);
    expect(await replies.where(() => sql`1 = 0 or 1 = 1`).count()).toBe(3);
    expect(await replies.withDeleted().count()).toBe(5);
    const counts = session
      .query(Topic)
      .where({ id: 1 })
      .select((t) => ({ replies: t.replies.count(), labels: t.labels.count() }));
    expect([await counts.one(), await counts.withDeleted().one()]).toEqual([
      { replies: 2, labels: 1 },
      { replies: 4, labels: 2 },
    ]);

    const topics = session.query(Topic).where({ id: 1 }).include({ replies: true, labels: true });
    const members = ({ replies, labels }: Topic) => [ids(replies), ids(labels)];
    expect(members(await topics.one())).toEqual([[1, 4], [2]]);
    expect(members(await topics.withDeleted().one())).toEqual([
      [1, 2, 3, 4],
      [1, 2],
    ]);
    expect(members(await topics.one())).toEqual([[1, 4], [2]]);
    expect(await session.get(Reply, 2)).toBeNull();
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('restores the children that went with the parent, and no others', async () => {
    const db = await open();
    await removeRow(db, Reply, 2);
    await removeRow(db, Topic, 1);
    const session = db.orm.session();
    const topic = await session.query(Topic).withDeleted().where({ id: 1 }).one();
    session.restore(topic);
    await session.commit();
    expect(topic.deletedAt).toBeNull();
    expect([await live(db, 'reply'), await live(db, 'poll')]).toEqual([[1, 4, 5], [1]]);
    await restoreRow(db, Reply, 2);
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4, 5]);
  });

  test('a child that is orphaned in the commit of its parent is not restored with it', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { replies: true } });
    topic.replies = topic.replies.filter(({ id }) => id !== 4);
    session.remove(topic);
    await session.commit();
    await restoreRow(db, Topic, 1);
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 5]);
  });

  test('loaded collections lose and regain the row', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { replies: true, labels: true } });
    const gone = [topic.replies[1], topic.labels[0]];
    session.remove(gone);
    await session.commit();
    expect([ids(topic.replies), ids(topic.labels)]).toEqual([[1, 4], [2]]);
    session.restore(gone);
    await session.commit();
    expect(ids(topic.replies)).toEqual([1, 2, 3, 4]);
    expect(await db.column('select label_id from topic_labels order by 1')).toEqual([1, 2]);
    await session.refresh(topic);
    expect(ids(topic.labels)).toEqual([1, 2]);
  });

  test('a removed and restored parent has its loaded children again', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { replies: true, poll: true, visits: true } });
    const [visit] = topic.visits;
    session.remove(topic);
    await session.commit();
    session.restore(topic);
    await session.commit();
    await session.load(topic, { replies: true, poll: true });
    await session.load(visit, { topic: true });
    expect([ids(topic.replies), topic.poll?.id, visit.topic]).toEqual([[1, 2, 3, 4], 1, topic]);
  });

  test('an orphan keeps its parent, and returns to it', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 2, { include: { replies: true } });
    const orphans = topic.replies.splice(0);
    await session.commit();
    expect(await db.column('select topic_id from reply where deleted_at is not null')).toEqual([2]);
    expect(await db.sent(() => session.commit())).toEqual([]);
    session.restore(orphans);
    await session.commit();
    expect(ids(topic.replies)).toEqual([5]);
    expect(await live(db, 'reply')).toContain(5);
  });

  test('a child that moves away from a removed parent stays, and a new child is not written', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 2, { include: { replies: true } });
    topic.replies[0].topic = session.reference(Topic, 1);
    topic.replies.push(make(Reply, { id: 9, name: 'late' }));
    session.remove(topic);
    await session.commit();
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4, 5]);
    expect(await db.column('select id from reply where topic_id = 2')).toEqual([]);
  });

  test('a deleted to-one reads as null and is not written back, and deleted members stay linked', async () => {
    const db = await open();
    await removeRow(db, Label, 1);
    await removeRow(db, Topic, 1);
    const session = db.orm.session();
    const visit = await session.getOrThrow(Visit, 1, { include: { topic: true } });
    expect(visit.topic).toBeNull();
    visit.name = 'edited';
    await session.commit();
    expect(await db.rows('select name, topic_id from visit')).toEqual([{ name: 'edited', topic_id: 1 }]);

    await restoreRow(db, Topic, 1);
    const other = db.orm.session();
    (await other.getOrThrow(Topic, 1, { include: { labels: true } })).labels = [];
    await other.commit();
    expect(await db.column('select label_id from topic_labels')).toEqual([1]);
  });

  test('a hard removal reaches the children that are deleted already', async () => {
    const db = await open();
    await removeRow(db, Reply, 2);
    const session = db.orm.session();
    session.remove(await session.getOrThrow(Topic, 1, { include: { replies: true } }), { hard: true });
    await session.commit();
    const left = (table: string) => db.column(`select * from ${table}`);
    for (const table of ['poll', 'visit', 'topic_labels']) expect(await left(table)).toEqual([]);
    expect([await left('topic'), await left('reply')]).toEqual([[2], [5]]);
  });

  test('removing a deleted row again keeps its time, and a hard removal purges it', async () => {
    const db = await open();
    await removeRow(db, Topic, 1);
    const before = await db.rows('select * from topic order by id');
    await removeRow(db, Topic, 1);
    expect(await db.rows('select * from topic order by id')).toEqual(before);
    const session = db.orm.session();
    session.remove(session.reference(Topic, 1), { hard: true });
    await session.commit();
    expect(await db.column('select id from reply')).toEqual([5]);
  });

  test('the statements follow the tables and the depth, not the rows', async () => {
    const sentFor = async (size: number) => {
      const db = await openEmpty();
      const many = <T>(one: () => T) => Array.from({ length: size }, one);
      await db.seed(many(() => make(Topic, { name: 't', replies: many(() => make(Reply, { name: 'r' })) })));
      const session = db.orm.session();
      session.remove(await session.query(Topic).all());
      const removing = await db.sent(() => session.commit());
      const other = db.orm.session();
      other.restore(await other.query(Topic).withDeleted().all());
      const restoring = await db.sent(() => other.commit());
      expect(await live(db, 'reply')).toHaveLength(size * size);
      return [removing.length, restoring.length];
    };
    expect(await sentFor(6)).toEqual(await sentFor(2));
  });

  test('a rollback and a failed savepoint bring everything back', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { replies: true } });
    const removeAndFlush = () => {
      session.remove(topic);
      return session.flush();
    };
    await removeAndFlush();
    await session.rollback();
    await expect(session.savepoint(() => removeAndFlush().then(() => Promise.reject(new Error('no'))))).rejects.toThrow(
      'no',
    );
    expect(topic).toMatchObject({ deletedAt: null, version: 1 });
    expect(ids(topic.replies)).toEqual([1, 2, 3, 4]);
    expect(await session.get(Topic, 1)).toBe(topic);
    await session.commit();
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4, 5]);
  });

  test.each([false, true])('a removal and a restoring survive a failed commit (flushed first: %s)', async (flushes) => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { replies: true } });
    const failThenCommit = async (id: number) => {
      if (flushes) await session.flush();
      const clash = make(Label, { id: 1, name: 'clash' });
      session.save(clash);
      await expect(session.commit()).rejects.toThrow(UniqueViolationError);
      clash.id = id;
      await session.commit();
    };
    session.remove(topic);
    await failThenCommit(8);
    expect([await live(db, 'reply'), await live(db, 'poll')]).toEqual([[5], []]);
    session.restore(topic);
    await failThenCommit(9);
    expect([await live(db, 'reply'), await live(db, 'poll')]).toEqual([[1, 2, 3, 4, 5], [1]]);
    expect([topic.version, ids(topic.replies)]).toEqual([3, [1, 2, 3, 4]]);
  });

  test('a bulk delete is soft, cascades, keeps tracked entities in step, and can be restored', async () => {
    const db = await open();
    const session = db.orm.session();
    const topic = await session.getOrThrow(Topic, 1, { include: { labels: true } });
    const reply = await session.getOrThrow(Reply, 3);
    expect(await db.sent(() => session.query(Label).where({ id: 1 }).delete())).toHaveLength(2);
    expect(ids(topic.labels)).toEqual([2]);
    expect(await session.query(Topic).where({ id: 1 }).delete()).toBe(1);
    expect([topic.version, reply.deletedAt]).toEqual([2, topic.deletedAt]);
    expect([await live(db, 'reply'), await session.get(Reply, 3)]).toEqual([[5], null]);
    expect(await session.query(Topic).withDeleted().allRows().delete()).toBe(1);
    expect(await session.query(Label).withDeleted().allRows().delete()).toBe(1);
    await restoreRow(db, Topic, 1);
    expect(await live(db, 'reply')).toEqual([1, 2, 3, 4]);
  });

  test('bulk writes pass deleted rows by, unless the query says withDeleted', async () => {
    const db = await open();
    await removeRow(db, Reply, 4);
    const replies = db.orm
      .session()
      .query(Reply)
      .where((r) => r.id.gte(4));
    expect(await replies.update({ name: 'x' })).toBe(1);
    expect(await replies.delete({ hard: true })).toBe(1);
    expect(await db.column('select name from reply where id >= 4')).toEqual(['r4']);
    expect(await replies.withDeleted().delete({ hard: true })).toBe(1);
    expect(await db.column('select name from reply where id >= 4')).toEqual([]);
  });

  test('a bad call is refused', async () => {
    const db = await open();
    const session = db.orm.session();
    expect(() => session.restore(session.reference(Visit, 1))).toThrow(/Visit has no @DeletedAt/);
    expect(() => session.remove(session.reference(Topic, 1), { hard: 'yes' } as never)).toThrow(SessionError);
    await expect(async () =>
      session
        .query(Topic)
        .allRows()
        .delete({ hrad: true } as never),
    ).rejects.toThrow(/hard/);
    session.restore(session.reference(Topic, 99));
    await expect(session.commit()).rejects.toThrow(NotFoundError);
    expect(await live(db, 'topic')).toEqual([1, 2]);
  });
});
