import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import BetterSqlite3 from 'better-sqlite3';
import pg from 'pg';
import type { Driver } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { sqlite } from 'tenon-orm/sqlite';
import { describe, inject, onTestFinished } from 'vitest';

/** An empty database that lasts for one test, with a bare connection that Tenon has no part in. */
export interface Storage {
  /** A file's path, or a URL. */
  readonly location: string;
  driver(options?: object): Driver;
  /** Runs one statement through the bare driver. Placeholders are `?` on both engines. */
  rows(sql: string, ...parameters: unknown[]): Promise<Record<string, unknown>[]>;
  /** Runs a script of several statements through the bare driver. */
  run(script: string): Promise<void>;
}

export interface Engine {
  readonly name: 'sqlite' | 'postgres';
  /** For what has to be written differently for each engine. */
  pick<T>(choices: { sqlite: T; postgres: T }): T;
  storage(): Promise<Storage>;
}

export const sqliteEngine: Engine = {
  name: 'sqlite',
  pick: (choices) => choices.sqlite,
  async storage() {
    const folder = mkdtempSync(join(tmpdir(), 'tenon-test-'));
    const location = join(folder, 'test.db');
    let opened: BetterSqlite3.Database | undefined;
    const bare = () => {
      opened ??= new BetterSqlite3(location);
      return opened;
    };
    onTestFinished(() => {
      opened?.close();
      rmSync(folder, { recursive: true, force: true });
    });
    return {
      location,
      driver: (options) => sqlite(location, options),
      async rows(sql, ...parameters) {
        const statement = bare().prepare<unknown[], Record<string, unknown>>(sql);
        if (statement.reader) return statement.all(parameters);
        statement.run(parameters);
        return [];
      },
      run: async (script) => void bare().exec(script),
    };
  },
};

export const postgresEngine: Engine = {
  name: 'postgres',
  pick: (choices) => choices.postgres,
  async storage() {
    const schema = `test_${randomUUID().replaceAll('-', '')}`;
    const url = new URL(inject('postgresUrl'));
    // An odd time zone on the server shows up any code that relies on UTC there.
    url.searchParams.set('options', `-c search_path=${schema} -c TimeZone=America/St_Johns`);
    const bare = new pg.Client(url.href);
    await bare.connect();
    await bare.query(`create schema ${schema}`);
    onTestFinished(async () => {
      await bare.query(`rollback; drop schema ${schema} cascade`);
      await bare.end();
    });
    // Names Tenon's connections, so that a test can find them in pg_stat_activity.
    url.searchParams.set('application_name', schema);
    return {
      location: url.href,
      driver: (options) => postgres(url.href, options),
      async rows(sql, ...parameters) {
        let position = 0;
        return (await bare.query(parameters.length > 0 ? sql.replaceAll('?', () => `$${++position}`) : sql, parameters))
          .rows;
      },
      run: async (script) => void (await bare.query(script)),
    };
  },
};

/** Declares the same tests for SQLite and for PostgreSQL. */
export function onEachEngine(title: string, declare: (engine: Engine) => void): void {
  for (const engine of [sqliteEngine, postgresEngine]) describe(`${title}, on ${engine.name}`, () => declare(engine));
}
