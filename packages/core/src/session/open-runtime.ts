import { DriverHost } from '../driver/driver-host.js';
import { badOptions, type OptionKinds } from '../errors/bad-options.js';
import { MappingError } from '../errors/errors.js';
import { guardProperties } from '../instances/guards.js';
import { Mappers } from '../mapper/mapper.js';
import { buildModel } from '../metadata/build-model.js';
import type { Model } from '../metadata/model.js';
import { readIndex } from '../query/ddl-expressions.js';
import type { ConnectOptions } from './connect.js';
import { listenerOf, repeatWatchOf } from './logging.js';
import { reviewCallbacks } from './review-callbacks.js';
import type { Runtime } from './runtime.js';
import { READ_FROM } from './session-options.js';

const OPTIONS: OptionKinds<ConnectOptions> = {
  driver: 'any',
  entities: 'any',
  plugins: 'array',
  naming: 'any',
  onStatement: 'function',
  log: 'boolean',
  logValues: 'boolean',
  slowMs: 'count',
  warnAfterRepeats: 'count',
  name: 'text',
  autoFlush: 'boolean',
  readFrom: READ_FROM,
};

export async function openRuntime(options: ConnectOptions): Promise<Runtime> {
  const model = modelOf(options);
  const { driver, plugins = [], name = 'default', logValues = false } = options;
  const all = [...model.entities.values()];
  for (const entity of all) guardProperties(entity);

  const database = await driver.open(new DriverHost(name, model, listenerOf(options), logValues));
  const hasHooks =
    plugins.some(({ beforeFlush }) => beforeFlush) ||
    all.some(({ hooks }) => hooks.beforeInsert.length + hooks.beforeUpdate.length + hooks.beforeRemove.length > 0);
  const checksWrites = model.tables.some(({ filters, readBack }) => filters.length + readBack.length > 0);
  const mappers = new Mappers(database.dialect);
  const repeats = repeatWatchOf(options);
  return { name, model, database, mappers, plugins, hasHooks, checksWrites, repeats, isClosed: false };
}

/** The model that `connect` would use, without opening the database. */
export function modelOf(options: ConnectOptions): Model {
  checkOptions(options);
  const { driver, entities, naming = {} } = options;
  return buildModel(entities, naming, {
    review: (table, whole) => [...driver.review(table), ...reviewCallbacks(table, whole)],
    readIndex,
    hasSchemas: driver.hasSchemas,
    ignoresCase: driver.ignoresCase,
  });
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
