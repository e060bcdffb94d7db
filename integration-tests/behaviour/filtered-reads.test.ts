import { exists, from, NotFoundError, or, QueryError, same, sql, walk } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachSchema } from '../support/schemas.js';
import { ids } from './forum.js';
import { FIRST, Member, Note, Project, Region, seedTenants, Task, tenants, tenantsDdl } from './tenants.js';

onEachSchema('filters in reads', tenants, tenantsDdl, (openEmpty) => {
  async function open() {
    const db = await seedTenants(await openEmpty());
    return { db, session: db.orm.session(FIRST) };
  }

  test('hold in each terminal call', async () => {
    const { session } = await open();
    const members = session.query(Member).orderBy((m) => m.id);
    const streamed: Readonly<Member>[] = [];
    for await (const member of members.stream()) streamed.push(member);
    const page = await members.page({ page: 1, pageSize: 9 });
    const cursor = await members.cursorPage({ pageSize: 9 });
    for (const found of [await members.all(), await members.untracked().all(), streamed, page.items, cursor.items])
      expect(ids(found)).toEqual([11, 12, 13]);
    expect([page.total, await members.count(), await members.where({ id: 21 }).exists()]).toEqual([3, 3, false]);
    expect(await session.repository(Member).findOne({ name: 'bob' })).toBeNull();
    expect(ids(await session.query(Task).all())).toEqual([11]);
  });

  test('hold beside an or and a raw fragment, and may be one', async () => {
    const { session } = await open();
    expect(
      ids(
        await session
          .query(Project)
          .where((p) => or(p.id.eq(21), p.id.gt(0)))
          .all(),
      ),
    ).toEqual([11]);
    expect(
      ids(
        await session
          .query(Project)
          .where(() => sql`1 = 1 or 1 = 1`)
          .all(),
      ),
    ).toEqual([11]);
    expect(ids(await session.query(Note).where({ id: 21 }).all())).toEqual([]);
    expect(ids(await session.query(Note).all())).toEqual([11]);
  });

  test('hold in get, also for an entity that the session has read past them', async () => {
    const { db, session } = await open();
    await session.query(Project).withoutFilters().all();
    const found = await Promise.all([11, 12, 21].map((id) => session.get(Project, id)));
    expect(found.map((project) => project?.id)).toEqual([11, undefined, undefined]);
    await expect(session.getOrThrow(Project, 21)).rejects.toThrow(NotFoundError);
    expect(await db.sent(() => session.get(Project, 11))).toEqual([]);
  });

  test('get follows a write that hides the row, or the row that its filter reads', async () => {
    const { session } = await open();
    const task = await session.getOrThrow(Task, 11, { include: { project: true } });
    task.project.archived = true;
    await session.commit();
    expect([await session.get(Project, 11), await session.get(Task, 11)]).toEqual([null, null]);
    task.project.archived = false;
    await session.commit();
    expect(await session.get(Task, 11)).toBe(task);
  });

  test('gets that are made together share a statement', async () => {
    const { db, session } = await open();
    await db.run("insert into task (id, name, project_id) values (13, 'd', 11), (14, 'e', 11)");
    let found: (Task | null)[] = [];
    const sent = await db.sent(async () => {
      found = await Promise.all([11, 13, 14, 21].map((id) => session.get(Task, id)));
    });
    expect([found.map((task) => task?.id), sent.length]).toEqual([[11, 13, 14, undefined], 1]);
  });

  test('hold in includes and load, with one statement for each relation', async () => {
    const { db, session } = await open();
    const regions = await session
      .query(Region)
      .orderBy((r) => r.id)
      .all();
    const sent = await db.sent(() => session.load(regions, { projects: { lead: true, members: true, tasks: true } }));
    expect(sent).toHaveLength(4);
    expect(regions.map(({ projects }) => ids(projects))).toEqual([[11], []]);
    const [{ lead, members, tasks }] = regions[0].projects;
    expect([lead, ids(members), ids(tasks)]).toEqual([null, [11], [11]]);
  });

  test('an include shows what its own query sees, whatever was loaded before', async () => {
    const { session } = await open();
    const query = session.query(Project).where({ id: 11 }).include({ lead: true, members: true });
    const seen = ({ lead, members }: Project) => [lead?.id, ids(members)];
    expect(seen(await query.withoutFilters('tenant').one())).toEqual([21, [11, 21]]);
    expect(seen(await session.getOrThrow(Project, 11, { include: { lead: true, members: true } }))).toEqual([
      undefined,
      [11],
    ]);
    expect(seen(await query.withoutFilters('tenant').one())).toEqual([21, [11, 21]]);
    expect(session.changes()).toEqual([]);
  });

  test('a lifted include leaves no hidden row in a back-reference', async () => {
    const { session } = await open();
    await session
      .query(Region)
      .withoutFilters()
      .include({ projects: { tasks: true } })
      .all();
    const task = await session.query(Task).withoutFilters().where({ id: 21 }).one();
    await session.load(task, { project: true });
    expect(task.project).toBeNull();
  });

  test('hold along to-one paths, and in nested selects', async () => {
    const { session } = await open();
    const projects = session.query(Project);
    expect(await projects.where((p) => p.lead.name.eq('bob')).count()).toBe(0);
    expect(await projects.select((p) => ({ lead: p.lead.name, names: p.members.select((m) => m.name) })).all()).toEqual(
      [{ lead: null, names: ['ann'] }],
    );
    const task = session
      .query(Task)
      .withoutFilters('active')
      .select((t) => t.project.lead.name)
      .orderBy((t) => t.id);
    expect(await task.all()).toEqual([null, 'ann']);
  });

  test('hold in every kind of join', async () => {
    const { session } = await open();
    const [regions, projects] = [session.query(Region), session.query(Project)];
    const pairs = async (query: { all(): Promise<object[]> }) =>
      (await query.all()).map((row) => String(Object.values(row))).sort();
    expect(await pairs(regions.join((r) => r.projects).select((r, p) => ({ a: r.id, b: p.id })))).toEqual(['1,11']);
    expect(await pairs(regions.leftJoin((r) => r.projects).select((r, p) => ({ a: r.id, b: p.id })))).toEqual([
      '1,11',
      '2,',
    ]);
    expect(await pairs(regions.crossJoin(Project).select((r, p) => ({ a: r.id, b: p.id })))).toEqual(['1,11', '2,11']);
    expect(
      await pairs(regions.rightJoin(Project, (r, p) => same(p.region, r)).select((r, p) => ({ a: r.id, b: p.id }))),
    ).toEqual(['1,11']);
    expect(
      await pairs(projects.rightJoin(Region, (p, r) => same(p.region, r)).select((p, r) => ({ a: r.id, b: p.id }))),
    ).toEqual(['1,11', '2,']);
    expect(
      await pairs(projects.fullJoin(Member, (p, m) => p.id.eq(m.id)).select((p, m) => ({ a: p.id, b: m.id }))),
    ).toEqual([',12', ',13', '11,11']);
    expect(await pairs(projects.leftJoin((p) => p.members).select((p, m) => ({ a: p.id, b: m.id })))).toEqual([
      '11,11',
    ]);
    expect(
      await pairs(projects.fullJoin(Task, (p, t) => p.id.eq(t.id)).select((p, t) => ({ a: p.id, b: t.id }))),
    ).toEqual(['11,11']);
  });

  test('hold in subqueries, sets and walks', async () => {
    const { session } = await open();
    const regions = session.query(Region).orderBy((r) => r.id);
    expect(await regions.select((r) => r.projects.count()).all()).toEqual([1, 0]);
    expect(ids(await regions.where((r) => r.projects.some((p) => p.name.eq('far'))).all())).toEqual([]);
    expect(ids(await regions.where((r) => r.projects.every((p) => p.name.eq('mine'))).all())).toEqual([1, 2]);
    expect(ids(await regions.where((r) => exists(from(Project).where((p) => same(p.region, r)))).all())).toEqual([1]);
    expect(
      await session
        .query(Project)
        .select((p) => p.members.count())
        .all(),
    ).toEqual([1]);
    expect(
      await session
        .query(Project)
        .select((p) => p.id)
        .union(from(Task).select((t) => t.id))
        .all(),
    ).toEqual([11]);
    const chain = await walk(session.query(Member).where({ id: 11 }), (m) => m.boss).all();
    expect(ids(chain.map(({ node }) => node))).toEqual([11, 12]);
  });

  test('are lifted by name, for a query or a session', async () => {
    const { db, session } = await open();
    const projects = session.query(Project);
    expect(ids(await projects.withoutFilters('active').all())).toEqual([11, 12]);
    expect(ids(await projects.withoutFilters('tenant').all())).toEqual([11, 21, 22]);
    expect(await projects.withoutFilters().count()).toBe(4);
    expect(await projects.withDeleted().count()).toBe(1);
    expect(
      await db.orm
        .session({ withoutFilters: ['tenant'] })
        .query(Project)
        .count(),
    ).toBe(3);
    expect(
      await db.orm
        .session({ context: { tenantId: 2 } })
        .query(Project)
        .count(),
    ).toBe(2);
    await expect(projects.withoutFilters('tennant').all()).rejects.toThrow(/tennant.*tenant/);
    expect(() => db.orm.session({ withoutFilters: ['tennant'] })).toThrow(/tennant/);
  });

  test('a lift in a subquery stays there', async () => {
    const { session } = await open();
    const leads = from(Project)
      .withoutFilters()
      .select((p) => p.lead.id);
    expect(
      ids(
        await session
          .query(Member)
          .where((m) => m.id.in(leads))
          .all(),
      ),
    ).toEqual([11]);
  });

  test('a missing context throws before anything is sent', async () => {
    const { db } = await open();
    for (const context of [undefined, {}, { tenantId: null }]) {
      const session = db.orm.session({ context });
      const sent = await db.sent(async () => {
        await expect(session.query(Project).all()).rejects.toThrow(/"tenant" of Project reads context.tenantId/);
        await expect(session.get(Task, 11)).rejects.toThrow(QueryError);
        await expect(session.query(Member).allRows().delete()).rejects.toThrow(QueryError);
      });
      expect(sent).toEqual([]);
      expect(await session.query(Region).count()).toBe(2);
    }
  });

  test('the tenant of a session cannot change once a filter has read it', async () => {
    const { db } = await open();
    const context = { tenantId: 1 };
    const session = db.orm.session({ context });
    expect(ids(await session.query(Project).all())).toEqual([11]);
    context.tenantId = 2;
    await expect(session.query(Project).withDeleted().all()).rejects.toThrow(/context.tenantId has changed/);
    await expect(session.get(Project, 11)).rejects.toThrow(QueryError);
  });

  test('refresh does not read a row that has left the tenant', async () => {
    const { db, session } = await open();
    const member = await session.getOrThrow(Member, 13);
    await db.run("update member set tenant_id = 2, name = 'secret' where id = 13");
    await expect(session.refresh(member)).rejects.toThrow(NotFoundError);
    expect(member.name).toBe('top');
  });
});
