import { concat, count, cte, from, type Query, QueryError, recursive, same, type Walked, walk } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Book } from '../support/library.js';
import { expectSameRows } from './same-rows.js';
import { Employee, Folder, openStaff } from './staff.js';

async function reached<T extends { name: string }>(walked: Query<Walked<T>>): Promise<string> {
  const rows = await walked.all();
  expect(await walked.count()).toBe(rows.length);
  return rows
    .map(({ node, depth }) => `${depth}${node.name}`)
    .sort()
    .join(' ');
}

onEachEngine('common table expressions', (engine) => {
  test('one that is read twice is defined once', async () => {
    const db = await openShelf(engine);
    const counts = cte(
      db.session
        .query(Book)
        .groupBy((b) => b.author)
        .select((b) => ({ name: b.author.name, n: count() })),
    );
    const most = counts.where((c) => c.n.eq(counts.select((o) => o.n.max())));
    await expectSameRows(db, most, "select 'Ursula', count(*) from book where author_id = 1");
    expect(most.toSql().sql.match(/group by/g)).toHaveLength(1);
  });

  test('a recursive one gives the rows of SQL, also where its step makes another', async () => {
    const db = await openStaff(engine);
    const top = db.session
      .query(Employee)
      .where({ id: 1 })
      .select((e) => ({ id: e.id, path: e.name, boss: null as number | null }));
    for (const staff of [() => from(Employee), () => cte(from(Employee))]) {
      await expectSameRows(
        db,
        recursive(top, (found) =>
          found
            .join(staff(), (f, e) => e.manager.id.eq(f.id))
            .select((f, e) => ({ id: e.id, path: concat(f.path, '/', e.name), boss: f.id })),
        ),
        `with recursive r as (
           select id, cast(name as text) as path, manager_id from employee where id = 1
           union all select e.id, path || '/' || name, r.id from r join employee e on e.manager_id = r.id)
         select * from r`,
      );
    }
  });

  test('values widen to the type that the step gives', async () => {
    const { session } = await openShelf(engine);
    const lathe = session.query(Book).where({ id: 1 });
    const doubled = recursive(
      lathe.select((b) => b.price),
      (found) => found.where((price) => price.lt('100')).select((price) => price.times(2)),
    );
    expect(await doubled.orderBy((price) => price).all()).toEqual(['7.00', '14.00', '28.00', '56.00', '112.00']);
    const grown = recursive(
      lathe.select((b) => b.price),
      (found) => found.where((price) => price.lt('15')).select((price) => price.times('1.5')),
    );
    expect((await grown.orderBy((price) => price).all()).map(Number)).toEqual([7, 10.5, 15.75]);
    const halved = recursive(
      lathe.select((b) => b.id),
      (found) => found.where((n) => n.times(4).gt(1)).select((n) => n.dividedBy(2).notNull()),
    );
    expect(await halved.orderBy((n) => n).all()).toEqual([0.25, 0.5, 1]);
  });

  test('distinct ends a cycle of entities', async () => {
    const { session } = await openStaff(engine);
    const bosses = recursive(
      session.query(Employee).where({ id: 5 }),
      (found) => found.join((e) => e.manager).select((_, manager) => manager),
      { distinct: true },
    );
    expect((await bosses.orderBy((e) => e.id).all()).map((e) => e.name)).toEqual(['Ed', 'Flo']);
  });

  test('a step that an engine cannot run is refused before anything is sent', async () => {
    const db = await openStaff(engine);
    const seed = db.session.query(Employee).select((e) => e.id);
    const ids = from(Employee).select((e) => e.id);
    const calls = [
      () => recursive(seed, (found) => found.limit(1)),
      () => recursive(seed, (found) => found.select(() => count())),
      () => recursive(seed, (found) => found.crossJoin(found)),
      () => recursive(seed, (found) => ids.where((e) => e.manager.id.in(found))),
      () => recursive(seed, (found) => ids.leftJoin(found, (e, id) => e.id.eq(id))),
      () => recursive(seed, (found) => found.where((id) => id.lt(0)), { distinkt: true } as never),
    ];
    const sent = await db.sent(async () => {
      for (const call of calls) await expect(async () => call().all(), String(call)).rejects.toThrow(QueryError);
    });
    expect(sent).toEqual([]);
  });
});

onEachEngine('walk', (engine) => {
  test('goes up, down and across, giving each entity once at its least depth', async () => {
    const db = await openStaff(engine);
    const start = (...ids: number[]) => db.session.query(Employee).where((e) => e.id.in(ids));
    expect(await reached(walk(start(4), (e) => e.manager))).toBe('0Di 1Bo 2Ada');
    expect(await reached(walk(start(4, 3), (e) => e.manager))).toBe('0Cy 0Di 1Ada 1Bo');
    expect(await reached(walk(start(1), (e) => e.reports))).toBe('0Ada 1Bo 1Cy 2Di');
    expect(await reached(walk(start(1, 2), (e) => e.reports))).toBe('0Ada 0Bo 1Cy 1Di');
    expect(await reached(walk(start(), (e) => e.reports))).toBe('');
    expect(await reached(walk(start(1), (e) => e.follows, { maxDepth: 1 }))).toBe('0Ada 1Bo 1Cy');
    expect(await reached(walk(start(1), (e) => e.reports, { maxDepth: 0 }))).toBe('0Ada');
    expect(await db.sent(() => walk(start(1), (e) => e.follows).all())).toHaveLength(1);
  });

  test('ends on cycles, whether or not they pass through the start', async () => {
    const db = await openStaff(engine);
    await db.run('update employee set manager_id = 5 where id = 1');
    const start = (id: number) => db.session.query(Employee).where({ id });
    expect(await reached(walk(start(1), (e) => e.manager))).toBe('0Ada 1Ed 2Flo');
    expect(await reached(walk(start(6), (e) => e.reports))).toBe('0Flo 1Ed 2Ada 3Bo 3Cy 4Di');
    expect(await reached(walk(start(1), (e) => e.follows))).toBe('0Ada 1Bo 1Cy 2Di');
    expect(await reached(walk(start(1), (e) => e.follows, { maxDepth: 2 ** 40 }))).toBe('0Ada 1Bo 1Cy 2Di');
    expect(await reached(walk(start(2), (e) => e.manager.reports))).toBe('0Bo 1Cy');
  });

  test('follows composite keys', async () => {
    const { session } = await openStaff(engine);
    const start = (name: string) => session.query(Folder).where({ name });
    expect(await reached(walk(start('old'), (f) => f.parent))).toBe('0old 1docs 2root');
    expect(await reached(walk(start('top'), (f) => f.children))).toBe('0top 1misc');
  });

  test('serves as a subquery, starting from the outer row', async () => {
    const { session } = await openStaff(engine);
    const chains = await session
      .query(Employee)
      .orderBy((e) => e.id)
      .select((e) =>
        walk(
          from(Employee).where((o) => same(o, e)),
          (o) => o.manager,
        )
          .orderBy((w) => w.depth)
          .select((w) => w.node.name),
      )
      .all();
    expect(chains.map(String)).toEqual(['Ada', 'Bo,Ada', 'Cy,Ada', 'Di,Bo,Ada', 'Ed,Flo', 'Flo,Ed']);
  });

  test('refuses a relation to another entity, and bad options', async () => {
    const { session } = await openStaff(engine);
    const staff = session.query(Employee);
    await expect(walk(staff, (e) => e.desk as never).all()).rejects.toThrow(/leads to Employee/);
    await expect(walk(staff, (e) => e.manager, { maxDepth: -1 }).all()).rejects.toThrow(QueryError);
    expect(() => walk(staff, (e) => e.manager, { depth: 1 } as never)).toThrow(/not an option/);
  });
});
