import { OptimisticLockError, type Session, sql, UniqueViolationError, ValidationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { contents, Label, label, Note, Project, project, projects, Task, task } from './projects.js';

/** Makes one commit fail, and then takes the cause away. */
async function failCommit(session: Session): Promise<void> {
  const twins = [label('twin'), label('twin')];
  session.save(twins);
  await expect(session.commit()).rejects.toThrow(UniqueViolationError);
  session.remove(twins);
}

onEachEngine('a failed commit', (engine) => {
  async function start(...seeds: object[]) {
    const db = await open(engine, projects);
    await db.seed(...seeds);
    return { db, session: db.orm.session() };
  }

  test('leaves no key behind, and stores everything once when the cause is fixed', async () => {
    const { db, session } = await start(label('taken'));
    const [good, duplicate] = [project('good', [task('t')]), label('taken')];
    session.save([good, duplicate]);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    expect([good.id, good.tasks[0].id, good.tasks[0].version, duplicate.id]).toEqual(Array(4).fill(undefined));
    expect(await contents(db)).toEqual(['label taken']);

    duplicate.name = 'free';
    await session.commit();
    expect(await contents(db)).toEqual(['label free', 'label taken', 'project good', 'task t in good, 0h']);
    expect(await db.column('select id from project')).toEqual([good.id]);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('takes back the keys, defaults and versions of earlier flushes', async () => {
    const { db, session } = await start(task('old'));
    const old = await session.getOrThrow(Task, 1);
    const fresh = project('fresh', [old]);
    session.save(fresh);
    await session.flush();
    old.hours = 2;
    await session.flush();
    expect([fresh.id, fresh.settings, old.version]).toEqual([1, { seen: [] }, 3]);

    await failCommit(session);
    expect([fresh.id, fresh.settings, old.version]).toEqual([undefined, undefined, 1]);
    expect(await session.get(Project, 1)).toBeNull();
    expect(
      session
        .changes()
        .map(({ kind }) => kind)
        .sort(),
    ).toEqual(['insert', 'update']);

    await session.commit();
    expect(await db.rows('select project_id, hours, version from task')).toEqual([
      { project_id: fresh.id, hours: 2, version: 2 },
    ]);
  });

  test('keeps an edit made inside a default that a flush filled in', async () => {
    const { db, session } = await start();
    const fresh = project('fresh');
    session.save(fresh);
    await session.flush();
    fresh.settings.seen.push('intro');
    await failCommit(session);
    await session.commit();
    expect(await db.column('select cast(settings as text) from project')).toEqual([expect.stringContaining('intro')]);
  });

  test('makes flushed links, unlinks and removals pending again', async () => {
    const { db, session } = await start(task('t', [label('a')]), label('b'), project('p', [task('child')]));
    const t = await session.query(Task).where({ name: 't' }).one();
    const [a, b] = await session
      .query(Label)
      .orderBy((l) => l.name.asc())
      .all();
    const before = await contents(db);
    session.unlink(t, 'labels', a);
    session.link(t, 'labels', [b, label('c')]);
    session.remove(session.reference(Project, 1));
    await session.flush();

    await failCommit(session);
    expect(await contents(db)).toEqual(before);
    await session.commit();
    expect(await contents(db)).toEqual(['label a', 'label b', 'label c', 'link t b', 'link t c', 'task t in none, 0h']);
  });

  test('lets save take back a flushed removal, with its cascade', async () => {
    const { db, session } = await start(project('p', [task('child')]));
    const p = await session.getOrThrow(Project, 1);
    session.remove(p);
    await session.flush();
    await failCommit(session);
    session.save(p);
    await session.commit();
    expect(await contents(db)).toEqual(['project p', 'task child in p, 0h']);
  });

  test('still cascades to a child that had moved to the removed parent', async () => {
    const { db, session } = await start(project('stays', [task('moved')]), project('goes'));
    const goes = await session.query(Project).where({ name: 'goes' }).one();
    (await session.getOrThrow(Task, 1)).project = goes;
    await session.flush();
    session.remove(goes);
    await session.flush();
    await failCommit(session);
    await session.commit();
    expect(await contents(db)).toEqual(['project stays']);
  });

  test.each([false, true])(
    'never revives a removed new parent, however often it fails (inserted first: %s)',
    async (isInserted) => {
      const { db, session } = await start(task('child'));
      const parent = project('brief');
      session.link(parent, 'tasks', await session.getOrThrow(Task, 1));
      session.save(parent);
      if (isInserted) await session.flush();
      session.remove(parent);
      for (let round = 0; round < 2; round++) {
        await session.flush();
        await failCommit(session);
      }
      await session.commit();
      expect(await contents(db)).toEqual([]);
    },
  );

  test('leaves a new entity that only a removed one led to free to be added elsewhere', async () => {
    const { db, session } = await start(project('p', [task('goes')]), task('stays'));
    const [goes, stays] = await session
      .query(Task)
      .include({ labels: true })
      .orderBy((t) => t.name.asc())
      .all();
    const spare = label('spare');
    goes.labels.push(spare);
    session.remove(session.reference(Project, 1));
    await session.flush();
    await failCommit(session);
    stays.labels.push(spare);
    await session.commit();
    expect(await contents(db)).toEqual(['label spare', 'link stays spare', 'task stays in none, 0h']);
  });

  test('lets a flushed link be undone from one side, and made again from the other', async () => {
    const { db, session } = await start(label('a'));
    const a = await session.getOrThrow(Label, 1);
    const t = task('t', [a]);
    session.save(t);
    await session.flush();
    await failCommit(session);
    session.unlink(a, 'tasks', t);
    await session.commit();
    expect([t.labels, await contents(db)]).toEqual([[], ['label a', 'task t in none, 0h']]);
    session.link(t, 'labels', a);
    await session.commit();
    expect(await contents(db)).toContain('link t a');
  });

  test('keeps a copied key pointing to its entity, though another row takes that number', async () => {
    const { db, session } = await start();
    const mine = project('mine');
    session.save(mine);
    await session.flush();
    const flushed = make(Note, { name: 'flushed', projectId: mine.id });
    session.save(flushed);
    await session.flush();
    session.save(make(Note, { name: 'pending', projectId: mine.id }));
    await failCommit(session);

    await db.seed(project('theirs'));
    await session.commit();
    expect(await contents(db)).toEqual([
      'note flushed on mine',
      'note pending on mine',
      'project mine',
      'project theirs',
    ]);
    expect(flushed.projectId).toBe(mine.id);
  });

  test('keeps the values of a stand-in that was loaded after a flush had used it', async () => {
    const { db, session } = await start(task('t'), label('a'));
    const t = session.reference(Task, 1);
    session.link(session.reference(Label, 1), 'tasks', t);
    await session.flush();
    await session.load(t, {});
    await failCommit(session);
    expect(session.changes().map(({ kind }) => kind)).toEqual(['link']);
    await session.commit();
    expect(await db.rows('select name, version from task')).toEqual([{ name: 't', version: 1 }]);
  });

  test('does not mistake refreshed values for pending edits', async () => {
    const { db, session } = await start(project('first'));
    const p = await session.getOrThrow(Project, 1);
    await db.run("update project set name = 'second'");
    session.save(label('a'));
    await session.flush();
    await session.refresh(p);
    await failCommit(session);
    expect(session.changes().filter(({ entity }) => entity === p)).toEqual([]);

    p.name = 'first';
    await session.commit();
    expect(await db.column('select name from project')).toEqual(['first']);
  });

  test('can be mended by refreshing a stale entity', async () => {
    const { db, session } = await start(task('t'));
    const t = await session.getOrThrow(Task, 1);
    await db.run('update task set hours = 5, version = 2');
    session.save(label('a'));
    await session.flush();
    t.hours++;
    await expect(session.commit()).rejects.toThrow(OptimisticLockError);
    await session.refresh(t);
    t.hours++;
    await session.commit();
    expect(await contents(db)).toEqual(['label a', 'task t in none, 6h']);
  });

  test('rolls back earlier flushes when a value is refused', async () => {
    const { db, session } = await start();
    const t = task('t');
    session.save(t);
    await session.flush();
    t.hours = 1.5;
    await expect(session.commit()).rejects.toThrow(ValidationError);
    expect(t.id).toBeUndefined();
    t.hours = 2;
    await session.commit();
    expect(await contents(db)).toEqual(['task t in none, 2h']);
  });

  test('makes the work pending again when a deferred constraint fails at COMMIT', async () => {
    const { db, session } = await start();
    await db.run(`drop table note; create table note (id integer primary key, name text not null,
      project_id integer not null references project (id) deferrable initially deferred)`);
    const [p, note] = [project('p'), make(Note, { id: 1, name: 'n', projectId: 99 })];
    session.save([p, note]);
    await session.flush();
    expect((await failureOf(() => session.commit())).code).toBe('FOREIGN_KEY_VIOLATION');
    expect([p.id, await contents(db)]).toEqual([undefined, []]);
    await session.flush().then(() => Object.assign(note, { projectId: p.id }));
    await session.commit();
    expect(await contents(db)).toEqual(['note n on p', 'project p']);
  });

  const unrepeatable: Record<string, (session: Session, t: Task) => unknown> = {
    'a direct statement': (session) => session.execute(sql`update task set hours = 1`),
    clear: (session) => session.clear(),
    'detaching the parent of a flushed row': (session, t) => session.detach(t.project as Project),
  };
  test.each(Object.keys(unrepeatable))('after %s, makes every call throw until rollback', async (name) => {
    const { db, session } = await start(project('p'));
    const t = make(Task, { name: 't', project: session.reference(Project, 1) });
    session.save(t);
    await session.flush();
    await unrepeatable[name](session, t);
    session.save([label('twin'), label('twin')]);
    const cause = await failureOf(() => session.commit());

    const calls = [
      () => session.commit(),
      () => session.flush(),
      () => session.get(Project, 1),
      () => session.query(Task).all(),
      () => session.save(label('x')),
      () => session.changes(),
      () => session.execute(sql`select 1`),
      () => session.savepoint(() => {}),
    ];
    for (const call of calls)
      expect(await failureOf(call)).toMatchObject({
        code: 'SESSION',
        cause,
        message: expect.stringContaining('rollback()'),
      });
    await session.rollback();
    session.save(label('after'));
    await session.commit();
    expect(await contents(db)).toEqual(['label after', 'project p']);
  });

  test('follows a SQL error that was caught inside the transaction', async () => {
    const { db, session } = await start();
    session.save(label('a'));
    await session.flush();
    expect((await failureOf(() => session.execute(sql`select * from nowhere`))).code).toBe('DATABASE');
    expect((await failureOf(() => session.commit())).code).toBe('SESSION');
    expect(await contents(db)).toEqual([]);
  });
});
