import { Entity, isLoaded, NotLoadedError, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, book, Tag, tag } from '../support/library.js';
import { openFolders, openLibrary, writesOf } from './fixtures.js';

@Entity('desk')
class Desk {
  @PrimaryKey() id!: number;
  @OneToOne(
    () => Clerk,
    (c) => c.desk,
  )
  clerk?: Relation<Clerk> | null;
}

@Entity('clerk')
class Clerk {
  @PrimaryKey() id!: number;
  @OneToOne(() => Desk, { nullable: true }) desk?: Relation<Desk> | null;
}

const ids = (entities: readonly { id: number }[] = []) => entities.map(({ id }) => id);
const LINKS = `select book_id || '-' || tag_id from book_tags order by 1`;

onEachEngine('changing relations', (engine) => {
  const moves: Record<string, (moved: Book, from: Author, to: Author) => unknown> = {
    'its own side': (moved, _, to) => Object.assign(moved, { author: to }),
    'the new collection': (moved, _, to) => to.books.push(moved),
    'leaving, then joining': (moved, from, to) => [from.books.shift(), to.books.push(moved)],
    'joining, then leaving': (moved, from, to) => [to.books.push(moved), from.books.shift()],
  };
  test.each(Object.keys(moves))('a child moved by %s takes one update, and every side agrees', async (way) => {
    const { db, session } = await openLibrary(engine);
    const [ann, bob] = await session
      .query(Author)
      .include({ books: true })
      .orderBy((a) => a.id.asc())
      .all();
    const [moved] = ann.books;
    moves[way](moved, ann, bob);
    expect(await writesOf(db, () => session.commit())).toEqual(['update book']);
    expect([ids(ann.books), ids(bob.books), moved.author.id]).toEqual([[2], [3, 1], 2]);
    expect(await db.column('select author_id from book order by id')).toEqual([2, 1, 2]);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('contradicting sides are refused', async () => {
    const { session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1, { include: { books: true } });
    ann.books.push(book('New', { author: session.reference(Author, 2) }));
    await expect(session.commit()).rejects.toThrow('Book.author and Author.books contradict');
  });

  test('a flush marks no collection as loaded, and one that is not loaded cannot be assigned', async () => {
    const { session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1);
    session.save(book('New', { author: ann }));
    await session.commit();
    expect(isLoaded(ann, 'books')).toBe(false);
    expect(() => Object.assign(ann, { books: [] })).toThrow(NotLoadedError);
  });

  test('a back-reference that the flush fills in stays out of JSON', async () => {
    const { session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1, { include: { books: true } });
    ann.books.push(book('New'));
    await session.commit();
    expect(ann.books[2].author).toBe(ann);
    expect(JSON.parse(JSON.stringify(ann)).books[2]).not.toHaveProperty('author');
  });

  test('a many-to-many changes from either side, or from both', async () => {
    const { db, session } = await openLibrary(engine);
    const [a1, a2] = await session
      .query(Book)
      .include({ tags: true })
      .orderBy((b) => b.id.asc())
      .all();
    const [sf, old] = await session
      .query(Tag)
      .include({ books: true })
      .orderBy((t) => t.id.asc())
      .all();
    sf.books = [a2];
    a1.tags.push(old);
    a2.tags.push(old);
    old.books.push(a2);
    expect(await writesOf(db, () => session.commit())).toEqual(['insert book_tags', 'delete book_tags']);
    expect(await db.column(LINKS)).toEqual(['1-2', '2-1', '2-2']);
    expect([a1.tags, a2.tags, old.books].map(ids)).toEqual([[2], [2, 1], [2, 1]]);
  });

  test('a one-to-one is swapped from its inverse side, and cleared from its own', async () => {
    const db = await open(engine, [Desk, Clerk]);
    const session = db.orm.session();
    const [one, two] = [make(Clerk), make(Clerk)];
    const [left, right] = [make(Desk, { clerk: one }), make(Desk, { clerk: two })];
    session.save([left, right]);
    await session.commit();
    [left.clerk, right.clerk] = [two, one];
    await session.commit();
    expect([one.desk?.id, two.desk?.id]).toEqual([2, 1]);
    one.desk = null;
    await session.commit();
    expect(right.clerk).toBeNull();
    expect(await db.column('select desk_id from clerk order by id')).toEqual([null, 1]);
  });

  test('link and unlink load no collection, and leave alone what is so already', async () => {
    const { db, session } = await openLibrary(engine);
    const [a1, sf, old] = [session.reference(Book, 1), session.reference(Tag, 1), session.reference(Tag, 2)];
    session.link(a1, 'tags', [sf, old, tag('new')]);
    session.unlink(old, 'books', [a1, session.reference(Book, 3)]);
    expect((await db.sent(() => session.commit())).filter((sql) => sql.startsWith('select'))).toEqual([]);
    expect(await db.column(LINKS)).toEqual(['1-1', '1-3']);
    session.unlink(session.reference(Author, 1), 'books', [a1, session.reference(Book, 3)]);
    await session.commit();
    expect(await db.column('select id from book order by id')).toEqual([2, 3]);
  });

  test('a new entity that is linked and unlinked again is not saved', async () => {
    const { db, session } = await openLibrary(engine);
    const [a1, fresh] = [session.reference(Book, 1), tag('new')];
    session.link(a1, 'tags', fresh);
    session.unlink(a1, 'tags', fresh);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('a scalar foreign key and its relation follow each other, and may not disagree', async () => {
    const { session, Folder, pairs } = await openFolders(engine);
    const [f1, f2, f3, f4] = await session
      .query(Folder)
      .include({ children: true })
      .orderBy((f) => f.id.asc())
      .all();
    f3.parentId = 1;
    f4.parent = f2;
    await session.commit();
    expect([f3.parent?.id, f4.parentId, ids(f1.children), ids(f2.children)]).toEqual([1, 2, [2, 3], [4]]);
    expect(await pairs()).toEqual(['1<0', '2<1', '3<1', '4<2']);
    Object.assign(f4, { parent: f1, parentId: 3 });
    await expect(session.commit()).rejects.toThrow('disagrees');
  });

  test("an edit to a collection is written, though the member's own snapshot is older and agrees with it", async () => {
    const { db, session, Folder, pairs } = await openFolders(engine);
    const [f1, f2, f3, f4] = await session
      .query(Folder)
      .orderBy((f) => f.id.asc())
      .all();
    await db.run('update folder set parent_id = 4 where id = 1; update folder set parent_id = null where id = 3');
    await session.load([f2, f4], { children: true });
    f2.children.push(f3);
    f4.children = f4.children.filter((child) => child !== f1);
    await session.commit();
    expect(await pairs()).toEqual(['1<0', '2<1', '3<2', '4<3']);
  });
});
