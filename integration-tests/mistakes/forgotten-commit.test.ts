import { DeletedAt, Entity, PrimaryKey, type Session, sql } from 'tenon-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { open } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';
import { Author, author, Book, book, library, Tag, tag } from '../support/library.js';

type Work = (session: Session) => unknown;

@Entity('memo')
class Memo {
  @PrimaryKey() id!: number;
  @DeletedAt() deletedAt: Date | null = null;
}

async function start(engine: Engine) {
  const db = await open(engine, [...library, Memo]);
  await db.seed(author('Ada', [book('Notes')]));
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return { db, warnings: warn.mock.calls };
}

const save: Work = (session) => session.save(author('Bo'));
const FORGOTTEN: [string, Work][] = [
  ['a save', save],
  ['a remove', (session) => session.remove(session.reference(Author, 1))],
  ['a merge', (session) => session.merge(Author, { id: 1, name: 'Bo' })],
  ['a link', (session) => session.link(session.reference(Book, 1), 'tags', tag('new'))],
  ['an unlink', (session) => session.unlink(session.reference(Book, 1), 'tags', session.reference(Tag, 1))],
  ['a restore', (session) => session.restore(session.reference(Memo, 1))],
  ['a touch', (session) => session.touch(session.reference(Book, 1))],
  ['a flush', (session) => Promise.resolve(save(session)).then(() => session.flush())],
];
const WARNING = [
  expect.stringMatching(/never committed.*call await session\.commit\(\)/),
  { type: 'TenonWarning', code: 'TENON_UNCOMMITTED' },
];

onEachEngine('a forgotten commit outside a scope', (engine) => {
  test.each(FORGOTTEN)('of %s is warned of when only the ORM is closed', async (_, work) => {
    const { db, warnings } = await start(engine);
    await work(db.orm.session());
    await db.orm.close();
    expect(warnings).toEqual([WARNING]);
    expect(await db.column('select name from author')).toEqual(['Ada']);
  });

  test.each<[string, Work]>([
    ['a lock', (session) => session.flush().then(() => session.query(Author).lock('update').all())],
    ['raw SQL', (session) => session.execute(sql`select 1`)],
    ['a savepoint', (session) => session.savepoint(() => session.query(Book).include({ tags: true }).all())],
    ['a merge that changes nothing', (session) => session.merge(Author, { id: 1, name: 'Ada' })],
  ])('is not suspected of a session that only reads, with %s', async (_, work) => {
    const { db, warnings } = await start(engine);
    const session = db.orm.session();
    await work(session);
    await session.close();
    expect(warnings).toEqual([]);
  });

  test('of an edit is warned of when the session is closed, once for a connection', async () => {
    const { db, warnings } = await start(engine);
    for (const name of ['Bo', 'Cy']) {
      await using session = db.orm.session();
      (await session.getOrThrow(Author, 1)).name = name;
    }
    expect(warnings).toEqual([WARNING]);
    expect(await db.column('select name from author')).toEqual(['Ada']);
  });

  test.each<[string, Work]>([
    ['committed', (session) => session.commit()],
    ['being committed', (session) => void session.commit()],
    ['rolled back', (session) => session.rollback()],
    ['cleared', (session) => session.clear()],
    [
      'refused by a commit',
      (session) => {
        session.save(new Author());
        return expect(session.commit()).rejects.toThrow(/no value/);
      },
    ],
  ])('is not suspected of work that is %s', async (_, end) => {
    const { db, warnings } = await start(engine);
    const session = db.orm.session();
    save(session);
    await end(session);
    await session.close();
    await db.orm.close();
    expect(warnings).toEqual([]);
  });
});
