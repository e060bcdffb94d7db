import { and, from, QueryError, same } from 'tenon-orm';
import { expect, test } from 'vitest';
import { openShelf } from '../queries/shelf.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, Tag } from '../support/library.js';
import { expectSameRows } from './same-rows.js';
import { Desk, Employee, Folder, openStaff } from './staff.js';

const KINDS = [
  ['join', 'inner'],
  ['leftJoin', 'left'],
  ['rightJoin', 'right'],
  ['fullJoin', 'full'],
] as const;

onEachEngine('joins', (engine) => {
  test('each kind of join, on a condition or along a relation, gives the rows of SQL', async () => {
    const db = await openStaff(engine);
    const staff = db.session.query(Employee);
    for (const [name, kind] of KINDS) {
      const method = name as 'leftJoin';
      const pairs = `select e.name as a, o.name as b from employee e ${kind} join employee o on`;
      const cases = [
        [staff[method](Employee, (e, o) => e.id.eq(o.id.plus(2))), `${pairs} e.id = o.id + 2`],
        [staff[method]((e) => e.manager), `${pairs} e.manager_id = o.id`],
        [staff[method]((e) => e.reports), `${pairs} o.manager_id = e.id`],
        [
          staff[method](
            (e) => e.reports,
            (_, o) => o.manager.name.eq('Ada'),
          ),
          `${pairs} o.manager_id = e.id and e.id = 1`,
        ],
      ] as const;
      for (const [joined, sql] of cases)
        await expectSameRows(
          db,
          joined.select((e, o) => ({ a: e.name, b: o.name })),
          sql,
        );
      await expectSameRows(
        db,
        staff[method]((e) => e.desk).select((e, d) => ({ name: e.name, room: d.room })),
        `select name, room from employee e ${kind} join desk d on d.owner_id = e.id`,
      );
      await expectSameRows(
        db,
        db.session
          .query(Desk)
          [method]((d) => d.owner)
          .select((d, e) => ({ room: d.room, name: e.name })),
        `select room, name from desk d ${kind} join employee e on d.owner_id = e.id`,
      );
      await expectSameRows(
        db,
        db.session
          .query(Folder)
          [method]((f) => f.parent)
          .select((f, p) => ({ a: f.name, b: p.name })),
        `select f.name as a, p.name as b from folder f ${kind} join folder p on p.tenant = f.tenant and p.id = f.parent_id`,
      );
    }
  });

  test('an outer join along a many-to-many keeps each unmatched row once', async () => {
    const db = await openStaff(engine);
    const staff = db.session.query(Employee);
    const pairs = 'select e.name as a, o.name as b from employee e';
    const linked = 'exists (select 1 from follow where fan_id = e.id and idol_id = o.id)';
    for (const [name, kind] of KINDS.slice(0, 3)) {
      const method = name as 'leftJoin';
      await expectSameRows(
        db,
        staff[method]((e) => e.follows).select((e, o) => ({ a: e.name, b: o.name })),
        `${pairs} ${kind} join employee o on ${linked}`,
      );
      await expectSameRows(
        db,
        staff[method](
          (e) => e.follows,
          (_, o) => o.name.eq('Di'),
        ).select((e, o) => ({ a: e.name, b: o.name })),
        `${pairs} ${kind} join employee o on ${linked} and o.name = 'Di'`,
      );
    }
    await expectSameRows(
      db,
      staff.fullJoin((e) => e.follows).select((e, o) => ({ a: e.name, b: o.name })),
      `${pairs} left join employee o on ${linked} union ${pairs} right join employee o on ${linked}`,
    );
    const narrowed = staff.fullJoin(
      (e) => e.follows,
      (_, o) => o.name.eq('Di'),
    );
    await expect(narrowed.all()).rejects.toThrow(/takes no further condition/);
  });

  test('a cross join pairs all rows, and later joins see every earlier row', async () => {
    const db = await openShelf(engine);
    await expectSameRows(
      db,
      db.session
        .query(Author)
        .crossJoin(Tag)
        .leftJoin(Book, (a, t, b) =>
          and(
            same(b.author, a),
            b.tags.some((own) => same(own, t)),
          ),
        )
        .select((a, t, b) => ({ a: a.name, t: t.name, b: b.title })),
      `select a.name as a, t.name as t, b.title from author a cross join tag t left join book b on b.author_id = a.id
         and exists (select 1 from book_tags l where l.book_id = b.id and l.tag_id = t.id)`,
    );
  });

  test('a missing row reads as null: an entity, an object, a list, and a value declared never null', async () => {
    const { session } = await openShelf(engine);
    const latest = from(Book)
      .where((b) => b.year.eq(2008))
      .select((b) => ({ by: b.author.id, year: b.year.notNull(), book: b, tags: b.tags.select((t) => t.name) }));
    const joined = session
      .query(Author)
      .leftJoin(latest, (a, l) => l.by.eq(a.id))
      .orderBy((_, l) => l.by)
      .orderBy((a) => a.id);
    const rows = await joined.select((_, l) => ({ whole: l, year: l.year, book: l.book, tags: l.tags })).all();
    const book = await session.get(Book, 5);
    const missing = { whole: null, year: null, book: null, tags: null };
    expect(rows).toEqual([
      { whole: { by: 2, year: 2008, book, tags: ['sf'] }, year: 2008, book, tags: ['sf'] },
      missing,
      missing,
    ]);
    const books = await session
      .query(Book)
      .rightJoin((b) => b.editor)
      .orderBy((b) => b.id)
      .include({ tags: true })
      .all();
    expect(books.map((b) => b?.tags.length ?? null)).toEqual([2, 1, null]);
  });

  test('no table is joined that the result does not need', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const joins = (sql: string): number => sql.split(' join ').length - 1;
    expect(joins(books.where((b) => b.author.id.eq(1)).toSql().sql)).toBe(0);
    const named = books.orderBy((b) => b.author.name).select((b) => ({ a: b.author.name, e: b.author.email }));
    expect(joins(named.toSql().sql)).toBe(1);
    expect(await db.sent(() => named.count())).toEqual(['select count(*) from "book" as t0']);
    expect(await db.sent(() => named.exists())).toEqual(['select 1 from "book" as t0 limit 1']);
    expect(await named.where((b) => b.editor.name.eq('Iain')).count()).toBe(1);
  });

  test('a join that cannot mean what it says is refused before anything is sent', async () => {
    const db = await openShelf(engine);
    // biome-ignore lint/suspicious/noExplicitAny: calls from plain JavaScript
    const books: any = db.session.query(Book);
    const calls = [
      () => books.join(Author),
      () => books.join(Author, { id: 1 }),
      () => books.join(undefined, () => and()),
      () => books.join('author'),
      () => books.join((b: Book) => b.title),
      () => books.crossJoin(Author, () => and()),
      () => books.select((b: Book) => b.title).rightJoin((b: Book) => b.editor),
    ];
    const sent = await db.sent(async () => {
      for (const call of calls) await expect(async () => call().all(), String(call)).rejects.toThrow(QueryError);
    });
    expect(sent).toEqual([]);
  });
});
