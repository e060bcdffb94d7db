import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as tenon from 'tenon-orm';
import { expect, test } from 'vitest';
import { REPOSITORY } from './harness/pages.js';

test('docs/errors.md lists each error class that is exported, with its code, and no other', () => {
  const page = readFileSync(join(REPOSITORY, 'docs/errors.md'), 'utf8');
  const listed = [...page.matchAll(/^\| `(\w+Error)` \| `(\w+)` \|/gm)].map(([, name, code]) => `${name} ${code}`);

  const exported = Object.entries(tenon).flatMap(([name, value]) => {
    if (typeof value !== 'function' || !(value.prototype instanceof tenon.TenonError)) return [];
    const { code } = Reflect.construct(value, [[], {}]);
    // An abstract class has no code.
    return code === undefined ? [] : [`${name} ${code}`];
  });

  expect(exported).toContain('MappingError MAPPING');
  expect(listed.sort()).toEqual(exported.sort());
});
