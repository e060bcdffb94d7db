import type { Driver } from '../../driver/driver.js';
import { DriverHost } from '../../driver/driver-host.js';
import { badOptions, type OptionKinds } from '../../errors/bad-options.js';
import { MappingError } from '../../errors/errors.js';
import { sortOf } from '../../errors/wording.js';
import { guardProperties } from '../../instances/guards.js';
import { Mappers } from '../../mapper/mapper.js';
import { buildModel } from '../../metadata/build/build-model.js';
import type { EntityClass } from '../../metadata/declarations.js';
import type { Model } from '../../metadata/model.js';
import type { NamingStrategy } from '../../metadata/naming.js';
import { readIndex } from '../../query/ddl-expressions.js';
import { Orm } from '../orm.js';
import type { Plugin } from '../plugin.js';
import type { SessionOptions } from '../session-options.js';
import { READ_FROM } from '../session-options.js';
import { CommitWatch } from '../transactions/commit-watch.js';
import type { LogOptions } from './logging.js';
import { listenerOf, repeatWatchOf } from './logging.js';
import { reviewCallbacks } from './review-callbacks.js';

/** What `connect` takes, and what `tenon.config.ts` exports. An unknown option is an error. */
export interface ConnectOptions extends Pick<SessionOptions, 'autoFlush' | 'readFrom'>, LogOptions {
  /** Tells this database from others, in events and errors. 'default' unless given. */
  readonly name?: string;
  /** `sqlite(path)` from 'tenon-orm/sqlite', or `postgres(url)` from 'tenon-orm/postgres'. */
  readonly driver: Driver;
  /** Every class with `@Entity`, the targets of relations too. Their order does not matter. */
  readonly entities: readonly EntityClass[];
  /** Such as `classValidator()`. They run in this order, for every session. */
  readonly plugins?: readonly Plugin[];
  /** Replaces some or all of the default snake_case names. */
  readonly naming?: Partial<NamingStrategy>;
}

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

/**
 * Checks the entities, and opens the database. A bad mapping is one MappingError that lists every problem. It creates
 * no table.
 *
 * @example
 * const orm = await connect({ driver: sqlite('library.db'), entities: [Author, Book] });
 */
export async function connect(options: ConnectOptions): Promise<Orm> {
  const model = modelOf(options);
  const { driver, plugins = [], name = 'default', logValues = false, autoFlush, readFrom } = options;
  const all = [...model.entities.values()];
  for (const entity of all) guardProperties(entity);

  const database = await driver.open(new DriverHost(name, model, listenerOf(options), logValues));
  const hasHooks =
    plugins.some(({ beforeFlush }) => beforeFlush) ||
    all.some(({ hooks }) => hooks.beforeInsert.length + hooks.beforeUpdate.length + hooks.beforeRemove.length > 0);
  const checksWrites = model.tables.some(({ filters, readBack }) => filters.length + readBack.length > 0);
  const mappers = new Mappers(database.dialect);
  const repeats = repeatWatchOf(options);
  return new Orm(
    {
      name,
      model,
      database,
      mappers,
      plugins,
      hasHooks,
      checksWrites,
      repeats,
      commits: new CommitWatch(),
      isClosed: false,
    },
    { autoFlush, readFrom },
  );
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
    const found = options?.driver === undefined ? 'missing' : sortOf(options.driver);
    problems.push(
      `\`driver\` is ${found}. Pass the result of sqlite(path) from 'tenon-orm/sqlite', or of postgres(url) from 'tenon-orm/postgres'.`,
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
