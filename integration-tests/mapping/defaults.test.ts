import { arrayOf, Column, Entity, OptimisticLockError, PrimaryKey, sql, Version } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

let calls = 0;

@Entity('task')
class Task {
  @PrimaryKey() id!: number;
  @Column('integer', { default: 3 }) priority!: number;
  @Column('boolean', { default: true }) isOpen!: boolean;
  @Column('text', { nullable: true, default: 'none' }) note!: string | null;
  @Column(arrayOf('text'), { default: [] }) labels!: string[];
  @Column('integer', { default: () => ++calls }) serial!: number;
  @Column('timestamp', { default: sql`current_timestamp` }) createdAt!: Date;
  @Column('boolean', { default: sql`1 < 2 and 2 < 3` }) isSane!: boolean;
  @Column('text', { nullable: true }) owner!: string | null;
  @Version() version!: number;
}

onEachEngine('defaults', (engine) => {
  test.each([1, 3])('of each sort reach the rows and the entities, in an insert of %i', async (count) => {
    const db = await open(engine, [Task]);
    calls = 0;
    const tasks = Array.from({ length: count }, () => new Task());
    const session = db.orm.session();
    session.save(tasks);
    await session.commit();
    for (const [i, task] of tasks.entries()) {
      expect(task).toMatchObject({ priority: 3, isOpen: true, note: 'none', labels: [], serial: i + 1 });
      expect(task).toMatchObject({ isSane: true, owner: null, version: 1 });
      expect(Math.abs(+task.createdAt - Date.now())).toBeLessThan(600_000);
    }
    expect(await db.column('select serial from task order by id')).toEqual(tasks.map(({ serial }) => serial));
    expect(
      await db.orm
        .session()
        .query(Task)
        .orderBy((t) => t.id.asc())
        .all(),
    ).toEqual(tasks);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('give way to 0, false and null, row by row', async () => {
    const db = await open(engine, [Task]);
    calls = 0;
    const given = { priority: 0, isOpen: false, note: null, serial: 0, createdAt: new Date(0) };
    const task = make(Task, given);
    await db.seed(task, new Task());
    expect(await db.orm.session().get(Task, task.id)).toMatchObject(given);
    expect(await db.column('select priority from task order by priority')).toEqual([0, 3]);
    expect(calls).toBe(1);
  });

  test('are not shared between entities', async () => {
    const db = await open(engine, [Task]);
    const [first, second, third] = [new Task(), new Task(), new Task()];
    await db.seed(first, second);
    first.labels.push('mine');
    await db.seed(third);
    expect([second.labels, third.labels]).toEqual([[], []]);
  });

  test("are the table's own for a nullable column that the mapping gives none", async () => {
    @Entity('memo')
    class Memo {
      @PrimaryKey('text') id!: string;
      @Column('text', { nullable: true }) body?: string | null;
    }
    const db = await open(engine, [Memo], {
      ddl: "create table memo (id text primary key, body text default 'empty')",
    });
    const memos = [make(Memo, { id: 'b' }), make(Memo, { id: 'a' }), make(Memo, { id: 'c', body: null })];
    await db.seed(memos);
    expect(memos.map(({ body }) => body)).toEqual(['empty', 'empty', null]);
  });

  test('from a function are checked like any value', async () => {
    @Entity('memo')
    class Memo {
      @PrimaryKey() id!: number;
      @Column('text', { length: 2, default: () => 'long' }) body!: string;
    }
    const db = await open(engine, [Memo]);
    await expect(db.seed(new Memo())).rejects.toThrow(/^Memo\.body: The text has 4 characters/);
  });
});

onEachEngine('a version', (engine) => {
  test('starts at 1, for raw SQL too, rises with each update, and stops a stale write', async () => {
    @Entity('page')
    class Page {
      @PrimaryKey() id!: number;
      @Column() title!: string;
      @Version({ name: 'revision', bits: 64 }) version = 1;
    }
    const db = await open(engine, [Page]);
    await db.run("insert into page (title) values ('a')");
    const sessions = [db.orm.session(), db.orm.session()];
    for (const [i, session] of sessions.entries()) (await session.getOrThrow(Page, 1)).title = `edit ${i}`;
    await sessions[0].commit();
    await expect(sessions[1].commit()).rejects.toThrow(OptimisticLockError);
    expect(await db.rows('select title, cast(revision as integer) as n from page')).toEqual([
      { title: 'edit 0', n: 2 },
    ]);
  });
});
