import { MigrationError } from 'tenon-orm';
import type { Dialect } from 'tenon-orm/driver';
import type { Engine } from './engine.js';
import { postgresEngine } from './postgres/engine.js';
import { sqliteEngine } from './sqlite/engine.js';

export function engineOf({ name }: Dialect): Engine {
  const engine = [sqliteEngine, postgresEngine].find((one) => one.name === name);
  if (engine) return engine;
  throw new MigrationError(`tenon-orm/schema knows SQLite and PostgreSQL, and not the dialect "${name}".`);
}
