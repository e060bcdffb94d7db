import { OptimisticLockError, type Session, SessionError, UniqueViolationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library, Tag } from '../support/library.js';

async function start(engine: Engine) {
  const db = await open(engine, library);
  await db.seed(author('Ada', [book('Notes')]), make(Tag, { name: 'a' }), make(Tag, { name: 'b' }));
  return { db, session: db.orm.session(), versions: () => db.column('select version from book') };
}

onEachEngine('touch', (engine) => {
  test('raises the version once, of an entity or of a reference', async () => {
    const { db, session, versions } = await start(engine);
    const notes = session.reference(Book, 1);
    session.repository(Book).touch(notes);
    await session.commit();
    expect([notes.version, await versions()]).toEqual([2, [2]]);
    expect(await db.sent(() => session.commit())).toEqual([]);

    notes.title = 'Edited';
    session.touch(notes);
    await session.commit();
    expect(await db.rows('select title, version from book')).toEqual([{ title: 'Edited', version: 3 }]);
  });

  test('fails the commit where the row has changed, even after a lock has read it again', async () => {
    const { db, session } = await start(engine);
    const notes = await session.getOrThrow(Book, 1, { include: { tags: true } });
    await session.flush();
    await db.run('update book set version = 7');
    session.touch(notes);
    await session.query(Book).lock('update').all();
    notes.tags.push(session.reference(Tag, 1));
    await expect(session.commit()).rejects.toThrow(OptimisticLockError);
    expect(await db.rows('select * from book_tags')).toEqual([]);
  });

  test.each<[string, (session: Session, touch: () => void) => unknown]>([
    ['pending', (_, touch) => touch()],
    ['flushed', (session, touch) => Promise.resolve(touch()).then(() => session.flush())],
    ['made in a savepoint', (session, touch) => session.savepoint(touch)],
  ])('that is %s outlasts a failed commit', async (_, work) => {
    const { session, versions } = await start(engine);
    const notes = await session.getOrThrow(Book, 1);
    await work(session, () => session.touch(notes));
    const tag = make(Tag, { name: 'a' });
    session.save(tag);
    await expect(session.commit()).rejects.toThrow(UniqueViolationError);
    expect([notes.version, await versions()]).toEqual([1, [1]]);
    tag.name = 'c';
    await session.commit();
    expect([notes.version, await versions()]).toEqual([2, [2]]);
  });

  test.each<[string, (session: Session, notes: Book) => unknown]>([
    ['rollback', (session) => session.rollback()],
    ['a rollback after a flush', (session) => session.flush().then(() => session.rollback())],
    ['refresh', (session, notes) => session.refresh(notes)],
    ['detach', (session, notes) => session.detach(notes)],
  ])('is dropped by %s', async (_, drop) => {
    const { session, versions } = await start(engine);
    const notes = await session.getOrThrow(Book, 1);
    session.touch(notes);
    await drop(session, notes);
    await session.commit();
    expect([notes.version, await versions()]).toEqual([1, [1]]);
  });

  test('is refused for an entity without a version', async () => {
    const { session } = await start(engine);
    expect(() => session.touch(session.reference(Author, 1))).toThrow(SessionError);
  });
});

onEachEngine('the members of a collection', (engine) => {
  test('are guarded by the version that merge is given', async () => {
    const { db, versions } = await start(engine);
    const put = (version: number, tags: number[]) =>
      db.orm.transaction((session) => session.merge(Book, { id: 1, version, tags }, { include: { tags: true } }));
    await put(1, [1]);
    await expect(put(1, [2])).rejects.toThrow(OptimisticLockError);
    await put(2, [1]);
    expect([await db.column('select tag_id from book_tags'), await versions()]).toEqual([[1], [2]]);
  });

  test('are each held once after a commit', async () => {
    const { db, session } = await start(engine);
    const { tags } = await session.getOrThrow(Book, 1, { include: { tags: true } });
    const tag = await session.getOrThrow(Tag, 1);
    tags.push(tag, tag);
    await session.commit();
    expect([tags, await db.column('select tag_id from book_tags')]).toEqual([[tag], [1]]);
  });
});
