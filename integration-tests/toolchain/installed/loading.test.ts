import { describe, expect, inject, test } from 'vitest';
import { Project } from '../project.js';
import { ENTRY_POINTS } from '../repository.js';

const { full } = inject('installations');

describe.each([
  [process.versions.node.split('.')[0], full.own],
  ['24', full[24]],
])('on Node %s, the installed package', (major, installation) => {
  test('is one copy for require and import, and warns of nothing', async () => {
    const project = Project.within(installation);
    project.write(
      'main.cjs',
      `const required = ${JSON.stringify(ENTRY_POINTS)}.map((entry) => [entry, require(entry)]);
      (async () => {
        for (const [entry, exported] of required) {
          const imported = await import(entry);
          if (imported !== exported || Object.keys(imported).length === 0) console.log(entry, 'differs');
        }
        const { sqlite } = await import('tenon-orm/sqlite');
        try {
          sqlite('');
        } catch (error) {
          console.log(process.versions.node.split('.')[0], error instanceof require('tenon-orm').MappingError);
        }
      })();`,
    );

    expect(await project.attempt(['main.cjs'])).toEqual({ code: 0, stdout: `${major} true\n`, stderr: '' });
  });
});
