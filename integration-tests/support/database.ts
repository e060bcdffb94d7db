import { type ConnectOptions, connect, type EntityClass, type Orm } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { onTestFinished } from 'vitest';
import type { Engine, Storage } from './engines.js';

export interface TestDatabase extends Storage {
  readonly orm: Orm;
  /** Saves and commits in a session of its own. */
  seed(...entities: object[]): Promise<void>;
  /** The first column of each row, through the bare driver. */
  column(sql: string, ...parameters: unknown[]): Promise<unknown[]>;
  /** The SQL that Tenon sends while `work` runs. */
  sent(work: () => unknown): Promise<string[]>;
}

export interface OpenOptions extends Partial<Omit<ConnectOptions, 'entities'>> {
  /** Hand-written DDL, in place of createSchema. */
  readonly ddl?: string;
  readonly driverOptions?: object;
}

/** Connects Tenon to a fresh database that lasts for the current test. */
export async function open(
  engine: Engine,
  entities: EntityClass[],
  { ddl, driverOptions, ...options }: OpenOptions = {},
): Promise<TestDatabase> {
  const storage = await engine.storage();
  const log: string[] = [];
  const orm = await connect({
    driver: storage.driver(driverOptions),
    entities,
    ...options,
    onStatement(event) {
      log.push(event.sql);
      options.onStatement?.(event);
    },
  });
  onTestFinished(() => orm.close());
  await (ddl === undefined ? createSchema(orm) : storage.run(ddl));
  return {
    ...storage,
    orm,
    async seed(...rows) {
      const session = orm.session();
      session.save(rows.flat());
      await session.commit();
      await session.close();
    },
    column: async (sql, ...parameters) => (await storage.rows(sql, ...parameters)).map((row) => Object.values(row)[0]),
    async sent(work) {
      const start = log.length;
      await work();
      return log.slice(start);
    },
  };
}

/** A new entity with these values. */
export function make<T extends object>(entityClass: new () => T, values: Partial<T> = {}): T {
  return Object.assign(new entityClass(), values);
}

/** The error of a call that must fail, whether it throws or rejects. */
export async function failureOf(work: () => unknown): Promise<Error & Record<string, unknown>> {
  try {
    await work();
  } catch (error) {
    return error as Error & Record<string, unknown>;
  }
  throw new Error('Expected the call to fail, but it succeeded.');
}
