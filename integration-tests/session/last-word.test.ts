import { UniqueViolationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Label, label, project, projects, Task, task } from './projects.js';

onEachEngine('the last change holds', (engine) => {
  test('where a link is made from one side, and undone from the other', async () => {
    const db = await open(engine, projects);
    await db.seed(task('t'), label('l'));
    const session = db.orm.session();
    const one = await session.getOrThrow(Task, 1, { include: { labels: true } });
    const other = await session.getOrThrow(Label, 1, { include: { tasks: true } });
    session.link(one, 'labels', other);
    session.unlink(other, 'tasks', one);
    await session.commit();
    expect(await db.rows('select * from task_labels')).toEqual([]);
    expect(one.labels).toEqual([]);
  });

  test('where a link of a lost transaction is taken out of a collection that is loaded afterwards', async () => {
    const db = await open(engine, projects);
    await db.seed(task('t'), label('l'));
    const session = db.orm.session();
    const one = await session.getOrThrow(Task, 1);
    const other = await session.getOrThrow(Label, 1, { include: { tasks: true } });
    other.tasks.push(one);
    await session.flush();
    const twin = label('l');
    session.save(twin);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    session.remove(twin);
    (await session.load(one, { labels: true })).labels.pop();
    await session.commit();
    expect([other.tasks, await db.rows('select * from task_labels')]).toEqual([[], []]);
  });

  test('where a flushed child moves on, and the commit fails once', async () => {
    const db = await open(engine, projects);
    const session = db.orm.session();
    const child = task('t');
    const [first, second] = [project('p', [child]), project('q')];
    session.save([first, second]);
    await session.flush();
    child.project = second;
    second.name = 'p';
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    second.name = 'q';
    await session.commit();
    expect([first.tasks.length, second.tasks.length]).toEqual([0, 1]);
  });
});
