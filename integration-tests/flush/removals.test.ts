import { Column, Entity, ForeignKeyViolationError, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, book, Tag, tag } from '../support/library.js';
import { openFolders, openLibrary, writesOf } from './fixtures.js';

@Entity('car')
class Car {
  @PrimaryKey() id!: number;
  @OneToOne(() => Car, { nullable: true, orphanRemoval: true }) next?: Relation<Car> | null;
  @OneToOne(
    () => Plate,
    (p) => p.car,
    { orphanRemoval: true },
  )
  plate?: Relation<Plate> | null;
  @Column('integer', { nullable: true, references: () => Car, onDelete: 'set null' }) spareId?: number | null;
}

@Entity('plate')
class Plate {
  @PrimaryKey() id!: number;
  @OneToOne(() => Car) car!: Relation<Car>;
}

onEachEngine('removing', (engine) => {
  test('an orphan is deleted, and remove wins over a collection that holds the entity', async () => {
    const { db, session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1, { include: { books: true } });
    ann.books.shift();
    session.remove(ann.books[0]);
    await session.commit();
    expect([ann.books, await db.column('select id from book')]).toEqual([[], [3]]);
  });

  test('an entity added to a collection and removed before any flush sends nothing', async () => {
    const { db, session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1, { include: { books: true } });
    ann.books.push(book('New', { tags: [session.reference(Tag, 1), tag('new')] }));
    session.remove(ann.books[2]);
    expect(await db.sent(() => session.commit())).toEqual([]);
    expect(ann.books).toHaveLength(2);
  });

  test('what only a cascaded entity leads to is not saved, and a detached member is removed too', async () => {
    const { db, session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1, { include: { books: { tags: true } } });
    ann.books[0].tags.push(tag('new'));
    session.detach(ann.books[1]);
    session.remove(ann);
    expect(await writesOf(db, () => session.commit())).toEqual(['delete book_tags', 'delete book', 'delete author']);
  });

  test('children are re-pointed before their parent is removed', async () => {
    const { db, session } = await openLibrary(engine);
    (await session.getOrThrow(Book, 3)).author = session.reference(Author, 1);
    session.remove(session.reference(Author, 2));
    expect(await writesOf(db, () => session.commit())).toEqual(['update book', 'delete author']);
  });

  test('link rows are deleted where the link table has no ON DELETE rule', async () => {
    const { db, session } = await openLibrary(engine);
    await db.run(`drop table book_tags; insert into tag (id, name) values (9, 'x');
      create table book_tags (book_id integer references book, tag_id integer references tag);
      insert into book_tags values (1, 9), (2, 1), (2, 9)`);
    session.remove([session.reference(Book, 1), session.reference(Tag, 1)]);
    await session.commit();
    expect(await db.rows('select * from book_tags')).toEqual([{ book_id: 2, tag_id: 9 }]);
  });

  test('cascadeRemove reaches down a tree that is not loaded', async () => {
    const { session, Folder, pairs } = await openFolders(engine, {}, { cascadeRemove: true });
    session.remove(session.reference(Folder, 2));
    await session.commit();
    expect(await pairs()).toEqual(['1<0']);
  });

  test('a one-to-one removes its orphans from both sides, and a lone scalar is cleared', async () => {
    const db = await open(engine, [Car, Plate]);
    const chain = make(Car, { next: make(Car, { next: make(Car, { plate: make(Plate) }) }) });
    await db.seed(make(Car, { plate: make(Plate), next: chain }));
    await db.run('update car set spare_id = next_id');
    const session = db.orm.session();
    const head = await session
      .query(Car)
      .include({ plate: true })
      .orderBy((c) => c.id.desc())
      .firstOrThrow();
    Object.assign(head, { next: null, plate: make(Plate) });
    await session.commit();
    expect(await db.rows('select car.id, plate.id as plate from car left join plate on car_id = car.id')).toEqual([
      { id: 4, plate: 3 },
    ]);
    expect(head.spareId).toBeNull();
  });

  test.each(['no action', 'restrict'] as const)('ON DELETE %s refuses while a child remains', async (onDelete) => {
    const { session, Folder, pairs } = await openFolders(engine, { onDelete });
    session.remove(session.reference(Folder, 3));
    await expect(session.commit()).rejects.toThrow(ForeignKeyViolationError);
    session.remove(session.reference(Folder, 4));
    await session.commit();
    expect(await pairs()).toEqual(['1<0', '2<1']);
  });

  test('ON DELETE set null clears loaded children, and those just given the parent', async () => {
    const { db, session, Folder, pairs } = await openFolders(engine, { onDelete: 'set null' });
    const [f1, f2, f3] = await session
      .query(Folder)
      .include({ parent: true })
      .orderBy((f) => f.id.asc())
      .all();
    f1.parentId = 2;
    session.remove(f2);
    await session.commit();
    expect([f1.parentId, f3.parentId, f3.parent]).toEqual([null, null, null]);
    expect(await pairs()).toEqual(['1<0', '3<0', '4<3']);
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('ON DELETE cascade evicts entities, also through rows that are not loaded', async () => {
    const { db, session, Folder } = await openFolders(engine, { onDelete: 'cascade' });
    const root = await session.getOrThrow(Folder, 1, { include: { children: true } });
    await session.get(Folder, 4);
    session.remove(root.children[0]);
    expect(await writesOf(db, () => session.commit())).toEqual(['delete folder']);
    expect([root.children, await session.get(Folder, 4)]).toEqual([[], null]);
  });

  test('a new entity under an unloaded row that the database cascades to does not pass for stored', async () => {
    const { session, Folder, pairs } = await openFolders(engine, { onDelete: 'cascade' });
    session.save([make(Folder, { id: 5, parentId: 4 }), make(Folder, { id: 6, parent: session.reference(Folder, 3) })]);
    session.remove(session.reference(Folder, 1));
    await session.commit();
    expect([await pairs(), await session.get(Folder, 5), await session.get(Folder, 6)]).toEqual([[], null, null]);
  });
});
