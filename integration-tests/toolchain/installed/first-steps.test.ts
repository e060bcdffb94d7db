import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { onEachEngine } from '../../support/engines.js';
import { readmeBlock } from '../repository.js';
import { shell } from './npm.js';

describe.each(['tarball', 'git'] as const)('installed from the %s source', (source) => {
  onEachEngine("with one engine's client alone", (engine) => {
    const installation = inject('installations').alone[source][engine.name];

    function folderWith(name: string, files: Record<string, string> = {}): string {
      const folder = join(installation, name);
      mkdirSync(folder);
      for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
      return folder;
    }

    // By its link, where `npx` finds it.
    const run = (folder: string, program: string, ...args: string[]): Promise<string> =>
      shell(folder, join(installation, 'node_modules/.bin', program), ...args);

    test("npm adds neither the other engine's client nor another optional peer", () => {
      const others = [engine.pick({ sqlite: 'pg', postgres: 'better-sqlite3' }), '@nestjs', 'class-validator', 'rxjs'];

      expect(others.filter((name) => existsSync(join(installation, 'node_modules', name)))).toEqual([]);
    });

    test("the README's first program prints what the README says", async () => {
      const db = await engine.storage();
      const main = readmeBlock('ts')
        .replace(/\bsqlite\('.*?'\)/, () => `sqlite(${JSON.stringify(db.location)})`)
        .replace(/(?<=\{ |tenon-orm\/|driver: )sqlite\b/g, engine.name);
      const folder = folderWith('quick-start', { 'main.ts': main, 'tsconfig.json': readmeBlock('json') });
      await run(folder, 'tsc');

      expect(await shell(folder, process.execPath, 'main.js')).toBe(readmeBlock('text'));
      expect(await db.rows('select id from book')).not.toEqual([]);
    });

    test('the command starts a project, migrates it and checks it', async () => {
      const db = await engine.storage();
      const folder = folderWith('command');
      await run(
        folder,
        'tenon',
        'init',
        '--url',
        engine.pick({ sqlite: `sqlite:${db.location}`, postgres: db.location }),
      );
      await run(folder, 'tenon', 'migrate', 'generate', 'initial');
      await expect(run(folder, 'tenon', 'check')).rejects.toThrow('ended with 1');
      await run(folder, 'tenon', 'migrate', 'up');
      await run(folder, 'tenon', 'check');
      await run(folder, 'tsc');
      const flags = engine.pick({ sqlite: [], postgres: ['--env-file=.env'] });

      expect(await shell(folder, process.execPath, ...flags, 'dist/src/main.js')).toBe('1: Hello\n');
      expect(await db.rows('select id, text from note')).toEqual([{ id: 1, text: 'Hello' }]);
    });
  });
});
