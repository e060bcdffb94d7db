import { serialize } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { Album, albums, Bag, names, playlists, playlistTables, Tag, Track, track } from './playlists.js';

onEachSchema('collections in a Map or a class of the program', playlists, playlistTables, (openDatabase) => {
  async function seeded() {
    const db = await openDatabase();
    await db.seed(albums());
    const session = db.orm.session();
    const album = await session.getOrThrow(Album, 1, { include: { byName: true, bag: { album: true }, tags: true } });
    const stored = async (): Promise<string> =>
      (await db.column('select name from track where album_id = 1 order by name')).join(' ');
    return { db, session, album, stored, keys: (): string => [...album.byName.keys()].join(' ') };
  }

  test('they load, filter, serialize, and commit clean', async () => {
    const { db, session, album, keys } = await seeded();
    expect(album.bag).toBeInstanceOf(Bag);
    expect([keys(), names(album.bag), album.tags.get('live')?.name]).toEqual(['a b c', 'a b c', 'live']);
    expect(
      await session
        .query(Album)
        .where((a) => a.byName.some((t) => t.name.eq('d')))
        .select((a) => a.bag.count())
        .all(),
    ).toEqual([1]);
    expect(JSON.stringify(serialize(album, { tags: true }))).toContain('"name":"live"');
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test('a new owner saves the members of its own containers', async () => {
    const db = await openDatabase();
    const bag = new Bag<Track>();
    bag.add(track('a', 1));
    const album = make(Album, { title: 'x', bag, byName: new Map([['b', track('b', 2)]]) });
    await db.seed(album);
    expect(await db.column('select name from track order by name')).toEqual(['a', 'b']);
    expect(album.bag).toBe(bag);
    expect([names(bag), album.byName?.size]).toEqual(['a b', 2]);
  });

  test('edits are written, and each container follows the other in place', async () => {
    const { session, album, stored, keys } = await seeded();
    const { byName, bag } = album;
    byName.set('e', track('e', 5));
    bag.add(track('f', 6));
    session.remove(byName.get('a') as Track);
    session.link(album, 'byName', track('g', 7));
    await session.commit();
    expect([await stored(), [...byName.keys()].sort().join(' '), names(bag).split(' ').sort().join(' ')]).toEqual(
      Array(3).fill('b c e f g'),
    );
    expect(album.byName).toBe(byName);
    expect(keys()).not.toContain('a');
  });

  test('a member that is linked under a taken key replaces nothing silently', async () => {
    const { db, session, album } = await seeded();
    session.link(album, 'byName', track('a', 7));
    expect((await failureOf(() => session.commit())).message).toMatch(/Album.byName/);
    expect(await db.rows('select * from track')).toHaveLength(4);
  });

  test('a reference is linked into a loaded Map', async () => {
    const { db, session, album } = await seeded();
    await db.run(`insert into tag (id, name) values (9, 'rock')`);
    session.link(album, 'tags', session.reference(Tag, 9));
    await session.commit();
    expect(await db.column('select album_id from album_tags where tag_id = 9')).toEqual([1]);
    expect(album.tags.get('rock')?.id).toBe(9);
  });

  test('a member whose key property changes moves to the new key, and back in a rollback', async () => {
    const { session, album, keys } = await seeded();
    (album.byName.get('a') as Track).name = 'z';
    await session.flush();
    expect(keys()).toBe('z b c');
    await session.rollback();
    expect(keys()).toBe('a b c');
  });

  test('a member moves to the key that a bulk update or a refresh gives it', async () => {
    const { db, session, album, keys } = await seeded();
    await session
      .query(Track)
      .where({ name: 'a' })
      .update(() => ({ name: 'x' }));
    await db.run(`update track set name = 'y' where name = 'b'`);
    await session.refresh(album.byName.get('b') as Track);
    expect(keys()).toBe('x y c');
  });

  test('a rollback, a savepoint and a refresh restore the same containers', async () => {
    const { db, session, album, keys } = await seeded();
    const { byName, bag } = album;
    bag.add(track('e', 5));
    album.tags.delete('jazz');
    await session.flush();
    await session.rollback();
    expect([keys(), names(bag), names(album.tags.values())]).toEqual(['a b c', 'a b c', 'live jazz']);
    await failureOf(() =>
      session.savepoint(async () => {
        byName.set('f', track('f', 5));
        await session.flush();
        throw new Error('undo');
      }),
    );
    await session.commit();
    await db.run(`update track set album_id = 1 where name = 'd'`);
    await session.refresh(album);
    expect([keys(), names(bag)]).toEqual(['a b c d', 'a b c d']);
    expect(album.byName).toBe(byName);
    expect(album.bag).toBe(bag);
  });

  test('a failed commit keeps the edits of a container pending', async () => {
    const { db, session, album } = await seeded();
    const twin = make(Tag, { name: 'hidden' });
    album.tags.delete('jazz');
    await session.flush();
    album.tags.set('hidden', twin);
    expect((await failureOf(() => session.commit())).name).toBe('UniqueViolationError');
    album.tags.delete('hidden');
    twin.name = 'rock';
    album.tags.set('rock', twin);
    await session.commit();
    expect(
      await db.column('select name from tag join album_tags on tag_id = id where album_id = 1 order by 1'),
    ).toEqual(['hidden', 'live', 'rock']);
  });

  test('a wrong key, a wrong container and stored twins are errors', async () => {
    const { db, session, album } = await seeded();
    album.byName.set('wrong', track('e', 5));
    expect((await failureOf(() => session.commit())).message).toMatch(/not its Track.name/);
    Object.assign(album, { byName: [] });
    expect((await failureOf(() => session.commit())).message).toMatch(/Expected a Map/);
    await db.run(`update track set name = 'a'`);
    const error = await failureOf(() => db.orm.session().get(Album, 1, { include: { byName: true } }));
    expect(error.message).toMatch(/Album.byName is a Map, but several members of Album\(id: 1\)/);
  });

  test('an edit of a member that is not yet written does not make its Map unloadable', async () => {
    const { db } = await seeded();
    const session = db.orm.session();
    (await session.query(Track).where({ name: 'a' }).one()).name = 'b';
    expect((await session.getOrThrow(Album, 1, { include: { byName: true } })).byName.size).toBe(3);
  });
});
