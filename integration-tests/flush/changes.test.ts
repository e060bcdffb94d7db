import { Column, Entity, OptimisticLockError, PrimaryKey, ValidationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library, tag } from '../support/library.js';
import { openLibrary, writesOf } from './fixtures.js';

@Entity('note')
class Note {
  @PrimaryKey() id!: number;
  @Column('json') data!: { a: number[]; b: number };
  @Column('timestamp') due!: Date;
}

onEachEngine('finding changes', (engine) => {
  test('a commit without real edits sends nothing', async () => {
    const { db, session } = await openLibrary(engine);
    const ann = await session.getOrThrow(Author, 1, { include: { books: { tags: true } } });
    ann.books = ann.books.toReversed();
    ann.books[0].price = '10.0';
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('edits inside JSON and Dates are written, and reordered keys are not', async () => {
    const db = await open(engine, [Note]);
    const session = db.orm.session();
    const note = make(Note, { data: { a: [1], b: 2 }, due: new Date(0) });
    session.save(note);
    await session.commit();
    note.data.a.push(2);
    note.due.setUTCFullYear(2001);
    expect(session.changes()[0].properties.map(({ column }) => column)).toEqual(['data', 'due']);
    expect(await writesOf(db, () => session.commit())).toEqual(['update note']);
    note.data = { b: 2, a: [1, 2] };
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('two sessions edit different columns of an unversioned row, and both edits survive', async () => {
    const { db, session } = await openLibrary(engine);
    const other = db.orm.session();
    (await session.getOrThrow(Author, 1)).name = 'Anna';
    (await other.getOrThrow(Author, 1)).email = 'a@example.org';
    await session.commit();
    await other.commit();
    expect(await db.rows('select name, email from author where id = 1')).toEqual([
      { name: 'Anna', email: 'a@example.org' },
    ]);
  });

  test('the statements do not grow with the rows', async () => {
    const counts: number[][] = [];
    for (const length of [3, 600]) {
      const db = await open(engine, library);
      const session = db.orm.session();
      const commit = async () => (await db.sent(() => session.commit())).length;
      const authors = Array.from({ length }, (_, i) => author(`A${i}`, [book('B', { tags: [tag(`t${i}`)] })]));
      session.save(authors);
      const inserts = await commit();
      expect(await db.column(`select name from author order by id`)).toEqual(authors.map(({ name }) => name));
      for (const [i, { books }] of authors.entries()) Object.assign(books[0], i % 2 ? { title: 'C' } : { year: i });
      const updates = await commit();
      session.clear();
      session.remove(authors.map(({ id }) => session.reference(Author, id)));
      counts.push([inserts, updates, await commit()]);
      expect(await db.column('select id from book')).toEqual([]);
    }
    expect(counts[1]).toEqual(counts[0]);
  });

  test('one stale row in a batch of 500 fails the whole commit, and is named', async () => {
    const db = await open(engine, library);
    await db.seed(
      author(
        'Ann',
        Array.from({ length: 500 }, (_, i) => book(`B${i}`)),
      ),
    );
    const session = db.orm.session();
    for (const one of await session.query(Book).all()) one.year = 2000;
    await db.run('update book set version = 2 where id = 321');
    await expect(session.commit()).rejects.toThrow('Book(id: 321) was changed');
    expect(await db.column('select id from book where year = 2000')).toEqual([]);
  });

  test('a version that the program assigned is the one checked, by updates and deletes', async () => {
    const { db, session } = await openLibrary(engine);
    await db.run('update book set version = 5');
    const one = Object.assign(await session.getOrThrow(Book, 1), { title: 'Form', version: 4 });
    await expect(session.commit()).rejects.toThrow(OptimisticLockError);
    one.version = 5;
    await session.commit();
    expect(await db.column('select version from book where id = 1')).toEqual([6]);
    session.remove(Object.assign(one, { version: 5 }));
    await expect(session.commit()).rejects.toThrow(OptimisticLockError);
  });

  test('the key of a stored entity or of a reference cannot change', async () => {
    const { db, session } = await openLibrary(engine);
    (await session.getOrThrow(Author, 1)).id = 9;
    await expect(session.commit()).rejects.toThrow(ValidationError);
    const other = db.orm.session();
    other.reference(Author, 1).id = 2;
    await expect(other.commit()).rejects.toThrow('cannot change');
  });

  test('changes() lists pending work, also on references, and sends nothing', async () => {
    const { db, session } = await openLibrary(engine);
    (await session.getOrThrow(Book, 1)).title = 'New';
    session.link(session.reference(Author, 2), 'books', session.reference(Book, 2));
    session.save(author('Cy', [session.reference(Book, 3)]));
    expect(await db.sent(() => session.changes())).toEqual([]);
    const updates = session.changes().filter(({ kind }) => kind === 'update');
    expect(updates.map(({ properties }) => properties)).toEqual([
      [{ property: 'title', column: 'title', oldValue: 'A1', newValue: 'New' }],
      [{ property: 'author', column: 'author_id', oldValue: undefined, newValue: undefined }],
      [{ property: 'author', column: 'author_id', oldValue: undefined, newValue: 2 }],
    ]);
  });

  test('plain objects, detached entities and those of another session are refused', async () => {
    const { db, session } = await openLibrary(engine);
    const one = await session.getOrThrow(Book, 1);
    const detached = await session.getOrThrow(Author, 2);
    session.detach(detached);
    const foreign = await db.orm.session().getOrThrow(Author, 2);
    for (const [value, message] of [
      [{ id: 2 }, 'plain object'],
      [detached, 'no longer tracked'],
      [foreign, 'another session'],
    ] as const) {
      one.author = value as Author;
      await expect(session.commit()).rejects.toThrow(message);
    }
  });
});
