import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { compile, nameOf, type Program, TOOLCHAINS, type Toolchain } from './compilers.js';
import { PEERS, projects } from './project.js';

const project = projects()([...PEERS, '@types/node']);
const compiled = new Map<Toolchain, Promise<Program>>();

function programFor(toolchain: Toolchain): Promise<Program> {
  const program = compiled.get(toolchain) ?? compile(project, toolchain);
  compiled.set(toolchain, program);
  return program;
}

const withDefinedFields = TOOLCHAINS.filter((toolchain) => toolchain.useDefineForClassFields);
const emitsMetadata = ({ compiler, decorators }: Toolchain): boolean => decorators === 'legacy' && compiler !== 'tsx';

onEachEngine('one program', (engine) => {
  for (const toolchain of TOOLCHAINS) {
    test(`behaves the same under ${nameOf(toolchain)}`, async () => {
      const db = await engine.storage();
      const run = await programFor(toolchain);

      expect(await run('library', db.location)).toEqual({
        unsetRelation: 'undefined',
        filled: [
          [1, 100, 1, true],
          [2, 100, 1, true],
        ],
        loaded: { id: 1, title: 'Lathe', pages: 100, year: null, version: 1 },
        isBook: true,
        guarded: [true, true],
        sentByCleanCommit: 0,
        refusals: ['UniqueViolationError', 'CheckViolationError'],
      });
      expect(await db.rows('select * from book')).toEqual([
        { id: 1, title: 'Lathe', pages: 100, year: 1971, version: 2, author_id: 1, editor_id: null },
      ]);
      expect(await db.rows('select * from book_tags')).toEqual([{ book_id: 1, tag_id: 1 }]);
      expect(await db.rows('select * from tag')).toEqual([{ id: 1, name: 'sf' }]);
    });
  }
});

onEachEngine('a column that names no type', (engine) => {
  const toolchains = withDefinedFields.filter(({ format }) => format === 'module');

  for (const toolchain of toolchains.filter(emitsMetadata)) {
    test(`takes it from metadata under ${nameOf(toolchain)}`, async () => {
      const db = await engine.storage();
      const run = await programFor(toolchain);

      expect(await run('inferred', db.location)).toEqual({
        id: 1,
        title: 'Milk',
        done: true,
        due: '1970-01-01T00:00:00.000Z',
      });
      expect(await db.rows('select title from note where done')).toEqual([{ title: 'Milk' }]);
    });
  }

  for (const toolchain of toolchains.filter((one) => !emitsMetadata(one))) {
    test(`is listed at connect, with what to write, under ${nameOf(toolchain)}`, async () => {
      const db = await engine.storage();
      const run = await programFor(toolchain);

      expect(await run('inferred', db.location)).toEqual({
        problems: ['title', 'done', 'due'].map((field) => expect.stringMatching(`^Note\\.${field}: .*@Column\\('`)),
      });
    });
  }
});

onEachEngine('entities in files that import each other', (engine) => {
  // Import cycles are hardest on emitted metadata, so that is tried in both module formats.
  for (const toolchain of withDefinedFields.filter((one) => one.format === 'module' || emitsMetadata(one))) {
    test(`work whichever loads first, under ${nameOf(toolchain)}`, async () => {
      const run = await programFor(toolchain);
      const databases = [await engine.storage(), await engine.storage()];
      const results = await Promise.all([
        run('circular/team-first', databases[0].location),
        run('circular/player-first', databases[1].location),
      ]);

      expect(results).toEqual(Array(2).fill({ team: 'Reds', isCaptain: true }));
      for (const db of databases) {
        expect(await db.rows('select captain_id, team_id from team, player')).toEqual([{ captain_id: 1, team_id: 1 }]);
      }
    });
  }
});
