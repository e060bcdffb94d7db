import { NotFoundError, or, QueryError, type Session, sql, ValidationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, type TestDatabase } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { FIRST, Member, Note, Project, Region, seedTenants, Task, tenants, tenantsDdl } from './tenants.js';

async function everything(db: TestDatabase): Promise<unknown[]> {
  const all: unknown[] = [];
  for (const table of ['member', 'project', 'task', 'note', 'project_members'])
    all.push(await db.rows(`select * from ${table} order by 1, 2`));
  return all;
}

const theirs = (session: Session) => session.query(Project).withoutFilters().where({ id: 21 }).one();
const mine = (session: Session) => session.getOrThrow(Project, 11);

const MARKS: Record<string, (session: Session) => unknown> = {
  'a new row of another tenant': (s) => s.save(make(Member, { tenantId: 2, name: 'new' })),
  'a row that moves to another tenant': async (s) => Object.assign(await mine(s), { tenantId: 2 }),
  'an edit to a row of another tenant': async (s) => Object.assign(await theirs(s), { name: 'x' }),
  'taking over a row of another tenant': async (s) => Object.assign(await theirs(s), { tenantId: 1 }),
  'removing a row of another tenant': async (s) =>
    s.remove(await s.query(Task).withoutFilters().where({ id: 21 }).one()),
  'a new row under a parent of another tenant': (s) =>
    s.save(make(Task, { name: 'new', project: s.reference(Project, 21) })),
  'pointing to another tenant': async (s) =>
    Object.assign(await s.getOrThrow(Member, 11), { boss: s.reference(Member, 21) }),
  'linking to another tenant': (s) => s.link(s.reference(Project, 12), 'members', s.reference(Member, 21)),
  'linking from another tenant': (s) => s.link(s.reference(Project, 21), 'members', s.reference(Member, 11)),
  'unlinking in another tenant': (s) => s.unlink(s.reference(Project, 21), 'members', s.reference(Member, 21)),
  'a row outside a raw filter': (s) => s.save(make(Note, { owner: 2 })),
};

const UPDATES: Record<string, (session: Session) => Promise<number>> = {
  'moves rows to another tenant': (s) => s.query(Member).allRows().update({ tenantId: 2 }),
  'computes another tenant': (s) =>
    s
      .query(Member)
      .allRows()
      .update((m) => ({ tenantId: m.id.minus(10) })),
  'points to another tenant': (s) =>
    s
      .query(Member)
      .allRows()
      .update({ boss: s.reference(Member, 21) }),
  'moves rows under a parent of another tenant': (s) =>
    s
      .query(Task)
      .allRows()
      .update({ project: s.reference(Project, 21) }),
  'leaves a raw filter': (s) => s.query(Note).allRows().update({ owner: 2 }),
};

onEachSchema('filters in writes', tenants, tenantsDdl, (openEmpty) => {
  async function open() {
    const db = await seedTenants(await openEmpty());
    return { db, session: db.orm.session(FIRST) };
  }

  test('a flush refuses whatever is outside the tenant', async () => {
    const { db } = await open();
    const before = await everything(db);
    for (const [name, mark] of Object.entries(MARKS)) {
      const session = db.orm.session(FIRST);
      await mark(session);
      await expect(session.commit(), name).rejects.toThrow(/does not pass the filter "tenant"/);
    }
    expect(await everything(db)).toEqual(before);
  });

  test('a bulk update that would leave the tenant changes no row', async () => {
    const { db, session } = await open();
    const before = await everything(db);
    for (const [name, update] of Object.entries(UPDATES))
      await expect(update(session), name).rejects.toThrow(ValidationError);
    expect(await everything(db)).toEqual(before);
  });

  test('a refused bulk update leaves the rest of its transaction', async () => {
    const { db, session } = await open();
    (await mine(session)).name = 'kept';
    await session.flush();
    await expect(session.query(Member).allRows().update({ tenantId: 2 })).rejects.toThrow(ValidationError);
    await session.commit();
    expect(await db.column('select name from project where id = 11')).toEqual(['kept']);
    expect(await db.column('select id from member where tenant_id = 2')).toEqual([21]);
  });

  test('a refused flush names the property, and loses nothing', async () => {
    const { db, session } = await open();
    (await mine(session)).name = 'kept';
    await session.flush();
    const member = make(Member, { id: 14, tenantId: 2, name: 'new' });
    session.save(member);
    expect(await failureOf(() => session.flush())).toMatchObject({
      issues: [{ entity: 'Member', property: 'tenantId' }],
    });
    member.tenantId = 1;
    await session.commit();
    expect(await db.column('select name from project where id = 11')).toEqual(['kept']);
    expect(await db.column('select tenant_id from member where id = 14')).toEqual([1]);
  });

  test('a row of another tenant cannot be removed by key, nor once it has moved there', async () => {
    const { db, session } = await open();
    session.remove(session.reference(Task, 21));
    await expect(session.commit()).rejects.toThrow(NotFoundError);
    await session.rollback();
    session.remove(await session.getOrThrow(Note, 11));
    await db.run('update note set owner = 2');
    await expect(session.commit()).rejects.toThrow(ValidationError);
    expect([
      await db.column('select id from note order by id'),
      await db.column('select id from task order by id'),
    ]).toEqual([
      [11, 21],
      [11, 12, 21],
    ]);
  });

  test('a session without a context cannot write, and one without the filter can', async () => {
    const { db } = await open();
    const [lacking, admin] = [db.orm.session(), db.orm.session({ withoutFilters: ['tenant'] })];
    lacking.save(make(Member, { id: 31, tenantId: 3, name: 'new' }));
    await expect(lacking.commit()).rejects.toThrow(QueryError);
    admin.save(make(Member, { id: 32, tenantId: 3, name: 'new' }));
    await admin.commit();
    expect(await db.column('select id from member where tenant_id = 3')).toEqual([32]);
  });

  test('a filter that takes no context only hides', async () => {
    const { db, session } = await open();
    const project = make(Project, {
      id: 13,
      tenantId: 1,
      name: 'new',
      archived: true,
      tasks: [make(Task, { id: 13, name: 't' })],
    });
    session.save(project);
    await session.commit();
    expect(await session.get(Project, 13)).toBeNull();
    session.remove(session.reference(Project, 12));
    await session.commit();
    expect(await db.column('select id from task order by id')).toEqual([11, 13, 21]);
  });

  test('a hidden to-one is not written back, and hidden members stay', async () => {
    const { db, session } = await open();
    const region = await session.getOrThrow(Region, 1, { include: { projects: { lead: true, members: true } } });
    const [project] = region.projects;
    project.name = 'edited';
    project.members = [session.reference(Member, 12)];
    region.projects = [];
    await session.commit();
    expect(await db.column('select lead_id from project where id = 11')).toEqual([21]);
    expect(await db.column('select member_id from project_members where project_id = 11 order by 1')).toEqual([12, 21]);
    expect(await db.column('select id from project where region_id = 1 order by 1')).toEqual([12, 21]);
  });

  test('bulk writes hit only the rows that the session sees', async () => {
    const { db, session } = await open();
    expect(
      await session
        .query(Member)
        .where((m) => or(m.id.eq(21), m.id.eq(11)))
        .update({ name: 'x' }),
    ).toBe(1);
    expect(
      await session
        .query(Project)
        .where(() => sql`1 = 1 or 1 = 1`)
        .update({ name: 'x' }),
    ).toBe(1);
    expect(
      await session
        .query(Member)
        .allRows()
        .orderBy((m) => m.id.desc())
        .limit(1)
        .update({ name: 'x' }),
    ).toBe(1);
    expect(await db.column("select id from member where name = 'x' order by id")).toEqual([11, 13]);
    expect(await session.query(Task).allRows().delete()).toBe(1);
    expect(await session.query(Note).allRows().delete()).toBe(1);
    expect(await db.column('select id from task order by id')).toEqual([12, 21]);
    await expect(session.query(Member).delete()).rejects.toThrow(/allRows/);
    expect(await session.query(Member).withoutFilters('tenant').where({ id: 21 }).update({ tenantId: 3 })).toBe(1);
  });

  test('a guarded bulk update keeps tracked entities in step', async () => {
    const { db, session } = await open();
    const member = await session.getOrThrow(Member, 11);
    await session
      .query(Member)
      .where((m) => m.id.lt(13))
      .update((m) => ({ boss: session.reference(Member, 13), name: m.name.upper() }));
    expect(member.name).toBe('ANN');
    expect(await db.column('select boss_id from member where id < 13')).toEqual([13, 13]);
  });

  test('another table of the same shape is filtered and guarded too', async () => {
    const { db, session } = await open();
    await db.run('create table old_member as select * from member');
    const old = session.query(Member, { table: 'old_member' }).allRows();
    expect(await old.update({ name: 'x' })).toBe(3);
    await expect(old.update({ tenantId: 2 })).rejects.toThrow(QueryError);
    expect(await db.column('select id from old_member where tenant_id = 2')).toEqual([21]);
  });

  test('the checks follow the tables, not the rows', async () => {
    const { db } = await open();
    const sentFor = (length: number) => {
      const session = db.orm.session(FIRST);
      const project = (i: number) =>
        make(Project, {
          id: length * 100 + i,
          tenantId: 1,
          name: 'p',
          members: [session.reference(Member, 11)],
          tasks: [make(Task, { id: length * 100 + i, name: 't' })],
        });
      session.save(Array.from({ length }, (_, i) => project(i)));
      return db.sent(() => session.commit());
    };
    expect((await sentFor(20)).length).toBe((await sentFor(2)).length);
  });
});
