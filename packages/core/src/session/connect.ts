import type { Driver } from '../driver/driver.js';
import { DriverHost, type StatementEvent } from '../driver/driver-host.js';
import { badOptions, type OptionKinds } from '../errors/bad-options.js';
import { MappingError } from '../errors/errors.js';
import { guardProperties } from '../instances/guards.js';
import { Mappers } from '../mapper/mapper.js';
import { buildModel } from '../metadata/build-model.js';
import type { EntityClass } from '../metadata/declarations.js';
import type { NamingStrategy } from '../metadata/naming.js';
import { readIndex } from '../query/ddl-expressions.js';
import { Orm, type SessionOptions } from './orm.js';
import type { Plugin } from './plugin.js';
import { reviewCallbacks } from './review-callbacks.js';

export interface ConnectOptions extends Pick<SessionOptions, 'autoFlush'> {
  /** `sqlite(path)` from 'tenon-orm/sqlite', or `postgres(url)` from 'tenon-orm/postgres'. */
  readonly driver: Driver;
  readonly entities: readonly EntityClass[];
  readonly plugins?: readonly Plugin[];
  /** Replaces some or all of the default snake_case names. */
  readonly naming?: Partial<NamingStrategy>;
  /** Called after each statement. An error that it throws becomes a process warning. */
  readonly onStatement?: (event: StatementEvent) => void;
  /** Prints each statement. */
  readonly log?: boolean;
  /** Lets bound values appear in `onStatement`, in the log and in the engine's errors. */
  readonly logValues?: boolean;
}

const OPTIONS: OptionKinds<ConnectOptions> = {
  driver: 'any',
  entities: 'any',
  plugins: 'array',
  naming: 'any',
  onStatement: 'function',
  log: 'boolean',
  logValues: 'boolean',
  autoFlush: 'boolean',
};

/** Checks the entities, and opens the database. A bad mapping is one MappingError that lists every problem. */
export async function connect(options: ConnectOptions): Promise<Orm> {
  checkOptions(options);
  const { driver, entities, naming = {}, plugins = [], logValues = false, autoFlush = false } = options;
  const model = buildModel(entities, naming, {
    review: (table, whole) => [...driver.review(table), ...reviewCallbacks(table, whole)],
    readIndex,
    hasSchemas: driver.hasSchemas,
  });
  const all = [...model.entities.values()];
  for (const entity of all) guardProperties(entity);

  const database = await driver.open(new DriverHost(model, listenerOf(options), logValues));
  const hasHooks =
    plugins.some(({ beforeFlush }) => beforeFlush) ||
    all.some(({ hooks }) => hooks.beforeInsert.length + hooks.beforeUpdate.length + hooks.beforeRemove.length > 0);
  const checksWrites = model.tables.some(({ filters, readBack }) => filters.length + readBack.length > 0);
  return new Orm(
    { model, database, mappers: new Mappers(database.dialect), plugins, hasHooks, checksWrites, isClosed: false },
    autoFlush,
  );
}

function checkOptions(options: ConnectOptions): void {
  const problems = badOptions(options ?? {}, OPTIONS);
  if (typeof options?.driver?.open !== 'function') {
    problems.push(
      "`driver` is missing. Pass sqlite(path) from 'tenon-orm/sqlite', or postgres(url) from 'tenon-orm/postgres'.",
    );
  }
  if (!Array.isArray(options?.entities))
    problems.push('`entities` is missing. Pass an array of the classes that have @Entity.');
  if (
    Array.isArray(options?.plugins) &&
    options.plugins.some((plugin) => typeof plugin !== 'object' || plugin === null)
  )
    problems.push('A plugin is an object. Call its function, as in classValidator().');
  if (problems.length > 0) throw new MappingError(problems.map((problem) => `connect: ${problem}`));
}

function listenerOf({ log, onStatement }: ConnectOptions): ConnectOptions['onStatement'] {
  if (!log) return onStatement;
  return (event) => {
    console.log(
      '%s',
      `${event.sql} -- ${event.durationMs.toFixed(1)} ms${event.error ? ', failed' : ''}`,
      ...(event.parameters?.length ? [event.parameters] : []),
    );
    onStatement?.(event);
  };
}
