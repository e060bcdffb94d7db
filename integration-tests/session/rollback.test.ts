import { sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { contents, Label, label, Project, project, projects, Task, task } from './projects.js';

onEachEngine('rollback', (engine) => {
  test.each([false, true])('forgets a saved entity (flushed: %s), which can be saved again', async (isFlushed) => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    const a = project('a', [task('t')]);
    session.save(a);
    if (isFlushed) await session.flush();
    await session.rollback();
    session.save(project('b'));
    await session.commit();
    expect([a.id, await contents(db)]).toEqual([undefined, ['project b']]);

    await db.seed(a);
    expect(await contents(db)).toEqual(['project a', 'project b', 'task t in a, 0h']);
  });

  test.each([false, true])('restores values, collections and removed entities (flushed: %s)', async (isFlushed) => {
    const db = await open(engine, projects);
    await db.seed(project('p', [task('one'), task('two')]));
    const session = db.orm.session();
    const p = await session.getOrThrow(Project, 1, { include: { tasks: true } });
    const { tasks } = p;
    const [one, two] = tasks;
    p.settings.seen.push('x');
    one.hours = 3;
    tasks.push(task('three'));
    session.remove(two);
    if (isFlushed) await session.flush();
    await session.rollback();

    expect([p.settings, one.hours, one.version]).toEqual([{ seen: [] }, 0, 1]);
    expect(p.tasks).toBe(tasks);
    expect(tasks.map(({ name }) => name)).toEqual(['one', 'two']);
    expect(await session.get(Task, two.id)).toBe(two);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('reads again what was first read inside the transaction', async () => {
    const db = await open(engine, projects);
    await db.seed(label('old'));
    const session = db.orm.session();
    await session.flush();
    await session.execute(sql`update label set name = 'changed'`);
    await session.execute(sql`insert into label (name) values ('added')`);
    const [old, added] = await session
      .query(Label)
      .orderBy((l) => l.id.asc())
      .all();
    await session.rollback();
    expect([old.name, await session.get(Label, added.id)]).toEqual(['old', null]);
  });

  test('keeps the array of a collection loaded inside the transaction, and keeps back-references out of JSON', async () => {
    const db = await open(engine, projects);
    await db.seed(project('p', [task('one')]), task('loose'));
    const session = db.orm.session();
    const p = await session.getOrThrow(Project, 1);
    session.link(p, 'tasks', task('two'));
    await session.flush();
    await session.query(Task).where({ name: 'loose' }).include({ project: true }).all();
    const { tasks } = await session.load(p, { tasks: true });
    await session.rollback();
    expect(p.tasks).toBe(tasks);
    expect(JSON.parse(JSON.stringify(p)).tasks).toEqual([{ id: tasks[0].id, name: 'one', hours: 0, version: 1 }]);
  });
});

onEachEngine('a savepoint', (engine) => {
  const undo = new Error('undo');
  async function start() {
    const db = await open(engine, projects);
    return { db, session: db.orm.session() };
  }

  test('flushes on entry and on success, gives its result, and commits nothing', async () => {
    const { db, session } = await start();
    const [before, inside] = [label('before'), label('inside')];
    session.save(before);
    const result = await session.savepoint((given) => {
      given.save(inside);
      return before.id;
    });
    expect([result, inside.id, await contents(db)]).toEqual([1, 2, []]);
    await session.commit();
    expect(await contents(db)).toEqual(['label before', 'label inside']);
  });

  test('undoes its own part alone, at each depth', async () => {
    const { db, session } = await start();
    const t = task('t');
    session.save(t);
    await session.savepoint(async () => {
      t.hours = 1;
      const middle = session.savepoint(async () => {
        t.hours = 2;
        await session.savepoint(() => session.link(t, 'labels', label('deep')));
        throw undo;
      });
      await expect(middle).rejects.toBe(undo);
      expect([t.hours, t.version, t.labels]).toEqual([1, 2, []]);
      await session.savepoint(() => session.save(label('kept')));
    });
    await session.commit();
    expect(await contents(db)).toEqual(['label kept', 'task t in none, 1h']);
  });

  test('contains a violated constraint, even after a direct statement', async () => {
    const { db, session } = await start();
    await session.flush();
    await session.execute(sql`insert into label (name) values ('a')`);
    expect((await failureOf(() => session.savepoint(() => session.save(label('a'))))).code).toBe('UNIQUE_VIOLATION');
    session.save(label('b'));
    await session.commit();
    expect(await contents(db)).toEqual(['label a', 'label b']);
  });

  test('fails if a SQL error is caught inside it', async () => {
    const { db, session } = await start();
    session.save(label('before'));
    const error = await failureOf(() =>
      session.savepoint(async () => {
        session.save(label('inside'));
        await session.execute(sql`select * from nowhere`).catch(() => {});
      }),
    );
    expect(error).toMatchObject({ code: 'SESSION', cause: { code: 'DATABASE' } });
    await session.commit();
    expect(await contents(db)).toEqual(['label before']);
  });

  test('refuses a second one started beside it, and keeps its own work', async () => {
    const { db, session } = await start();
    const outcomes = await Promise.allSettled([
      session.savepoint(() => session.save(label('first'))),
      session.savepoint(() => Promise.reject(undo)),
    ]);
    expect(outcomes).toMatchObject([{ status: 'fulfilled' }, { reason: { code: 'SESSION' } }]);
    await session.commit();
    expect(await contents(db)).toEqual(['label first']);
  });

  test('refuses calls from outside, and commit and rollback from inside', async () => {
    const { session } = await start();
    const running = session.savepoint(async () => {
      for (const call of [() => session.commit(), () => session.rollback()])
        expect((await failureOf(call)).message).toContain('inside a savepoint');
    });
    const outside = [() => session.save(label('x')), () => session.get(Label, 1), () => session.commit()].map(
      failureOf,
    );
    for (const error of await Promise.all(outside)) expect(error.message).toContain('from outside it');
    await running;
  });

  test('that was not awaited cannot undo a later one', async () => {
    const { db, session } = await start();
    let abandon = (): void => {};
    let stray: Promise<unknown> = Promise.resolve();
    const outer = session.savepoint(
      () =>
        new Promise<void>((entered) => {
          stray = session.savepoint(() => {
            entered();
            return new Promise((_, reject) => {
              abandon = () => reject(undo);
            });
          });
        }),
    );
    await expect(outer).rejects.toThrow('Await each savepoint');
    await session.savepoint(() =>
      session.savepoint(async () => {
        session.save(label('later'));
        abandon();
        await expect(stray).rejects.toBe(undo);
      }),
    );
    await session.commit();
    expect(await contents(db)).toEqual(['label later']);
  });

  test('leaves no entity for a row that it undid, even after a rollback', async () => {
    const { session } = await start();
    const failing = session.savepoint(async () => {
      await session.execute(sql`insert into label (id, name) values (7, 'brief')`);
      await session.getOrThrow(Label, 7);
      throw undo;
    });
    await expect(failing).rejects.toBe(undo);
    expect(await session.get(Label, 7)).toBeNull();
    await session.rollback();
    expect(await session.get(Label, 7)).toBeNull();
  });

  test('that succeeded is pending again after a failed commit', async () => {
    const { db, session } = await start();
    const [p, twin] = [project('p', [task('t')]), project('p')];
    await session.savepoint(() => session.savepoint(() => session.save(p)));
    session.save(twin);
    expect((await failureOf(() => session.commit())).code).toBe('UNIQUE_VIOLATION');
    expect(p.id).toBeUndefined();
    session.detach(twin);
    await session.commit();
    expect(await contents(db)).toEqual(['project p', 'task t in p, 0h']);
  });
});
