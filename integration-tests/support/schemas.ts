import type { EntityClass } from 'tenon-orm';
import { type OpenOptions, open, type TestDatabase } from './database.js';
import { type Engine, onEachEngine } from './engines.js';

type Opener = (options?: Omit<OpenOptions, 'ddl'>) => Promise<TestDatabase>;

/** Declares the same tests four times: on each engine, over hand-written tables and over those of createSchema. */
export function onEachSchema(
  title: string,
  entities: EntityClass[],
  ddl: (engine: Engine) => string,
  declare: (openDatabase: Opener, engine: Engine) => void,
): void {
  onEachEngine(`${title}, in hand-written tables`, (engine) =>
    declare((options) => open(engine, entities, { ...options, ddl: ddl(engine) }), engine),
  );
  onEachEngine(`${title}, in generated tables`, (engine) =>
    declare((options) => open(engine, entities, options), engine),
  );
}

/** The declaration of an integer key that the database generates. */
export function serialKey(engine: Engine): string {
  return engine.pick({ sqlite: 'integer primary key', postgres: 'serial primary key' });
}
