import {
  and,
  Column,
  type ConditionLike,
  Entity,
  from,
  or,
  PrimaryKey,
  type Query,
  type Row,
  type SessionOptions,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Book, library } from '../support/library.js';
import { openShelf } from './shelf.js';

@Entity<Memo>({ table: 'memo', filters: { tenant: (m, context) => m.tenantId.eq(context.tenantId) } })
class Memo {
  @PrimaryKey() id!: number;
  @Column('integer') tenantId!: number;
}

const conditions = (n: number): ((b: Row<Book>) => ConditionLike)[] => [
  () => and(),
  () => or(),
  (b) => b.year.eq(n),
  (b) => b.year.eq(2 ** 40 + n),
  (b) => b.year.gt(n),
  (b) => b.year.ne(n),
  (b) => b.id.eq(n),
  (b) => b.id.eq(b.version),
  (b) => b.author.id.eq(n),
  (b) => b.price.eq(`${n}.5`),
  (b) => b.year.isNull(),
  (b) => b.year.isNotNull(),
  (b) => b.id.in([n, n + 1]),
  (b) => and(b.id.eq(n), b.year.eq(n + 1)),
  (b) => or(b.id.eq(n), b.year.eq(n + 1)),
  (b) => or(and(b.id.eq(n), b.id.eq(n + 1)), b.id.eq(n + 2), b.id.eq(n + 3)),
  (b) => or(and(b.id.eq(n), b.id.eq(n + 1), b.id.eq(n + 2)), b.id.eq(n + 3)),
];

const endings = (n: number): ((query: Query<Book>) => Query<Book, unknown>)[] => [
  (query) => query,
  (query) => query.limit(n),
  (query) => query.offset(n),
  (query) => query.orderBy((b) => b.year),
  (query) => query.orderBy((b) => b.year.desc()),
  (query) => query.orderBy((b) => b.year.desc({ nulls: 'last' })),
  (query) => query.orderBy((b) => b.year.eq(n)),
  (query) => query.select((b) => b.title),
  (query) => query.select((b) => b.year),
  (query) => query.select((b) => b.year).distinct(),
];

onEachEngine('a query that is like an earlier one', (engine) => {
  test('sends the text and the values that it would have sent alone', async () => {
    let sent: unknown;
    const { orm } = await open(engine, library, {
      logValues: true,
      onStatement({ sql, parameters }) {
        sent = { sql, parameters };
      },
    });
    const check = async (i: number, j: number): Promise<void> => {
      for (const n of [1, 2]) {
        const query = orm.session().query(endings(n)[j](from(Book).where(conditions(n)[i])));
        await query.all();
        expect(sent).toEqual(query.toSql());
      }
    };

    // In both orders, since only the latest forms are kept.
    for (const i of conditions(0).keys()) for (const j of endings(0).keys()) await check(i, j);
    for (const j of endings(0).keys()) for (const i of conditions(0).keys()) await check(i, j);
  });

  test('sees the rows of its own session, whatever the filters of the earlier one were', async () => {
    const db = await open(engine, [Memo]);
    await db.run('insert into memo (id, tenant_id) values (1, 2), (2, 1), (3, 2), (4, 1)');
    const seenBy = async (options: SessionOptions) => {
      const query = from(Memo).where((m) => m.id.gt(1));
      const memos = await db.orm
        .session(options)
        .query(query.orderBy((m) => m.id))
        .all();
      return { ids: memos.map(({ id }) => id), getsFirst: (await db.orm.session(options).get(Memo, 1)) !== null };
    };

    for (let round = 0; round < 2; round++) {
      expect(await seenBy({ withoutFilters: ['tenant'] })).toEqual({ ids: [2, 3, 4], getsFirst: true });
      expect(await seenBy({ context: { tenantId: 1 } })).toEqual({ ids: [2, 4], getsFirst: false });
      expect(await seenBy({ context: { tenantId: 2 } })).toEqual({ ids: [3], getsFirst: true });
    }
  });

  test("refuses another query's row", async () => {
    const { session } = await openShelf(engine);
    let kept: Row<Book> | undefined;
    const query = session.query(Book).where((b) => {
      kept ??= b;
      return kept.id.eq(1);
    });

    expect(await query.all()).toHaveLength(1);
    expect((await failureOf(() => query.all())).message).toContain('outside the query that it came from');
  });
});
