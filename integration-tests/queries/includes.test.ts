import { Column, Entity, ManyToOne, NotLoadedError, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library } from '../support/library.js';
import { openShelf } from './shelf.js';

onEachEngine('includes', (engine) => {
  test('a nested include costs one statement for each relation, and none for rows that are tracked', async () => {
    const { session, sent } = await openShelf(engine);
    const query = session
      .query(Author)
      .include({ books: { tags: true } })
      .include({ books: { editor: true } })
      .orderBy((a) => a.id);
    expect(await sent(() => query.all())).toHaveLength(3);
    const shape = (await query.all()).map((a) =>
      a.books.map((b) => [b.title, b.editor?.name, b.tags.map(({ name }) => name).join()]),
    );
    expect(shape).toEqual([
      [
        ['Lathe', 'Iain', 'sf,classic'],
        ['Tehanu', undefined, 'fantasy'],
        ['Notes', undefined, ''],
      ],
      [
        ['Excess', 'Ursula', 'sf'],
        ['Matter', undefined, 'sf'],
      ],
      [],
    ]);
    expect(await sent(() => query.all())).toHaveLength(1);
  });

  test('what was not included throws, and names the include', async () => {
    const { session } = await openShelf(engine);
    const found = await session.query(Book).include({ author: true, tags: false }).firstOrThrow();
    expect(() => found.tags).toThrow(NotLoadedError);
    expect(() => found.author.books).toThrow('.include({ books: true })');
  });

  test('a loaded tree passes JSON.stringify, and its back-references are the same objects', async () => {
    const { session } = await openShelf(engine);
    const iain = await session.query(Author).where({ name: 'Iain' }).include({ books: true }).one();
    expect(iain.books.every((b) => b.author === iain)).toBe(true);
    expect(JSON.parse(JSON.stringify(iain)).books[1]).toEqual({
      id: 5,
      title: 'Matter',
      year: 2008,
      price: '9.99',
      version: 1,
    });
  });

  test('a filter on a collection picks parents, and neither trims the collection nor spends the limit', async () => {
    const db = await open(engine, library);
    await db.seed(
      Array.from({ length: 12 }, (_, i) =>
        author(
          `A${i}`,
          [1, 2, 3].map((year) => book(`B${year}`, { year })),
        ),
      ),
    );
    const query = db.orm
      .session()
      .query(Author)
      .where((a) => a.books.some((b) => b.year.gte(2)))
      .include({ books: true })
      .limit(10);
    expect((await query.all()).map(({ books }) => books.length)).toEqual(new Array(10).fill(3));
    expect(await query.count()).toBe(10);
  });

  test('an include over 70,000 parents hits no limit on parameters', async () => {
    const db = await open(engine, library);
    await db.run(`with recursive n (i) as (select 1 union all select i + 1 from n where i < 70000) insert into author (id, name, email) select i, 'a', 'a' || i from n;
      insert into book (title, price, author_id) select 'b', 1, id from author`);
    const authors = await db.orm.session().query(Author).include({ books: true }).all();
    expect(authors.filter(({ books }) => books.length === 1)).toHaveLength(70_000);
    const books = await db.orm.session().query(Book).include({ author: true }).all();
    expect(new Set(books.map((b) => b.author)).size).toBe(70_000);
  });

  test('an unknown relation is refused with the nearest one', async () => {
    const { session } = await openShelf(engine);
    await expect(
      session
        .query(Author)
        .include({ books: { tag: true } } as never)
        .all(),
    ).rejects.toThrow(/Book has no relation "tag".*Did you mean tags/);
  });

  test('relations four deep with long names get short aliases', async () => {
    @Entity('a_table_with_a_name_that_is_very_long_and_then_some_more')
    class Node {
      @PrimaryKey() id!: number;
      @Column('integer') depth!: number;
      @ManyToOne(() => Node, { nullable: true }) theParentThatThisRowOriginallyCameFrom?: Relation<Node> | null;
    }
    const db = await open(engine, [Node]);
    await db.seed(
      [0, 1, 2, 3, 4].reduce<Node | null>(
        (parent, depth) => make(Node, { depth, theParentThatThisRowOriginallyCameFrom: parent }),
        null,
      ) as Node,
    );
    const up = 'theParentThatThisRowOriginallyCameFrom';
    const query = db.orm
      .session()
      .query(Node)
      .where((n) => n[up][up][up][up].depth.eq(0));
    expect((await query.one()).depth).toBe(4);
    expect(query.toSql().sql.match(/ as \w+/g)).toEqual([' as t0', ' as t1', ' as t2', ' as t3', ' as t4']);
  });
});
