import { expect, test } from 'vitest';
import { onEachEngine } from '../support/engines.js';
import { compile, nameOf, type Program, TOOLCHAINS, type Toolchain } from './compilers.js';
import { PEERS, projects } from './project.js';

const project = projects()([...PEERS, '@types/node']);
const compiled = new Map<Toolchain, Promise<Program>>();
const toolchains = TOOLCHAINS.filter((one) => one.format === 'module' && one.useDefineForClassFields);

function programFor(toolchain: Toolchain): Promise<Program> {
  // Legacy decorators cannot stand on a #private field, so those fixtures are kept apart.
  if (toolchain.decorators === 'standard' && !compiled.has(toolchain))
    project.copy('integration-tests/toolchain/standard-fixtures', nameOf(toolchain).replace(/\W+/g, '-'));
  const program = compiled.get(toolchain) ?? compile(project, toolchain);
  compiled.set(toolchain, program);
  return program;
}

onEachEngine('domain classes', (engine) => {
  for (const toolchain of toolchains) {
    test(`inherit, embed, compute and run hooks under ${nameOf(toolchain)}`, async () => {
      const db = await engine.storage();
      const run = await programFor(toolchain);

      expect(await run('classes', db.location)).toEqual({
        calls: ['base insert', 'own insert', 'load', 'update', 'remove'],
        areas: [6, 15],
        isTyped: true,
      });
      expect(
        await db.rows('select type, size_width from item join poster using (id) where deleted_at is not null'),
      ).toEqual([{ type: 'poster', size_width: 5 }]);
    });
  }

  // The accessors that SWC gives a decorator for a #private field throw a ReferenceError.
  for (const toolchain of toolchains.filter((one) => one.decorators === 'standard' && one.compiler !== 'swc')) {
    test(`map accessors and #private fields under ${nameOf(toolchain)}`, async () => {
      const db = await engine.storage();
      const run = await programFor(toolchain);

      expect(await run('private-fields', db.location)).toEqual({
        sentByCleanCommit: 0,
        balance: 7,
        json: { id: 1, pin: {} },
      });
      expect(await db.rows('select * from account')).toEqual([{ id: 1, owner: 'Bob', balance: 7, pin_digits: '1234' }]);
    });
  }
});
