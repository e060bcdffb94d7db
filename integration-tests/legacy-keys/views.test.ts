import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { Album, albums, names, playlists, playlistTables, Tag, Track, track } from './playlists.js';

onEachSchema('ordered, filtered and read-only collections', playlists, playlistTables, (openDatabase) => {
  async function seeded() {
    const db = await openDatabase();
    await db.seed(albums());
    const session = db.orm.session();
    const album = await session.getOrThrow(Album, 1, {
      include: { tracks: true, bonus: true, regular: true, index: true },
    });
    const stored = async (): Promise<string> =>
      (await db.column('select name from track where album_id = 1 order by name')).join(' ');
    return { db, session, album, stored };
  }

  test('each view loads its own members in its own order, with one statement', async () => {
    const { db, album } = await seeded();
    expect([album.tracks, album.bonus, album.regular, album.index].map(names)).toEqual(['c a b', 'b', 'a c', 'c b a']);
    const sent = await db.sent(async () => {
      const all = await db.orm
        .session()
        .query(Album)
        .orderBy((a) => a.id.asc())
        .untracked()
        .include({ tracks: true, bonus: true })
        .all();
      expect(all.map(({ tracks, bonus }) => [names(tracks), names(bonus)])).toEqual([
        ['c a b', 'b'],
        ['d', ''],
      ]);
    });
    expect(sent).toHaveLength(3);
  });

  test('query callbacks see the same members in the same order', async () => {
    const { session } = await seeded();
    const query = session.query(Album).orderBy((a) => a.id.asc());
    expect(
      await query
        .where((a) => a.bonus.some())
        .select((a) => a.title)
        .all(),
    ).toEqual(['one']);
    expect(await query.where((a) => a.regular.every((t) => t.position.lt(3))).count()).toBe(2);
    expect(
      await query
        .select((a) => ({
          all: a.tracks.select((t) => t.name),
          byName: a.tracks.orderBy((t) => t.name.asc()).select((t) => t.name),
          bonus: a.bonus.count(),
          tags: a.tags.select((t) => t.name),
        }))
        .first(),
    ).toEqual({ all: ['c', 'a', 'b'], byName: ['a', 'b', 'c'], bonus: 1, tags: ['live', 'jazz'] });
  });

  test('emptying a filtered view spares the members that it hides, and the other views follow', async () => {
    const { session, album, stored } = await seeded();
    album.bonus = [];
    await session.commit();
    expect(await stored()).toBe('a c');
    expect([album.tracks, album.index].map(names)).toEqual(['c a', 'c a']);
  });

  test('a member moves from one filtered view to another', async () => {
    const { session, album, stored } = await seeded();
    const [b] = album.bonus.splice(0);
    b.isBonus = false;
    album.regular.push(b);
    await session.commit();
    expect(await stored()).toBe('a b c');
    expect([album.tracks, album.bonus, album.regular].map(names)).toEqual(['c a b', '', 'a c b']);
  });

  test('a member that stops passing a filter is no orphan, and changes views at the next include', async () => {
    const { session, album, stored } = await seeded();
    album.tracks.push(track('e', 9));
    const [b] = album.bonus;
    b.isBonus = false;
    await session.commit();
    expect(await stored()).toBe('a b c e');
    await session.load(album, { bonus: true, regular: true });
    expect([album.bonus, album.regular].map(names)).toEqual(['', 'a b c e']);
  });

  test('the next include brings a view up to date with what the session wrote', async () => {
    const { db, session, album } = await seeded();
    const { tracks } = album;
    session.save(make(Track, { ...track('e', 0, true), album }));
    await session.commit();
    await session.load(album, { tracks: true, bonus: true });
    expect([album.tracks, album.bonus].map(names)).toEqual(['e c a b', 'b e']);
    expect(album.tracks).toBe(tracks);
    expect(await db.sent(() => session.load(album, { tracks: true, bonus: true }))).toEqual([]);
  });

  test('a bulk write outdates a view too', async () => {
    const { session, album } = await seeded();
    await session
      .query(Track)
      .where({ name: 'd' })
      .update(() => ({ album, isBonus: true }));
    await session.load(album, { bonus: true });
    expect(names(album.bonus)).toBe('b d');
  });

  test('a view that was read again inside a lost transaction removes no member', async () => {
    const { session, album, stored } = await seeded();
    album.bonus[0].isBonus = false;
    album.bonus.push(track('e', 0));
    await session.flush();
    await session.load(album, { bonus: true });
    const twin = make(Tag, { name: 'jazz' });
    session.save(twin);
    expect((await failureOf(() => session.commit())).name).toBe('UniqueViolationError');
    twin.name = 'rock';
    await session.commit();
    expect(await stored()).toBe('a b c e');
  });

  test('a view that was read again inside a transaction follows its rollback', async () => {
    const { session, album } = await seeded();
    album.tracks[0].isBonus = true;
    await session.flush();
    expect(names((await session.load(album, { bonus: true })).bonus)).toBe('b c');
    await session.rollback();
    expect(names(album.bonus)).toBe('b');
  });

  test('unlink reaches a member that a loaded view hides', async () => {
    const { db, session, album } = await seeded();
    await session.load(album, { tags: true });
    session.unlink(album, 'tags', await session.query(Tag).where({ name: 'hidden' }).one());
    await session.commit();
    expect(await db.rows('select * from album_tags where album_id = 1')).toHaveLength(2);
  });

  test('an include never discards the edits of a view that is out of date', async () => {
    const { session, album, stored } = await seeded();
    album.tracks.push(track('e', 0));
    await session.commit();
    album.tracks.push(track('f', 0));
    await session.load(album, { tracks: true });
    await session.commit();
    expect(await stored()).toBe('a b c e f');
  });

  test('the initialiser of a view does not hide the members of a new owner from an include', async () => {
    const session = (await openDatabase()).orm.session();
    session.save(albums());
    await session.commit();
    const album = await session.getOrThrow(Album, 1, { include: { tracks: true, bonus: true, tags: true } });
    expect([album.tracks, album.bonus, album.tags.values()].map(names)).toEqual(['c a b', 'b', 'live jazz']);
  });

  test('removing the owner reaches the members that a view hides', async () => {
    const { db } = await seeded();
    const session = db.orm.session();
    session.remove(await session.getOrThrow(Album, 1, { include: { bonus: true, tags: true } }));
    await session.commit();
    expect(await db.column('select name from track')).toEqual(['d']);
  });

  test('a read-only view refuses edits, link and unlink', async () => {
    const { session, album, stored } = await seeded();
    expect((await failureOf(() => session.link(album, 'index', track('e', 1)))).message).toMatch(/read-only/);
    expect((await failureOf(() => session.unlink(album, 'index', album.tracks[0]))).message).toMatch(/read-only/);
    album.index = [];
    expect((await failureOf(() => session.commit())).message).toMatch(/Album.index.*read-only/);
    await session.rollback();
    expect([names(album.index), await stored()]).toEqual(['c b a', 'a b c']);
  });

  test('a link made before a filtered view loads shows in it', async () => {
    const { db, stored } = await seeded();
    const session = db.orm.session();
    const album = await session.getOrThrow(Album, 1);
    session.link(album, 'bonus', track('e', 4, true));
    await session.load(album, { bonus: true });
    expect(names(album.bonus)).toBe('b e');
    await session.commit();
    expect(await stored()).toBe('a b c e');
  });

  test('both sides of a many-to-many have views, and hidden links stay', async () => {
    const { db, session, album } = await seeded();
    const jazz = await session.query(Tag).where({ name: 'jazz' }).include({ albums: true, firsts: true }).one();
    expect([jazz.albums, jazz.firsts].map((list) => list.map(({ title }) => title))).toEqual([['two', 'one'], ['one']]);
    await session.load(album, { tags: true });
    jazz.firsts.pop();
    await session.commit();
    expect([names(album.tags.values()), jazz.albums.length]).toEqual(['live', 1]);
    (await session.load(album, { tags: true })).tags.clear();
    await session.commit();
    expect(await db.column('select name from tag join album_tags on tag_id = id where album_id = 1')).toEqual([
      'hidden',
    ]);
  });

  test.each([
    ['firsts', 'others', 'three'],
    ['others', 'firsts', 'one'],
  ] as const)('a link stays when its member moves from %s to %s', async (from, to, title) => {
    const { db, session } = await seeded();
    const jazz = await session.query(Tag).where({ name: 'jazz' }).include({ firsts: true, others: true }).one();
    jazz[to].push(Object.assign(jazz[from].pop() as Album, { title }));
    await session.commit();
    expect(await db.column('select album_id from album_tags where tag_id = ? order by 1', jazz.id)).toEqual([1, 2]);
  });

  test('adding a member whose link a filter hides writes no second link', async () => {
    const { db, session, album } = await seeded();
    const { tags } = await session.load(album, { tags: true });
    tags.set('hidden', await session.query(Tag).where({ name: 'hidden' }).one());
    await session.commit();
    expect(await db.rows('select * from album_tags where album_id = 1')).toHaveLength(3);
  });

  test('a link made from the other side is not lost when a filtered view loads', async () => {
    const { db, session } = await seeded();
    const two = await session.getOrThrow(Album, 2);
    const hidden = await session.query(Tag).where({ name: 'hidden' }).one();
    const one = await session.getOrThrow(Album, 1);
    session.unlink(hidden, 'albums', one);
    session.link(hidden, 'albums', two);
    await session.load([one, two], { tags: true });
    await session.commit();
    expect(await db.column('select album_id from album_tags where tag_id = ?', hidden.id)).toEqual([2]);
  });

  test('an unlink of a hidden member is not lost when the view loads', async () => {
    const { db, session, album } = await seeded();
    session.unlink(album, 'tags', await session.query(Tag).where({ name: 'hidden' }).one());
    await session.load(album, { tags: true });
    await session.commit();
    expect(await db.rows('select * from album_tags where album_id = 1')).toHaveLength(2);
  });
});
