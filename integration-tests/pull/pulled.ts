import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { connect, type Orm } from 'tenon-orm';
import { diffSchema, generateMigration, migrate, revertMigrations } from 'tenon-orm/schema';
import { expect, onTestFinished } from 'vitest';
import { type PullOptions, pull } from '../../packages/cli/src/pull/pull.js';
import type { Engine, Storage } from '../support/engines.js';
import { REPOSITORY, TSC } from '../toolchain/project.js';

// biome-ignore lint/suspicious/noExplicitAny: the classes are written while the test runs
export type Untyped = any;

export interface Loaded {
  readonly orm: Orm;
  readonly entities: Untyped[];
  readonly classes: Record<string, Untyped>;
  readonly sent: string[];
}

/** A user's project, into which a database was pulled. */
export class Pulled {
  readonly folder: string;
  readonly storage: Storage;
  warnings: readonly string[] = [];
  files: readonly string[] = [];
  #builds = 0;

  constructor(storage: Storage) {
    this.storage = storage;
    this.folder = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-pull-')));
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
    mkdirSync(join(this.folder, 'node_modules'));
    symlinkSync(REPOSITORY, join(this.folder, 'node_modules/tenon-orm'), 'junction');
    writeFileSync(join(this.folder, 'package.json'), '{ "type": "module" }');
  }

  static async from(engine: Engine, ddl: string, options?: Partial<PullOptions>): Promise<Pulled> {
    const storage = await engine.storage();
    await storage.run(ddl);
    return new Pulled(storage).pull(options);
  }

  path(file = ''): string {
    return join(this.folder, 'entities', file);
  }

  read(file: string): string {
    return readFileSync(this.path(file), 'utf8');
  }

  async pull(options?: Partial<PullOptions>): Promise<this> {
    await using orm = await connect({ driver: this.storage.driver(), entities: [] });
    // To the compiler, the bundle's Orm and the source's are two classes.
    const { files, warnings } = await pull(orm as never, { out: this.path(), ...options });
    this.files = files.map((file) => basename(file));
    this.warnings = warnings;
    return this;
  }

  /** Compiles the files under the strictest options, and gives the folder of the result. */
  async compile(decorators: 'legacy' | 'standard'): Promise<string> {
    const outDir = join(this.folder, `build-${++this.#builds}`);
    const compilerOptions = {
      outDir,
      rootDir: 'entities',
      target: 'es2022',
      lib: ['es2024', 'esnext.disposable'],
      module: 'nodenext',
      types: [],
      strict: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      exactOptionalPropertyTypes: true,
      noImplicitOverride: true,
      verbatimModuleSyntax: true,
      skipLibCheck: true,
      experimentalDecorators: decorators === 'legacy',
      emitDecoratorMetadata: decorators === 'legacy',
    };
    writeFileSync(`${outDir}.json`, JSON.stringify({ compilerOptions, include: ['entities'] }));
    expect(await this.#node(TSC, '-p', `${outDir}.json`)).toBe('');
    return outDir;
  }

  /** Has Node itself load both builds as ES modules, starting from the first entity and not from the index. */
  async checkBothDecorators(): Promise<void> {
    const script = `
      import { connect } from 'tenon-orm';
      import { diffSchema } from 'tenon-orm/schema';
      import { pathToFileURL } from 'node:url';
      const [location, first, ...builds] = process.argv.slice(1);
      const engine = location.startsWith('postgres') ? 'postgres' : 'sqlite';
      const { [engine]: driver } = await import('tenon-orm/' + engine);
      for (const build of builds) {
        await import(pathToFileURL(build + '/' + first));
        const { entities } = await import(pathToFileURL(build + '/index.js'));
        const orm = await connect({ driver: driver(location), entities });
        console.log(JSON.stringify(await diffSchema(orm)));
        await orm.close();
      }`;
    const builds = await Promise.all([this.compile('legacy'), this.compile('standard')]);
    const first = this.files[0].replace(/ts$/, 'js');
    expect(await this.#node('--input-type=module', '-e', script, this.storage.location, first, ...builds)).toBe(
      '[]\n[]\n',
    );
  }

  /** Compiles the files, and connects with their entities. */
  async load(): Promise<Loaded> {
    const { entities, ...classes } = await import(join(await this.compile('legacy'), 'index.js'));
    const sent: string[] = [];
    const orm = await connect({ driver: this.storage.driver(), entities, onStatement: ({ sql }) => sent.push(sql) });
    onTestFinished(() => orm.close());
    return { orm, entities, classes, sent };
  }

  /** Adds a column to an entity, and goes up and down. No row of `tables` may change. */
  async checkMigration(file: string, table: string, tables: readonly string[]): Promise<void> {
    const rows = (): Promise<string[][]> => rowsOf(this.storage, tables);
    const before = await rows();
    writeFileSync(this.path(file), this.read(file).replace(/}\n$/, `  ${NEW_COLUMN}\n}\n`));
    const { orm } = await this.load();
    const directory = join(this.folder, 'migrations');

    await generateMigration(orm, 'add stars', { directory });
    await migrate(orm, { directory });
    expect(await diffSchema(orm)).toEqual([]);
    expect(await this.storage.rows(`select distinct stars from ${table}`)).toEqual([{ stars: 3 }]);
    expect(await rows()).toEqual(before);

    await revertMigrations(orm, { directory });
    expect(Object.keys((await this.storage.rows(`select * from ${table} limit 1`))[0])).not.toContain('stars');
    expect(await rows()).toEqual(before);
  }

  /** All that Node printed. */
  #node(...args: string[]): Promise<string> {
    return new Promise((resolve) => {
      execFile(process.execPath, args, { cwd: this.folder }, (error, stdout, stderr) =>
        resolve(stdout + stderr + (error ? `exit code ${error.code}` : '')),
      );
    });
  }
}

const NEW_COLUMN = "@Column('integer', { default: 3 }) stars!: number;";

/** Loads every row with every relation, and commits. Gives the count of rows of each class. */
export async function loadEverything({ orm, entities, sent }: Loaded): Promise<Record<string, number>> {
  await using session = orm.session();
  const counts: Record<string, number> = {};
  for (const entity of entities) {
    const include: Untyped = Object.fromEntries(orm.metadata(entity).relations.map(({ property }) => [property, true]));
    counts[entity.name] = (await session.query(entity).include(include).all()).length;
  }
  sent.length = 0;
  await session.commit();
  expect(sent).toEqual([]);
  return counts;
}

async function rowsOf(storage: Storage, tables: readonly string[]): Promise<string[][]> {
  const all: string[][] = [];
  for (const table of tables) {
    const rows = await storage.rows(`select * from ${table}`);
    all.push(rows.map(({ stars: _, ...row }) => JSON.stringify(row)).sort());
  }
  return all;
}
