import type { Session } from 'tenon-orm';
import { expect } from 'vitest';
import { make, type TestDatabase } from '../../support/database.js';
import { contents, Engineer, identities, Person, RESTOCK, Skill, Team } from './company.js';

const AFTER = [
  'engineer ann in base, red, 1',
  'engineer eve in web, grey, 1',
  'engineer gus in base, blue, 1',
  'level of ann 2',
  'level of eve 5',
  'level of gus 1',
  'link ann css',
  'link ann sql',
  'link eve css',
  'link eve sql',
  'link gus cobol',
  'link gus css',
  'person bob in web, grey, 1',
  'person fay in web, grey, 1',
  'skill cobol',
  'skill css',
  'skill go',
  'skill sql',
  'team base under ann',
  'team web under eve',
];

/** What each half leaves pending, without the cascades that only a flush finds. */
const PENDING = [
  'insert web, insert eve, insert fay, insert css, update ann, update base, link eve, link eve, unlink ann, delete cobol',
  'insert gus, insert cobol, update bob, link ann, link gus, link gus, delete old',
].map((list) => list.split(', '));

export type Reshuffle = Awaited<ReturnType<typeof startReshuffle>>;

/**
 * One unit of work in two halves, with generated keys and defaults, a cycle to insert and one to delete, updates,
 * cascades to rows that are not loaded, links, joined inheritance, versions, and a unique value that changes hands.
 */
export async function startReshuffle(db: TestDatabase, session: Session) {
  await db.run(RESTOCK);
  const before = [await contents(db), await identities(db)];
  const [bob, ann] = (await session
    .query(Person)
    .where((p) => p.id.gte(-2))
    .include({ skills: true, team: true })
    .orderBy((p) => p.id.asc())
    .all()) as [Person, Engineer];
  const [core, old] = [ann.team, await session.getOrThrow(Team, -2)];
  const [sql, oldCobol] = [await session.getOrThrow(Skill, -1), await session.getOrThrow(Skill, -3)];
  const stored = [ann, bob, core];
  const [css, web] = [make(Skill, { name: 'css' }), make(Team, { name: 'web' })];
  const eve = make(Engineer, { name: 'eve', team: web, skills: [sql, css] });
  const fay = make(Person, { name: 'fay', team: web });
  const fresh: (Skill | Team | Person)[] = [css, web, eve, fay];
  let halves = 0;

  return {
    session,
    firstHalf() {
      web.lead = eve;
      session.save([web, fay]);
      Object.assign(ann, { level: 2, badge: { name: 'red' }, skills: [sql] });
      core.name = 'base';
      session.remove(oldCobol);
      halves = 1;
    },
    secondHalf() {
      const cobol = make(Skill, { name: 'cobol' });
      const gus = make(Engineer, { name: 'gus', team: core, badge: { name: 'blue' }, skills: [css, cobol] });
      fresh.splice(4, 2, cobol, gus);
      session.save(gus);
      session.remove(old);
      ann.skills.push(css);
      bob.team = web;
      eve.level = 5;
      halves = 2;
    },
    /** Work that the program goes on to undo. */
    mistake() {
      session.save(make(Engineer, { name: 'nobody', team: core, skills: [sql] }));
      bob.name = 'rob';
    },
    expectSecondHalfUndone() {
      expect([bob.team.name, bob.version, eve.level, ann.skills]).toEqual(['base', 1, 1, [sql]]);
      expect(fresh.slice(4).map(({ id }) => id)).not.toContainEqual(expect.any(Number));
      halves = 1;
    },
    async expectNothingStored() {
      expect([await contents(db), await identities(db)]).toEqual(before);
    },
    expectNothingGivenOut(mayKeepDefaults = false) {
      expect(fresh.map((entity) => [entity.id, (entity as Team).version])).toEqual(
        fresh.map(() => [undefined, undefined]),
      );
      if (!mayKeepDefaults) expect([eve.badge, fay.badge]).toEqual([undefined, undefined]);
      expect(stored.map(({ version }) => version)).toEqual([1, 1, 1]);
    },
    expectPending() {
      const pending = session.changes().map(({ kind, entity }) => `${kind} ${(entity as Team).name}`);
      expect(pending.filter((line) => !/ (cy|dee)$/.test(line)).sort()).toEqual(PENDING.slice(0, halves).flat().sort());
      expect([eve.welcomes, fay.welcomes]).toEqual([0, 0]);
    },
    async expectRowsStored() {
      expect(await contents(db)).toEqual(AFTER);
    },
    async expectAllStored() {
      await this.expectRowsStored();
      const rows = await identities(db);
      for (const entity of [...stored, ...fresh])
        expect([entity.name, entity.id, (entity as Team).version]).toEqual([entity.name, ...rows[entity.name]]);
      expect([bob.version, core.version, fay.version, fay.badge]).toEqual([2, 2, 1, { name: 'grey' }]);
      expect(await db.sent(() => session.commit())).toEqual([]);
    },
  };
}

/** The whole of a failed commit's promise, short of committing again. */
export async function expectUnchanged(db: TestDatabase, work: Reshuffle, mayKeepDefaults = false): Promise<void> {
  await work.expectNothingStored();
  work.expectNothingGivenOut(mayKeepDefaults);
  work.expectPending();
  expect(db.orm.poolStatus().inUse).toBe(0);
}
