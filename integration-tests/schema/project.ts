import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect, Entity, type EntityClass, type EntityOptions, type Orm, PrimaryKey } from 'tenon-orm';
import {
  diffSchema,
  type GenerateMigrationOptions,
  generateMigration,
  migrate,
  revertMigrations,
} from 'tenon-orm/schema';
import { expect, onTestFinished } from 'vitest';
import type { Engine } from '../support/engines.js';
import { expectLockNotes } from './lock-notes.js';
import { snapshot } from './snapshot.js';

// biome-ignore lint/suspicious/noExplicitAny: these classes are made at run time, so their rows have no type
export type Any = any;

type Decorator = (...target: Any[]) => void;

/** An entity without a class statement, so that a test can have two versions of it. `id` is its key, unless replaced. */
export function entity(
  options: string | EntityOptions,
  fields: Record<string, Decorator | undefined> = {},
  rules: Decorator[] = [],
  base?: EntityClass,
): EntityClass<Any> {
  const made = base ? class extends (base as new () => object) {} : class {};
  const name = typeof options === 'string' ? options : (options.table ?? options.discriminatorValue);
  Object.defineProperty(made, 'name', { value: String(name) });
  for (const [property, decorate] of Object.entries({ id: base ? undefined : PrimaryKey(), ...fields }))
    decorate?.(made.prototype, property);
  for (const decorate of [...rules.toReversed(), Entity(options)]) decorate(made);
  return made;
}

/** An empty database and an empty folder of migrations. */
export async function openProject(engine: Engine, ddl?: string) {
  const storage = await engine.storage();
  const directory = mkdtempSync(join(tmpdir(), 'tenon-changes-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  if (ddl) await storage.run(ddl);

  async function using<R>(entities: EntityClass[], work: (orm: Orm) => Promise<R>): Promise<R> {
    const orm = await connect({ driver: storage.driver(), entities });
    try {
      return await work(orm);
    } finally {
      await orm.close();
    }
  }

  /**
   * Generates a migration, applies it, and demands that nothing is left to do. Gives the text of its up section. A
   * rehearsal checks what it says about locks.
   */
  const migrateTo = (entities: EntityClass[], options: GenerateMigrationOptions = {}, { isRehearsed = true } = {}) =>
    using(entities, async (orm) => {
      const written = await generateMigration(orm, 'change', { directory, ...options });
      if (!written) return '';
      const [up] = readFileSync(written.path, 'utf8').split('\n\n-- tenon:down\n');
      if (engine.name === 'postgres' && isRehearsed) await expectLockNotes(storage, up);
      await migrate(orm, { directory });
      expect(await diffSchema(orm)).toEqual([]);
      return up;
    });

  return {
    ...storage,
    directory,
    using,
    migrateTo,
    diff: (entities: EntityClass[]) => using(entities, diffSchema),
    revert: () => using([], (orm) => revertMigrations(orm, { directory })),
    snapshot: () => snapshot(engine, storage),
    column: async (sql: string) => (await storage.rows(sql)).map((row) => Object.values(row)[0]),
  };
}

export const CONSENT = { allowDataLoss: true, isRename: () => false };
