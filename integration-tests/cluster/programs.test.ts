import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { absenceNotices, findProgram } from '../support/programs.js';

describe.each([
  ['pgbouncer', 'PgBouncer', 'pgbouncer'],
  ['chromium', 'browser', 'chromium'],
  ['chromium', 'browser', 'google-chrome'],
] as const)('%s, for the %s tests, as %s', (name, group, file) => {
  const notice = new RegExp(`^The ${group} tests did not run.*apt-get install ${name}$`);

  test('is a notice when absent, and in CI a failure', () => {
    const machine = { folders: [], isStrict: false };
    expect(findProgram(name, machine)).toBeUndefined();
    expect(absenceNotices(machine)).toContainEqual(expect.stringMatching(notice));
    expect(() => findProgram(name, { ...machine, isStrict: true })).toThrow(notice);
  });

  test('is found when installed, without a notice', () => {
    const folder = mkdtempSync(join(tmpdir(), 'tenon-test-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, file), '', { mode: 0o755 });
    const machine = { folders: [folder], isStrict: true };
    expect(findProgram(name, machine)).toBe(join(folder, file));
    expect(absenceNotices(machine)).not.toContainEqual(expect.stringMatching(notice));
  });
});
