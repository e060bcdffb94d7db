import { Column, Entity, PrimaryKey } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library } from '../support/library.js';

@Entity('pair')
class Pair {
  @PrimaryKey('text') left!: string;
  @PrimaryKey('text') right!: string;
}

@Entity('token')
class Token {
  @PrimaryKey('uuid') id!: string;
}

@Entity('reading')
class Reading {
  @PrimaryKey('timestamp') at!: Date;
  @Column('integer') value = 0;
}

onEachEngine('the identity map', (engine) => {
  test('tells composite keys apart whatever they contain', async () => {
    const db = await open(engine, [Pair]);
    const keys = [
      { left: 'a', right: 'b,c' },
      { left: 'a,b', right: 'c' },
    ];
    await db.seed(keys.map((key) => make(Pair, key)));
    const session = db.orm.session();
    expect(await Promise.all(keys.map((key) => session.get(Pair, key)))).toEqual(keys);
    expect((await failureOf(() => session.get(Pair, { left: 'a' }))).code).toBe('QUERY');
  });

  test('has one object for a UUID in two letter cases, and for equal Dates', async () => {
    const db = await open(engine, [Token, Reading]);
    const id = '0190a1b2-c3d4-7e5f-8a9b-0c1d2e3f4a5b';
    await db.seed(make(Token, { id }), make(Reading, { at: new Date(1234) }));
    const session = db.orm.session();
    expect(await session.getOrThrow(Token, id.toUpperCase())).toBe(await session.getOrThrow(Token, id));
    expect(await session.getOrThrow(Reading, new Date(1234))).toBe(await session.getOrThrow(Reading, new Date(1234)));
  });

  test('finds a saved entity by its assigned key before any flush', async () => {
    const db = await open(engine, [Pair]);
    const session = db.orm.session();
    const pair = make(Pair, { left: 'a', right: 'b' });
    session.save(pair);
    expect(await session.get(Pair, { left: 'a', right: 'b' })).toBe(pair);
  });
});

onEachEngine('loading', (engine) => {
  async function start() {
    const db = await open(engine, library);
    await db.seed(author('Ann', [book('One'), book('Two')]));
    await db.seed(author('Bo', [book('Three')]));
    return { db, session: db.orm.session() };
  }

  test('get sends one statement for a row, and none the second time', async () => {
    const { db, session } = await start();
    expect(await db.sent(() => session.get(Author, 1))).toHaveLength(1);
    expect(await db.sent(() => session.get(Author, 1))).toEqual([]);
    expect(await session.query(Author).where({ name: 'Ann' }).one()).toBe(await session.get(Author, 1));
    expect(await db.orm.session().get(Author, 1)).not.toBe(await session.get(Author, 1));
  });

  test('get gives null for no row, where getOrThrow throws', async () => {
    const { session } = await start();
    expect(await session.get(Author, 9)).toBeNull();
    expect(await failureOf(() => session.getOrThrow(Author, 9))).toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringContaining('Author'),
    });
  });

  test('get refuses a bad key or option, and sends nothing', async () => {
    const { db, session } = await start();
    const sent = await db.sent(async () => {
      for (const key of [undefined, null, 1.5, Number.NaN, { id: 1 }, [1]])
        expect((await failureOf(() => session.get(Author, key as never))).code).toBe('QUERY');
      expect((await failureOf(() => session.get(Author, 1, { includes: {} } as never))).message).toContain(
        'Did you mean include?',
      );
    });
    expect(sent).toEqual([]);
  });

  test('gets and loads made together share their statements', async () => {
    const { db, session } = await start();
    let books: (Book | null)[] = [];
    const sent = await db.sent(async () => {
      books = await Promise.all([1, 2, 3, 1, 9].map((id) => session.get(Book, id)));
    });
    expect([sent.length, books.map((b) => b?.title)]).toEqual([1, ['One', 'Two', 'Three', 'One', undefined]]);
    const found = books.filter((b) => b !== null);
    expect(await db.sent(() => Promise.all(found.map((b) => session.load(b, { author: true }))))).toHaveLength(1);
    expect(found.map((b) => b.author.name)).toEqual(['Ann', 'Ann', 'Bo', 'Ann']);
  });

  test('a load that fails does not fail the calls made with it', async () => {
    const { session } = await start();
    const outcomes = await Promise.allSettled([
      session.load(session.reference(Author, 9), { books: true }),
      session.get(Author, 1, { include: { books: true } }),
      session.load(session.reference(Author, 2), {}),
    ]);
    expect(outcomes).toMatchObject([
      { reason: { code: 'NOT_FOUND' } },
      { value: { books: [{}, {}] } },
      { value: { name: 'Bo' } },
    ]);
  });

  test('an edit survives a query, and a relation that leads back to the entity', async () => {
    const { db, session } = await start();
    const one = await session.getOrThrow(Book, 1);
    one.title = 'Edited';
    await db.run('update book set year = 2000');
    await session.load(one, { author: { books: true } });
    await session.query(Book).all();
    expect([one.title, one.year, one.author.books.includes(one)]).toEqual(['Edited', null, true]);
  });

  test('a reference costs no statement, and is filled in place', async () => {
    const { db, session } = await start();
    const ann = session.reference(Author, 1);
    expect([ann.id, ann instanceof Author, (await failureOf(() => ann.name)).code]).toEqual([1, true, 'NOT_LOADED']);
    session.save(book('Four', { author: ann }));
    expect((await db.sent(() => session.commit())).filter((text) => text.includes('from "author"'))).toEqual([]);
    expect(await session.get(Author, 1)).toBe(ann);
    expect([ann.name, await db.column("select author_id from book where title = 'Four'")]).toEqual(['Ann', [1]]);
  });

  test('removing a reference deletes its row, or fails if there is none', async () => {
    const { db, session } = await start();
    session.remove(session.reference(Book, 1));
    await session.commit();
    expect(await db.column('select id from book order by id')).toEqual([2, 3]);
    session.remove(session.reference(Book, 1));
    expect((await failureOf(() => session.commit())).code).toBe('NOT_FOUND');
  });

  test('refresh discards edits, and follows the database in columns and loaded relations', async () => {
    const { db, session } = await start();
    const ann = await session.getOrThrow(Author, 1, { include: { books: true } });
    const [one] = ann.books;
    ann.name = 'Edited';
    ann.books.pop();
    await db.run("update author set email = 'new' where id = 1; update book set author_id = 2 where id = 1");
    await session.refresh([ann, one]);
    expect([ann.name, ann.email, ann.books.map((b) => b.title), one.author.name]).toEqual([
      'Ann',
      'new',
      ['Two'],
      'Bo',
    ]);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('refresh refuses a new entity, and evicts one whose row is gone', async () => {
    const { db, session } = await start();
    expect((await failureOf(() => session.refresh(author('New')))).code).toBe('SESSION');
    const ann = await session.getOrThrow(Author, 1, { include: { books: true } });
    await db.run('delete from book where id = 1');
    expect((await failureOf(() => session.refresh(ann.books[0]))).code).toBe('NOT_FOUND');
    expect([await session.get(Book, 1), ann.books.length]).toEqual([null, 1]);
  });

  test.each(['detach', 'clear'] as const)(
    '%s drops pending changes, and the next get gives a new object',
    async (call) => {
      const { db, session } = await start();
      const [ann, fresh] = [await session.getOrThrow(Author, 1), author('New')];
      ann.name = 'Edited';
      session.save(fresh);
      session[call]([ann, fresh]);
      expect(await db.sent(() => session.commit())).toEqual([]);
      expect((await session.getOrThrow(Author, 1)).name).toBe('Ann');
      expect((await failureOf(() => session.save(ann))).message).toContain('no longer tracked');
    },
  );

  test('a plain object and an entity of another session are refused', async () => {
    const { db, session } = await start();
    const foreign = await db.orm.session().getOrThrow(Author, 1);
    for (const stranger of [foreign, { id: 1 }, null as never])
      expect(await failureOf(() => session.save(stranger))).toMatchObject({
        code: 'SESSION',
        message: expect.stringContaining('session.reference'),
      });
  });
});
