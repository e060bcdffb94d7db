import { type Session, UniqueViolationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open, type TestDatabase } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { contents, Label, label, Note, Project, project, projects, Task, task } from './projects.js';

const SEEDS = Array.from({ length: 40 }, (_, i) => i + 1);

/** Resets the rows, and gives a session with a repeatable series of edits to make in it. */
async function workload(db: TestDatabase, seed: number) {
  await db.run('delete from task_labels; delete from note; delete from task; delete from label; delete from project');
  const [a, b] = [label('a'), label('b')];
  await db.seed(project('p', [task('p1', [a]), task('p2', [a, b])]), project('q', [task('q1')]), task('loose', [b]));
  const session = db.orm.session();
  const all = {
    projects: await session
      .query(Project)
      .orderBy((p) => p.name.asc())
      .all(),
    tasks: await session
      .query(Task)
      .orderBy((t) => t.name.asc())
      .all(),
    labels: await session
      .query(Label)
      .orderBy((l) => l.name.asc())
      .all(),
  };
  if (seed % 2 === 0) await session.load(all.tasks, { project: { tasks: true }, labels: { tasks: true } });

  let state = seed * 7919;
  const below = (bound: number): number => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
  const any = <T>(list: T[]): T => list[below(list.length)];
  const add = <T extends object>(list: T[], entity: T): void => {
    list.push(entity);
    session.save(entity);
  };
  const drop = <T extends object>(list: T[]): void =>
    session.remove(list.length > 1 ? list.splice(below(list.length), 1) : []);
  const edits: ((name: string) => unknown)[] = [
    (name) => add(all.projects, project(name)),
    (name) => add(all.labels, label(name)),
    (name) => add(all.tasks, make(Task, { name, project: any(all.projects), labels: [any(all.labels)] })),
    (name) => session.flush().then(() => session.save(make(Note, { name, projectId: any(all.projects).id }))),
    () => any(all.tasks).hours++,
    () => session.flush().then(() => Object.assign(any(all.tasks), { project: below(4) ? any(all.projects) : null })),
    () => session.flush().then(() => session.link(any(all.projects), 'tasks', any(all.tasks))),
    () => session.link(any(all.tasks), 'labels', any(all.labels)),
    () => session.unlink(any(all.labels), 'tasks', any(all.tasks)),
    () => session.load(any(all.tasks), { labels: true }),
    () => session.unlink(any(all.tasks), 'labels', any(all.labels)),
    () => drop(all.tasks),
    () => drop(all.labels),
    async (name) => {
      const doomed = any(all.projects);
      await session.flush();
      await session.load(all.tasks, { project: true });
      if (below(2) === 0) {
        const moved = any(all.tasks);
        session.link(doomed, 'tasks', moved);
        all.tasks = all.tasks.filter((t) => t !== moved);
      }
      all.tasks = all.tasks.filter((t) => t.project !== doomed);
      all.projects = all.projects.filter((p) => p !== doomed);
      session.remove(doomed);
      add(all.projects, project(name));
      add(all.tasks, task(name));
    },
  ];
  let count = 0;
  const edit = async (steps: number): Promise<void> => {
    for (let i = 0; i < steps; i++) {
      await any(edits)(`n${count++}`);
      if (below(2) === 0) await session.flush();
    }
  };
  return { session, edit, loaded: [...all.tasks] };
}

async function failCommit(session: Session): Promise<void> {
  const twins = [label('twin'), label('twin')];
  session.save(twins);
  await expect(session.commit()).rejects.toThrow(UniqueViolationError);
  session.remove(twins);
}

onEachEngine('random work', (engine) => {
  test('is stored the same, whether or not commits fail on the way', async () => {
    const db = await open(engine, projects);
    const outcome = async (seed: number, fails: boolean): Promise<unknown> => {
      const { session, edit } = await workload(db, seed);
      for (let round = 0; round < 4; round++) {
        await edit(4);
        await session.flush();
        if (fails) await failCommit(session);
      }
      await session.commit();
      expect(session.changes()).toEqual([]);
      return contents(db);
    };
    for (const seed of SEEDS) expect(await outcome(seed, true), `seed ${seed}`).toEqual(await outcome(seed, false));
  });

  test.each(['rollback', 'rollback after a failed commit', 'failed savepoint'])(
    'leaves no trace after a %s',
    async (ending) => {
      const db = await open(engine, projects);
      const picture = async (session: Session, tasks: Task[]): Promise<unknown> =>
        (await session.load(tasks, { project: { tasks: true }, labels: true })).map((t) => [
          t.name,
          t.hours,
          t.version,
          t.project?.name,
          t.project?.tasks.map(({ name }) => name).sort(),
          t.labels.map(({ name }) => name).sort(),
        ]);
      for (const seed of SEEDS.slice(0, 20)) {
        const { session, edit, loaded } = await workload(db, seed);
        const before = await contents(db);
        if (ending === 'failed savepoint') {
          const failing = session.savepoint(() => edit(12).then(() => Promise.reject(new Error('undo'))));
          await expect(failing).rejects.toThrow('undo');
        } else {
          await edit(12);
          if (ending !== 'rollback') await failCommit(session);
          await session.rollback();
        }
        expect(session.changes(), `seed ${seed}`).toEqual([]);
        await session.commit();
        expect(await contents(db)).toEqual(before);
        const other = db.orm.session();
        expect(await picture(session, loaded), `seed ${seed}`).toEqual(
          await picture(
            other,
            await other
              .query(Task)
              .orderBy((t) => t.name.asc())
              .all(),
          ),
        );
      }
    },
  );
});
