import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { absenceNotices, findProgram } from '../support/programs.js';

const NOTICE = /^The PgBouncer tests did not run.*apt-get install pgbouncer$/;

test('an absent program is a notice, and in CI a failure', () => {
  const machine = { folders: [], isStrict: false };
  expect(findProgram('pgbouncer', machine)).toBeUndefined();
  expect(absenceNotices(machine)).toContainEqual(expect.stringMatching(NOTICE));
  expect(() => findProgram('pgbouncer', { ...machine, isStrict: true })).toThrow(NOTICE);
});

test('a program that is installed is found, without a notice', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'pgbouncer'), '', { mode: 0o755 });
  const machine = { folders: [folder], isStrict: true };
  expect(findProgram('pgbouncer', machine)).toBe(join(folder, 'pgbouncer'));
  expect(absenceNotices(machine)).not.toContainEqual(expect.stringMatching(NOTICE));
});
