import type { Session } from 'tenon-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { open } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';
import { Author, author, library } from '../support/library.js';

type Work = (session: Session) => unknown;

async function start(engine: Engine) {
  const db = await open(engine, library);
  await db.seed(author('Ada'));
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return { db, warnings: warn.mock.calls };
}

const save: Work = (session) => session.save(author('Bo'));
const FORGOTTEN: [string, Work][] = [
  ['a save', save],
  ['a remove', (session) => session.remove(session.reference(Author, 1))],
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
