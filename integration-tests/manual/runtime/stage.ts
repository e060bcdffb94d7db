import { randomUUID } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { type ConnectOptions, connect, type Driver, type EntityClass, type Orm } from 'tenon-orm';
import { postgres } from 'tenon-orm/postgres';
import { createSchema } from 'tenon-orm/schema';
import { sqlite } from 'tenon-orm/sqlite';

const home = process.cwd();
const opened: Orm[] = [];

/** The engine of this run. */
export let engine: string;
/** The path or URL of the current example's database. */
export let location: string;

/** Gives `work` an empty database and an empty working folder. */
export async function onStage(name: string, serverUrl: string, work: () => Promise<void>): Promise<void> {
  engine = name;
  process.chdir(mkdtempSync(join(home, 'run-')));
  const schema = `manual_${randomUUID().replaceAll('-', '')}`;
  const url = new URL(serverUrl);
  url.searchParams.set('options', `-c search_path=${schema}`);
  url.searchParams.set('application_name', schema);
  location = name === 'sqlite' ? join(process.cwd(), 'example.db') : url.href;
  const server = name === 'sqlite' ? undefined : new pg.Client(serverUrl);
  await server?.connect();
  await server?.query(`create schema ${schema}`);
  try {
    await work();
  } finally {
    await Promise.allSettled(opened.splice(0).map((orm) => orm.close()));
    // An example may leave its own connection in a transaction, whose locks would block the drop.
    await server?.query('select pg_terminate_backend(pid) from pg_stat_activity where application_name = $1', [schema]);
    await server?.query(`drop schema ${schema} cascade`);
    await server?.end();
  }
}

/** A driver for the current example's database. */
export function newDriver(): Driver {
  return engine === 'sqlite' ? sqlite(location) : postgres(location);
}

/** Connects to the current example's database, and creates the tables. */
export async function open(entities: EntityClass[], options: Partial<ConnectOptions> = {}): Promise<Orm> {
  const orm = await connect({ driver: newDriver(), entities, ...options });
  opened.push(orm);
  await createSchema(orm);
  return orm;
}

/** Saves and commits in a session of its own. */
export async function seed(orm: Orm, ...entities: object[]): Promise<void> {
  await using session = orm.session();
  session.save(entities);
  await session.commit();
}

export function make<T extends object>(entityClass: new () => T, values: Partial<T> = {}): T {
  return Object.assign(new entityClass(), values);
}
