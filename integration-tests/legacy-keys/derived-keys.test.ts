import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation, same } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('project')
class Project {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @OneToMany(
    () => Phase,
    (p) => p.project,
    { orphanRemoval: true },
  )
  phases: Phase[] = [];
}

@Entity('phase')
class Phase {
  @ManyToOne(() => Project, { primary: true }) project!: Relation<Project>;
  @PrimaryKey('text') code!: string;
  @OneToMany(
    () => Task,
    (t) => t.phase,
    { orphanRemoval: true },
  )
  tasks: Task[] = [];
}

@Entity('task')
class Task {
  @ManyToOne(() => Phase, { primary: true, column: ['project_id', 'phase_code'] }) phase!: Relation<Phase>;
  @PrimaryKey('integer') taskNo!: number;
  @Column('integer') projectId!: number;
  @Column('text') phaseCode!: string;
  @OneToMany(
    () => Step,
    (s) => s.task,
    { orphanRemoval: true },
  )
  steps: Step[] = [];
}

@Entity('step')
class Step {
  @ManyToOne(() => Task, { primary: true, column: ['project_id', 'phase_code', 'task_no'] }) task!: Relation<Task>;
  @PrimaryKey('integer') stepNo!: number;
  @Column('text', { unique: true }) note!: string;
  @ManyToOne(() => Phase, { nullable: true, column: ['project_id', 'waits_for'] }) waitsFor?: Relation<Phase> | null;
}

const deep = { phases: { tasks: { steps: true } } } as const;

function project(name: string): Project {
  const steps = (place: string): Step[] => [1, 2].map((stepNo) => make(Step, { stepNo, note: `${place}.${stepNo}` }));
  const tasks = (place: string): Task[] =>
    [1, 2].map((taskNo) => make(Task, { taskNo, steps: steps(`${place}.${taskNo}`) }));
  return make(Project, {
    name,
    phases: ['a', 'b'].map((code) => make(Phase, { code, tasks: tasks(`${name}.${code}`) })),
  });
}

onEachSchema(
  'keys made of foreign keys',
  [Step, Task, Phase, Project],
  (engine) => `
    create table project (id ${serialKey(engine)}, name text not null);
    create table phase (project_id integer not null references project, code text not null, primary key (project_id, code));
    create table task (project_id integer not null, phase_code text not null, task_no integer not null,
      primary key (project_id, phase_code, task_no), foreign key (project_id, phase_code) references phase);
    create table step (project_id integer not null, phase_code text not null, task_no integer not null, step_no integer not null,
      note text not null unique, waits_for text, primary key (project_id, phase_code, task_no, step_no),
      foreign key (project_id, phase_code, task_no) references task, foreign key (project_id, waits_for) references phase)`,
  (openDatabase) => {
    const stepKey = { task: { phase: { project: 1, code: 'b' }, taskNo: 2 }, stepNo: 1 };

    test('a generated key flows down four levels, with one insert for each table', async () => {
      const db = await openDatabase();
      const projects = [project('x'), project('y')];
      const sent = await db.sent(() => db.seed(projects));
      expect(sent.filter((sql) => /^(insert|update)/.test(sql))).toHaveLength(4);
      expect(await db.rows(`select project_id, phase_code, task_no, step_no from step where note = 'y.b.1.2'`)).toEqual(
        [{ project_id: 2, phase_code: 'b', task_no: 1, step_no: 2 }],
      );
      expect(projects[1].phases[1].tasks[0]).toMatchObject({ projectId: 2, phaseCode: 'b' });
    });

    test('the key flows down when only the deepest entity is saved', async () => {
      const db = await openDatabase();
      const phase = make(Phase, { code: 'a', project: make(Project, { name: 'x' }) });
      await db.seed(make(Step, { stepNo: 1, note: 'n', task: make(Task, { taskNo: 1, phase }), waitsFor: phase }));
      expect(await db.rows('select project_id, waits_for from step')).toEqual([{ project_id: 1, waits_for: 'a' }]);
    });

    test('a new child that has part of its key waits for the rest from its parent', async () => {
      const db = await openDatabase();
      const later = make(Phase, { code: 'b' });
      const step = make(Step, { stepNo: 1, note: 'n', waitsFor: later });
      const first = make(Phase, { code: 'a', tasks: [make(Task, { taskNo: 1, steps: [step] })] });
      await db.seed(step, make(Project, { name: 'x', phases: [first, later] }));
      expect(await db.rows('select project_id, waits_for from step')).toEqual([{ project_id: 1, waits_for: 'b' }]);
    });

    test('a relation in a key takes its target, the key of its target, or the scalar properties', async () => {
      const db = await openDatabase();
      await db.seed(project('x'));
      const session = db.orm.session();
      const step = await session.getOrThrow(Step, stepKey);
      expect(step.note).toBe('x.b.2.1');
      const task = await session.getOrThrow(Task, { projectId: 1, phaseCode: 'b', taskNo: 2 });
      const phase = session.reference(Phase, { project: session.reference(Project, 1), code: 'b' });
      const sent = await db.sent(async () => {
        expect(await session.get(Task, { phase, taskNo: 2 })).toBe(task);
        expect(await session.get(Step, { task, stepNo: 1 })).toBe(step);
        expect(await session.get(Step, { task: { projectId: 1, phaseCode: 'b', taskNo: 2 }, stepNo: 1 })).toBe(step);
      });
      expect(sent).toEqual([]);
    });

    test('an incomplete or self-contradicting key is refused', async () => {
      const session = (await openDatabase()).orm.session();
      expect((await failureOf(() => session.get(Phase, { code: 'a' }))).message).toMatch(/Phase.project is undefined/);
      expect((await failureOf(() => session.get(Step, { task: 1, stepNo: 1 }))).message).toMatch(/phase and taskNo/);
      const twoWays = { phase: { project: 1, code: 'a' }, projectId: 2, taskNo: 1 };
      expect((await failureOf(() => session.get(Task, twoWays))).message).toMatch(/disagree/);
    });

    test('includes go down and up with one statement for each level', async () => {
      const db = await openDatabase();
      await db.seed(project('x'), project('y'));
      const down = await db.sent(async () => {
        const all = await db.orm
          .session()
          .query(Project)
          .orderBy((p) => p.id.asc())
          .include(deep)
          .all();
        expect(all[1].phases[1].tasks[0].steps.map(({ note }) => note)).toEqual(['y.b.1.1', 'y.b.1.2']);
      });
      const up = await db.sent(async () => {
        const all = await db.orm
          .session()
          .query(Step)
          .include({ task: { phase: { project: true } } })
          .all();
        expect(all.map((step) => step.task.phase.project.name)).toEqual(all.map(({ note }) => note[0]));
      });
      expect([down.length, up.length]).toEqual([4, 4]);
    });

    test('filters, pages and bulk writes follow the keys', async () => {
      const db = await openDatabase();
      await db.seed(project('x'), project('y'));
      const session = db.orm.session();
      const step = await session.getOrThrow(Step, stepKey);
      const task = session.reference(Task, stepKey.task);
      expect(await session.query(Step).where({ task }).count()).toBe(2);
      expect(
        await session
          .query(Step)
          .where((s) => same(s.task.phase.project, session.reference(Project, 2)))
          .count(),
      ).toBe(8);
      expect(
        await session
          .query(Project)
          .where((p) => p.phases.some((f) => f.tasks.some((t) => t.steps.some((s) => s.note.eq('y.a.1.1')))))
          .select((p) => p.name)
          .all(),
      ).toEqual(['y']);
      const first = await session.query(Step).cursorPage({ pageSize: 9 });
      const second = await session.query(Step).cursorPage({ pageSize: 9, after: first.next });
      expect(new Set([...first.items, ...second.items]).size).toBe(16);

      await session
        .query(Step)
        .where((s) => s.task.phase.project.name.eq('x'))
        .update((s) => ({ note: s.note.upper() }));
      expect(step.note).toBe('X.B.2.1');
      await session
        .query(Step)
        .where((s) => s.task.phase.project.name.eq('y'))
        .delete();
      expect(await db.column('select distinct project_id from step')).toEqual([1]);
    });

    test('rows are updated, orphaned and removed by their whole key', async () => {
      const db = await openDatabase();
      await db.seed(project('x'), project('y'));
      const session = db.orm.session();
      const x = await session.getOrThrow(Project, 1, { include: deep });
      x.phases.pop();
      x.phases[0].tasks.pop();
      x.phases[0].tasks[0].steps[1].note = 'edited';
      session.remove(session.reference(Project, 2));
      await session.commit();
      expect(await db.column('select note from step order by step_no')).toEqual(['x.a.1.1', 'edited']);
      expect(await db.column('select code from phase')).toEqual(['a']);
    });

    test('a child is replaced by a new one with the same key', async () => {
      const db = await openDatabase();
      await db.seed(project('x'));
      const session = db.orm.session();
      const x = await session.getOrThrow(Project, 1, { include: { phases: true } });
      x.phases = project('z').phases;
      await session.commit();
      expect(await db.column('select distinct substr(note, 1, 1) from step')).toEqual(['z']);
      expect((await session.getOrThrow(Step, stepKey)).note).toBe('z.b.2.1');
    });

    test('a child is inserted under a reference, or by its scalar properties', async () => {
      const db = await openDatabase();
      await db.seed(project('x'));
      const session = db.orm.session();
      const step = make(Step, { task: session.reference(Task, stepKey.task), stepNo: 9, note: 'ninth' });
      session.save([step, make(Task, { projectId: 1, phaseCode: 'a', taskNo: 7 })]);
      expect(await session.get(Step, { ...stepKey, stepNo: 9 })).toBe(step);
      await session.commit();
      expect(await db.column('select phase_code from step where step_no = 9')).toEqual(['b']);
      expect(await db.column('select phase_code from task where task_no = 7')).toEqual(['a']);
    });

    test('a stored child cannot move to another parent', async () => {
      const db = await openDatabase();
      await db.seed(project('x'));
      const session = db.orm.session();
      const {
        phases: [a, b],
      } = await session.getOrThrow(Project, 1, { include: deep });
      b.tasks.push(a.tasks.pop() as Task);
      expect((await failureOf(() => session.commit())).message).toMatch(/key of a stored entity cannot change/);
    });

    test('a child without its parent is refused before any write', async () => {
      const db = await openDatabase();
      const error = await failureOf(() => db.seed(make(Phase, { code: 'a' })));
      expect(error).toMatchObject({ name: 'ValidationError', issues: [{ entity: 'Phase', property: 'project' }] });
    });

    test('a failed commit and a rollback take back the keys that flowed down', async () => {
      const db = await openDatabase();
      await db.seed(project('x'));
      const session = db.orm.session();
      const [twin, dropped] = [project('x'), project('dropped')];
      session.save(dropped);
      await session.flush();
      await session.rollback();
      expect(dropped.phases[0].tasks[0].projectId).toBeUndefined();

      const early = project('early');
      session.save(early);
      await session.flush();
      session.save(twin);
      expect((await failureOf(() => session.commit())).name).toBe('UniqueViolationError');
      expect(early.phases[0].tasks[0].projectId).toBeUndefined();
      for (const step of twin.phases.flatMap((p) => p.tasks).flatMap((t) => t.steps)) step.note += '!';
      await session.commit();
      expect(await db.column('select distinct project_id from step order by 1')).toEqual([1, early.id, twin.id].sort());
      expect(early.phases[0].tasks[0].projectId).toBe(early.id);
    });

    test('a foreign key that shares a column with the key is set and cleared without touching it', async () => {
      const db = await openDatabase();
      await db.seed(project('x'), project('y'));
      const session = db.orm.session();
      const step = await session.getOrThrow(Step, stepKey);
      step.waitsFor = session.reference(Phase, { project: 1, code: 'a' });
      await session.commit();
      expect(
        await db.orm
          .session()
          .query(Step)
          .where((s) => s.waitsFor.code.eq('a'))
          .select((s) => s.note)
          .all(),
      ).toEqual(['x.b.2.1']);
      step.waitsFor = session.reference(Phase, { project: 2, code: 'a' });
      expect((await failureOf(() => session.commit())).message).toMatch(/project_id/);
      step.waitsFor = null;
      await session.commit();
      expect(await db.rows(`select project_id, waits_for from step where note = 'x.b.2.1'`)).toEqual([
        { project_id: 1, waits_for: null },
      ]);
    });

    test('new parents that disagree on a shared column are refused', async () => {
      const db = await openDatabase();
      const [x, y] = [project('x'), project('y')];
      x.phases[0].tasks[0].steps[0].waitsFor = y.phases[0];
      expect((await failureOf(() => db.seed(x, y))).message).toMatch(/project_id/);
      expect(await db.rows('select * from project')).toEqual([]);
    });
  },
);
