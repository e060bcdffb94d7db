import { type Plugin, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { contents, Label, label, project, projects, Task, task } from './projects.js';

onEachEngine('when a session writes', (engine) => {
  test('queries do not see pending work, and other sessions do not see flushed work', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    session.save(label('a'));
    expect(await session.query(Label).count()).toBe(0);
    await session.flush();
    expect([await session.query(Label).count(), await db.orm.session().query(Label).count()]).toEqual([1, 0]);
    await session.commit();
    expect(await contents(db)).toEqual(['label a']);
  });

  test('autoFlush shows pending work to queries, get and execute, and commits nothing', async () => {
    const db = await open(engine, projects, { autoFlush: true });
    const session = db.orm.session();
    const p = project('p', [task('t')]);
    session.save(p);
    const [t] = await session.query(Task).where({ project: p }).all();
    t.hours = 4;
    expect(await session.execute(sql`select hours from task`)).toEqual([{ hours: 4 }]);
    session.remove(t);
    expect(await session.get(Task, t.id)).toBeNull();
    expect(await contents(db)).toEqual([]);

    const manual = db.orm.session({ autoFlush: false });
    manual.save(label('a'));
    expect(await manual.query(Label).count()).toBe(0);
  });

  test('execute binds values, and stands alone unless flush came first', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    expect(await session.execute(sql`insert into label (name) values (${"o'clock"}) returning name`)).toEqual([
      { name: "o'clock" },
    ]);
    await session.flush();
    await session.execute(sql`delete from label`);
    await session.rollback();
    expect(await contents(db)).toEqual(["label o'clock"]);
  });

  test('execute refuses plain text, transaction control and several statements', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    for (const statement of ['select 1' as never, sql`begin`, sql` /* now */ COMMIT`])
      expect((await failureOf(() => session.execute(statement))).code).toBe('QUERY');
    const two = sql`insert into label (name) values ('a'); select 1`;
    expect([(await failureOf(() => session.execute(two))).code, await contents(db)]).toEqual(['DATABASE', []]);
  });
});

onEachEngine('overlapping calls', (engine) => {
  test('four commits at once write every row once, before a later query', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    session.save(project('p', [task('t')]));
    const sent = await db.sent(async () => {
      const commits = [1, 2, 3, 4].map(() => session.commit());
      expect(await session.query(Task).count()).toBe(1);
      await Promise.all(commits);
    });
    expect(sent.filter((text) => text === 'commit')).toHaveLength(1);
    expect(await contents(db)).toEqual(['project p', 'task t in p, 0h']);
  });

  test('edits, saves, links and removals made during a flush stay pending', async () => {
    let meanwhile: (() => void) | undefined;
    const db = await open(engine, projects, {
      onStatement(event) {
        if (!event.sql.startsWith('insert')) return;
        meanwhile?.();
        meanwhile = undefined;
      },
    });
    const session = db.orm.session();
    const p = project('p', [task('edited'), task('removed')]);
    const [edited, removed] = p.tasks;
    meanwhile = () => {
      edited.hours = 7;
      edited.labels.push(label('pushed'));
      p.tasks.push(task('added'));
      session.save(label('saved'));
      session.remove(removed);
    };
    session.save(p);
    await session.commit();
    expect(await contents(db)).toEqual(['project p', 'task edited in p, 0h', 'task removed in p, 0h']);
    await session.commit();
    expect(await contents(db)).toEqual([
      'label pushed',
      'label saved',
      'link edited pushed',
      'project p',
      'task added in p, 0h',
      'task edited in p, 7h',
    ]);
  });

  test('detach and clear refuse to run under another call', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    const a = label('a');
    session.save(a);
    const committing = session.commit();
    expect(() => session.detach(a)).toThrow('Await that call first');
    expect(() => session.clear()).toThrow('Await that call first');
    await committing;
  });

  test('a plugin that uses the flushing session gets an error, not a hang', async () => {
    const plugin: Plugin = {
      name: 'counting',
      findIssues: () =>
        session
          .query(Label)
          .count()
          .then(() => []),
    };
    const db = await open(engine, projects, { plugins: [plugin] });
    const session = db.orm.session();
    session.save(label('a'));
    expect((await failureOf(() => session.commit())).message).toContain('Use another session');
  });
});

onEachEngine('closing', (engine) => {
  test('await using drops flushed work, and frees its entities for another session', async () => {
    const db = await open(engine, projects);
    const p = project('p', [task('t')]);
    {
      await using session = db.orm.session();
      session.save(p);
      await session.flush();
    }
    expect([p.id, await contents(db)]).toEqual([undefined, []]);
    await db.seed(p);
    expect(await contents(db)).toEqual(['project p', 'task t in p, 0h']);
  });

  test('a session finishes earlier calls, and refuses later ones', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    session.save(label('a'));
    await Promise.all([session.commit(), session.close(), session.close()]);
    expect(await contents(db)).toEqual(['label a']);
    for (const call of [
      () => session.get(Label, 1),
      () => session.save(label('b')),
      () => session.commit(),
      () => session.rollback(),
    ])
      expect(await failureOf(call)).toMatchObject({
        code: 'SESSION',
        message: expect.stringContaining('orm.session()'),
      });
  });

  test('the ORM rolls back open transactions, and refuses later work', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    {
      await using orm = db.orm;
      session.save(label('a'));
      await session.flush();
      expect(await orm.session().query(Label).count()).toBe(0);
    }
    for (const call of [() => session.commit(), () => db.orm.session()])
      expect((await failureOf(call)).code).toBe('SESSION');
    await session.close();
    expect(await contents(db)).toEqual([]);
  });

  test('the ORM does not wait for a transaction that is just beginning', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    session.save(label('a'));
    const flushing = failureOf(() => session.flush());
    await new Promise((resolve) => (engine.name === 'postgres' ? process.nextTick(resolve) : resolve(undefined)));
    await db.orm.close();
    expect([(await flushing).code, await contents(db)]).toEqual(['CONNECTION', []]);
  });
});
