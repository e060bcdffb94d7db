import { Column, Entity, enumOf, field, from, ManyToOne, omit, PrimaryKey, QueryError, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, library, Tag } from '../support/library.js';
import { openShelf } from './shelf.js';

@Entity('unit')
class Unit {
  @PrimaryKey('text') tenant!: string;
  @PrimaryKey('integer', { name: 'unit_no' }) number!: number;
  @Column(enumOf('open', 'shut'), { name: 'the "state"' }) state!: 'open' | 'shut';
  @ManyToOne(() => Unit, { nullable: true, column: ['tenant', 'parent_no'] }) parent?: Relation<Unit> | null;
}

const HOSTILE: unknown[] = [
  ...['__proto__', 'constructor', 'prototype', 'toString', 'hasOwnProperty', 'then', 'eq', 'isNull'],
  ...['author.__proto__', 'author.constructor.name', 'title.length', 'title.constructor', 'tags.name', 'tags.spec'],
  ...['', '.', 'title.', '.title', 'author..name', ' title', 'author_id', 'author', 'tags', '1', '\0'],
  ...['title"', "title'", 'title desc', 'title; drop table book', 'x'.repeat(100_000), '.'.repeat(100_000)],
  ...[undefined, null, 1, true, Symbol('title'), ['title'], { title: 'asc' }, { toString: () => 'title' }],
];

onEachEngine('a property that is chosen at run time', (engine) => {
  test('filters, sorts and selects as hand-written SQL does', async () => {
    const db = await openShelf(engine);
    const ids = db.session.query(Book).select((b) => b.id);
    const joined = 'from book b join author a on a.id = author_id left join author e on e.id = editor_id';

    expect(await db.ids((b) => field(b, 'author.name').eq('Iain'))).toEqual([4, 5]);
    expect(await db.ids((b) => field(b.editor, 'name').isNull())).toEqual([2, 3, 5]);
    expect(await ids.orderBy('author.name', 'DESC').orderBy('year').all()).toEqual(
      await db.column(`select b.id ${joined} order by a.name desc, year nulls last`),
    );
    expect(
      await ids
        .orderBy('id')
        .select((b) => field(b, 'editor.name'))
        .all(),
    ).toEqual(await db.column(`select e.name ${joined} order by b.id`));
    const rows = from(ids.select((b) => ({ id: b.id, by: b.author, sale: { price: b.price } })));
    expect(
      await rows
        .orderBy('by.name')
        .orderBy('sale.price', 'desc')
        .select((row) => row.id)
        .all(),
    ).toEqual(await db.column(`select b.id ${joined} order by a.name, price desc`));
  });

  test('refuses any other name or direction with a short message, before anything is sent', async () => {
    const db = await openShelf(engine);
    const books = db.session.query(Book);
    const derived = from(
      books.select((b) => ({ title: b.title, author: b.author, tags: b.tags.select((t) => t.name) })),
    );
    const sent = await db.sent(async () => {
      for (const name of HOSTILE as string[]) {
        for (const query of [
          books.orderBy(name),
          books.where((b) => field(b, name).isNull()),
          derived.orderBy(name),
          from(books.select((b) => b.title)).orderBy(name),
          books.orderBy('title', name ?? null),
        ]) {
          const error = await failureOf(() => query.all());
          expect(error, String(name).slice(0, 30)).toBeInstanceOf(QueryError);
          expect(error.message.length).toBeLessThan(300);
        }
      }
    });
    expect(sent).toEqual([]);
  });

  test('says what is wrong, and names the nearest property', async () => {
    const { session } = await openShelf(engine);
    const books = session.query(Book);
    const cases = [
      [books.orderBy('titel'), 'Book has no mapped property "titel". Did you mean title?'],
      [books.orderBy('author.Name'), 'Author has no mapped property "Name". Did you mean name?'],
      [from(books.select((b) => ({ cost: b.price }))).orderBy('cots'), 'Did you mean cost?'],
      [books.orderBy('author'), 'Name one of its properties'],
      [books.orderBy('tags'), '"tags" is a collection'],
      [books.orderBy('title', 'up'), "'asc' or 'desc'"],
      [from(books.select((b) => b.title)).orderBy('title'), 'These rows are single values'],
      [books.where((b) => field(b, 'year').eq('1990')), 'The value for Book.year is wrong'],
      [books.where((b) => field(b, 'title').eq({ ne: '' })), 'The value for Book.title is wrong'],
      [books.where(() => field(undefined as never, 'title').isNull()), 'field() takes the row of an entity'],
      [books.select((b) => omit(b, 'prise' as never)), 'Did you mean price?'],
      [books.select((b) => omit(b, undefined as never)), 'but got undefined'],
      [books.select((b) => omit(b, ['price'] as never)), 'but got an array'],
    ] as const;
    for (const [query, message] of cases) {
      expect(await failureOf(() => query.all())).toMatchObject({
        name: 'QueryError',
        message: expect.stringContaining(message),
      });
    }
  });

  test('follows a self-reference for at most 16 parts, to a column whose name holds quotes', async () => {
    const db = await open(engine, [Unit]);
    await db.run(`insert into unit (tenant, unit_no, "the ""state""", parent_no)
      values ('a', 1, 'shut', 1), ('a', 2, 'open', 2)`);
    const numbers = db.orm
      .session()
      .query(Unit)
      .select((u) => u.number);

    expect(await numbers.orderBy(`${'parent.'.repeat(15)}state`).all()).toEqual([2, 1]);
    await expect(numbers.orderBy(`${'parent.'.repeat(5000)}state`).all()).rejects.toThrow('more than 16 parts');
  });
});

onEachEngine('metadata', (engine) => {
  test('leads from a property to its column and back', async () => {
    const db = await open(engine, [...library, Unit]);
    const [book, unit] = [db.orm.metadata(Book), db.orm.metadata(Unit)];
    const stored = engine.pick({
      sqlite: "select name from pragma_table_info('book')",
      postgres: "select attname from pg_attribute where attrelid = 'book'::regclass and attnum > 0 order by attnum",
    });

    expect(book).toMatchObject({ name: 'Book', table: 'book', schema: undefined, key: ['id'] });
    expect(book.columns.map(({ name }) => name)).toEqual(await db.column(stored));
    expect(book.columnOf('editor')).toEqual({ name: 'editor_id', property: 'editor', type: 'integer', nullable: true });
    expect(book.propertyOf('author_id')).toBe('author');
    expect(book.relations).toEqual([
      { property: 'author', kind: 'many-to-one', target: Author, columns: ['author_id'] },
      { property: 'editor', kind: 'many-to-one', target: Author, columns: ['editor_id'] },
      { property: 'tags', kind: 'many-to-many', target: Tag, columns: [] },
    ]);
    expect(unit.key).toEqual(['tenant', 'number']);
    expect(unit.columnOf('state')).toMatchObject({ name: 'the "state"', type: 'text', members: ['open', 'shut'] });
    expect(['tenant', 'unit_no', 'parent_no'].map(unit.propertyOf)).toEqual(['tenant', 'number', 'parent']);
    expect(unit.columnOf('parent')).toBeUndefined();
    for (const name of ['tags', '__proto__', 'constructor', ''])
      expect([book.columnOf(name), book.propertyOf(name)]).toEqual([undefined, undefined]);
  });

  test('is frozen throughout, and is refused for a class that is not connected', async () => {
    const { orm } = await open(engine, [Unit]);
    const unit = orm.metadata(Unit);
    const { key, columns, relations } = unit;
    const parts = [
      unit,
      key,
      columns,
      ...columns,
      unit.columnOf('state')?.members,
      relations,
      ...relations,
      relations[0].columns,
    ];

    expect(parts.filter((part) => !Object.isFrozen(part))).toEqual([]);
    expect(() => orm.metadata(Book)).toThrow(QueryError);
  });
});
