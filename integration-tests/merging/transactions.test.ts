import { OptimisticLockError, type Session, ValidationError } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';
import { ARCHIVE, archiveDdl, Folder, filed, Memo, Page, stored, Tag, US, WHOLE } from './archive.js';

const EDITED = {
  id: 1,
  version: 1,
  name: 'edited',
  tags: [2],
  papers: [
    {
      id: 1,
      body: null,
      shelf: { room: 'A', level: 2 },
      pages: [
        { no: 2, words: 'b2' },
        { no: 3, words: 'd' },
      ],
    },
    { type: 'bill', total: 30, pages: [{ no: 1, words: 'e' }] },
  ],
};
const edit = (session: Session) => session.merge(Folder, EDITED as never, WHOLE);
const AFTER = [
  'edited v2',
  'tag 2',
  'us memo - A [u]',
  'us bill 20 - [r] (deleted)',
  'us bill 30 - [i]',
  'a (deleted)',
  'b2',
  'c (deleted)',
  'd',
  'e',
];

/** A guard refuses the commit once all else is written. */
async function failCommit(session: Session): Promise<void> {
  const stray = make(Tag, { tenant: 'them' });
  session.save(stray);
  expect(await failureOf(() => session.commit())).toBeInstanceOf(ValidationError);
  session.detach(stray);
}

async function undone(session: Session, work: () => unknown): Promise<void> {
  const error = await failureOf(() =>
    session.savepoint(async () => {
      await work();
      await session.flush();
      throw new Error('Undo');
    }),
  );
  expect(error.message).toBe('Undo');
}

onEachSchema('a merged graph in a transaction', ARCHIVE, archiveDdl, (open) => {
  test.each<[string, (session: Session) => Promise<unknown>]>([
    ['by a plain commit', edit],
    ['after a failed commit', (s) => edit(s).then(() => failCommit(s))],
    [
      'after a lost transaction',
      (s) =>
        edit(s)
          .then(() => s.flush())
          .then(() => failCommit(s)),
    ],
    [
      'where it is merged again after a failed commit',
      (s) =>
        edit(s)
          .then(() => failCommit(s))
          .then(() => edit(s)),
    ],
    [
      'where it is merged again after a lost transaction',
      (s) =>
        edit(s)
          .then(() => s.flush())
          .then(() => failCommit(s))
          .then(() => edit(s)),
    ],
    [
      'where it is merged again after a rollback',
      (s) =>
        edit(s)
          .then(() => s.flush())
          .then(() => s.rollback())
          .then(() => edit(s)),
    ],
    ['from a savepoint', (s) => s.savepoint(edit)],
    ['from a savepoint of a lost transaction', (s) => s.savepoint(edit).then(() => failCommit(s))],
    ['where it is merged again after a failed savepoint', (s) => undone(s, () => edit(s)).then(() => edit(s))],
    [
      'where a later savepoint fails',
      (s) => edit(s).then(() => undone(s, () => s.merge(Folder, { id: 1, version: 2, papers: [], tags: [] }, WHOLE))),
    ],
  ])('is stored once, and its hooks count once, %s', async (_, work) => {
    const db = await filed(open());
    await using session = db.orm.session(US);
    await work(session);
    await session.commit();
    expect(await stored(db)).toEqual(AFTER);
    expect(session.changes()).toEqual([]);
    const { papers } = await session.getOrThrow(Folder, 1, WHOLE);
    expect(papers.map(({ pages }) => pages.map(({ words }) => words))).toEqual([['b2', 'd'], ['e']]);
  });

  test('leaves nothing where its savepoint fails', async () => {
    const db = await filed(open());
    const before = await stored(db);
    await using session = db.orm.session(US);
    await undone(session, () => edit(session));
    await undone(session, () => session.merge(Folder, { name: 'new', papers: [{ type: 'memo' } as object] }, WHOLE));
    await session.commit();
    expect(await stored(db)).toEqual(before);
    expect(await db.column('select name from folder order by id')).toEqual(['ours', 'theirs']);
  });

  test('is seen by the next read with autoFlush, and written again if that transaction is lost', async () => {
    const db = await filed(open());
    await using session = db.orm.session({ ...US, autoFlush: true });
    expect((await db.sent(() => edit(session))).filter((sql) => !/^(select|with)/i.test(sql))).toEqual([]);
    expect(await session.query(Page).count()).toBe(3);
    await failCommit(session);
    await session.commit();
    expect(await stored(db)).toEqual(AFTER);
  });

  test('with a stale version fails at each attempt', async () => {
    const db = await filed(open());
    await db.run('update folder set version = 2');
    const before = await stored(db);
    await using session = db.orm.session(US);
    await edit(session);
    for (let i = 0; i < 2; i++) expect(await failureOf(() => session.commit())).toBeInstanceOf(OptimisticLockError);
    expect(await stored(db)).toEqual(before);
  });

  test('has its orphans restored with their own children', async () => {
    const db = await filed(open());
    await using session = db.orm.session(US);
    const folder = await session.getOrThrow(Folder, 1, WHOLE);
    const [, bill] = folder.papers;
    await edit(session);
    await session.commit();
    session.restore(bill);
    await session.flush();
    await failCommit(session);
    await session.commit();
    expect(await stored(db)).toEqual(AFTER.with(3, 'us bill 20 - [ru]').with(7, 'c'));
  });

  test.each(['rollback', 'restore'])(
    'deletes an orphan softly on a retry, after a hard removal was taken back by %s',
    async (how) => {
      const db = await filed(open());
      await using session = db.orm.session(US);
      const memo = await session.getOrThrow(Memo, 1, { include: { pages: true } });
      session.remove(memo.pages[0], { hard: true });
      await (how === 'rollback' ? session.rollback() : session.restore(memo.pages[0]));
      await session.commit();
      await edit(session);
      await session.flush();
      await failCommit(session);
      await session.commit();
      expect(await stored(db)).toEqual(AFTER);
    },
  );

  test('deletes softly on a retry what a failed savepoint had removed hard', async () => {
    const db = await filed(open());
    await using session = db.orm.session(US);
    const memo = await session.getOrThrow(Memo, 1, { include: { pages: true } });
    const [page] = memo.pages;
    await edit(session);
    await undone(session, () => session.remove(page, { hard: true }));
    await failCommit(session);
    await session.commit();
    expect(await stored(db)).toEqual(AFTER);
  });

  test('gives a new value object its initialisers and defaults', async () => {
    const db = await filed(open());
    await using session = db.orm.session(US);
    await session.merge(Memo, { id: 1, shelf: { room: 'A', level: 2 } });
    await session.merge(Memo, { folder: 1, shelf: { room: 'B' } } as never);
    await session.merge(Memo, { folder: 1, shelf: { room: 'C', side: null } } as never);
    await session.commit();
    expect(
      await db.rows("select shelf_level as level, shelf_side as side from paper where type = 'memo' order by id"),
    ).toEqual([
      { level: 2, side: 'left' },
      { level: 1, side: 'left' },
      { level: 1, side: null },
    ]);
  });
});
