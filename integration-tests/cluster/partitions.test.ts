import {
  Column,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  type Session,
  type StatementReport,
  Version,
} from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';

@Entity('label')
class Label {
  @PrimaryKey('integer') tenant!: number;
  @PrimaryKey('text') code!: string;
}

@Entity('project')
class Project {
  @PrimaryKey('integer') tenant!: number;
  @PrimaryKey('integer', { generated: true }) id!: number;
  @Column('text') name!: string;
  @Column('text', { readOnly: true }) loud!: string;
  @Version() version!: number;
  @OneToMany(
    () => Task,
    (t) => t.project,
    { orphanRemoval: true },
  )
  tasks: Task[] = [];
  @ManyToMany(() => Label, {
    table: 'project_label',
    column: ['tenant', 'project_id'],
    targetColumn: ['tenant', 'code'],
  })
  labels: Label[] = [];
}

@Entity('task')
class Task {
  @PrimaryKey('integer') tenant!: number;
  @PrimaryKey('integer') id!: number;
  @Column('text') title!: string;
  @ManyToOne(() => Project, { column: ['tenant', 'project_id'] }) project!: Relation<Project>;
}

const TABLES = {
  label: 'code text, primary key (tenant, code)',
  project: `id serial, name text not null, loud text generated always as (upper(name)) stored,
    version integer not null, primary key (tenant, id)`,
  task: `id integer, title text not null, project_id integer not null, primary key (tenant, id),
    foreign key (tenant, project_id) references project`,
  project_label: `project_id integer, code text, primary key (tenant, project_id, code),
    foreign key (tenant, project_id) references project, foreign key (tenant, code) references label`,
};
const TENANTS = [7001, 7002, 7003];
const ddl = Object.entries(TABLES)
  .flatMap(([table, columns]) => [
    `create table ${table} (tenant integer, ${columns}) partition by list (tenant);`,
    ...TENANTS.map((tenant) => `create table ${table}_${tenant} partition of ${table} for values in (${tenant});`),
  ])
  .join('\n');
const tenant = 7002;

/** Every tenant has the same ids, so a statement without the tenant would also meet the others' rows. */
async function openPartitioned() {
  const events: StatementReport[] = [];
  const db = await open(postgresEngine, [Project, Task, Label], {
    ddl,
    logValues: true,
    onStatement: (event) => void events.push(event),
  });
  await db.run(`
    insert into label select t, c from unnest(array[${TENANTS}]) t, unnest(array['a', 'b', 'c']) c;
    insert into project (tenant, id, name, version) select t, i, 'old', 1 from unnest(array[${TENANTS}]) t, generate_series(101, 102) i;
    insert into task select tenant, id * 10 + i, 'old', id from project, generate_series(1, 2) i;
    insert into project_label select tenant, id, code from project join label using (tenant) where code < 'c'`);
  return {
    ...db,
    /** The statements about rows that `work` sends, with their values. */
    async statements(work: (session: Session) => Promise<unknown>): Promise<StatementReport[]> {
      events.length = 0;
      await db.orm.run(work);
      return events.filter(({ sql }) => !/^(begin|commit)|nextval/.test(sql));
    },
    /** The tenants whose partitions are in the statement's plan. */
    async partitions({ sql, parameters = [] }: StatementReport): Promise<string[]> {
      const plan = await db.column(`explain (costs off) ${sql}`, ...parameters);
      return [...new Set(plan.join('\n').match(/(?<= on [a-z_]+_)700\d/g))];
    },
    others() {
      const selects = Object.keys(TABLES).map((table) => `select t::text from ${table} t where tenant <> ${tenant}`);
      return db.column(`${selects.join(' union all ')} order by 1`);
    },
  };
}

const project = (session: Session, id = 101) => session.getOrThrow(Project, { tenant, id });
const task = (session: Session) => session.getOrThrow(Task, { tenant, id: 1011 });

describe('on tables partitioned by tenant', () => {
  test.each<[string, RegExp, (session: Session) => Promise<unknown>]>([
    ['get', /^select/, project],
    ['an update', /^update/, async (session) => Object.assign(await task(session), { title: 'new' })],
    ['a versioned update', /^update/, async (session) => Object.assign(await project(session), { name: 'new' })],
    ['a delete', /^delete/, async (session) => session.remove(await task(session))],
  ])('%s of one row touches one partition, alone and in a transaction', async (_, kind, work) => {
    for (const isAlone of [true, false]) {
      const db = await openPartitioned();
      const sent = await db.statements(async (session) => {
        if (!isAlone) await session.flush();
        await work(session);
        if (!isAlone) await session.flush();
        await session.commit();
      });
      expect(sent.at(kind.source === '^select' ? 0 : 1)?.sql).toMatch(kind);
      for (const statement of sent) expect(await db.partitions(statement), statement.sql).toEqual([`${tenant}`]);
    }
  });

  test.each<[string, string[], (session: Session) => Promise<unknown>]>([
    [
      'inserts, with links and values read back',
      ['insert project', 'insert project_label', 'insert task', 'select project'],
      async (session) => {
        const labels = [session.reference(Label, { tenant, code: 'a' })];
        const tasks = (id: number) => [make(Task, { tenant, id, title: 'new' })];
        session.save([1, 2].map((id) => make(Project, { tenant, name: 'new', labels, tasks: tasks(id) })));
      },
    ],
    [
      'updates of several shapes, with their locks',
      ['lock', 'select project', 'select task', 'update project', 'update task'],
      async (session) => {
        const projects = await session.query(Project).where({ tenant }).include({ tasks: true }).all();
        for (const one of projects) one.name = 'new';
        projects[0].tasks[0].title = 'new';
        projects[0].tasks[1].project = projects[1];
      },
    ],
    [
      'changed links',
      ['delete project_label', 'insert project_label', 'select project'],
      async (session) => {
        const label = (code: string) => session.reference(Label, { tenant, code });
        const found = await project(session);
        session.unlink(found, 'labels', label('a'));
        session.link(found, 'labels', label('c'));
      },
    ],
    [
      'removals that cascade',
      ['delete project', 'delete project_label', 'delete task', 'select project', 'select task'],
      async (session) => session.remove([101, 102].map((id) => session.reference(Project, { tenant, id }))),
    ],
  ])('every statement carries the tenant: %s', async (_, expected, work) => {
    const db = await openPartitioned();
    const before = await db.others();
    const sent = await db.statements((session) => work(session).then(() => session.commit()));
    const kinds = sent.map(({ sql }) => `${sql.split(' ')[0]} ${/(?:from|into|update) "(\w+)"/.exec(sql)?.[1]}`);
    if (sent.some(({ sql }) => sql.includes('for no key update'))) kinds.push('lock');
    expect(kinds).toEqual(expect.arrayContaining(expected));
    for (const { sql, parameters } of sent) {
      expect(String(parameters), sql).toContain(`${tenant}`);
      // Each table that the statement looks into is searched by its tenant.
      for (const condition of sql.split(' where ').slice(1)) expect(condition, sql).toContain('"tenant"');
    }
    expect(await db.others()).toEqual(before);
  });

  test('a bulk write with a limit, and an upsert, leave the other partitions alone', async () => {
    const db = await openPartitioned();
    const before = await db.others();
    const session = db.orm.session();
    const first = session
      .query(Task)
      .where({ tenant })
      .orderBy((t) => t.id)
      .limit(1);
    const counts = [
      await first.delete(),
      await first.update({ title: 'new' }),
      await session.upsert(Project, { tenant, id: 101, name: 'new' }),
    ];
    expect([counts, await db.others()]).toEqual([[1, 1, 1], before]);
  });

  test('a violated constraint has its class, and names the partition', async () => {
    const db = await openPartitioned();
    const error = await failureOf(() => db.seed(make(Label, { tenant, code: 'a' })));
    expect([error.code, error.message]).toEqual(['UNIQUE_VIOLATION', expect.stringContaining('"label_7002"')]);
  });
});
