import type { Driver } from '../driver/driver.js';
import { isPlainObject } from '../errors/wording.js';
import type { EntityClass } from '../metadata/declarations.js';
import type { NamingStrategy } from '../metadata/naming.js';
import { loadMachinery, machinery } from './deferred.js';
import type { LogOptions } from './logging.js';
import { Orm } from './orm.js';
import type { Plugin } from './plugin.js';
import type { SessionOptions } from './session-options.js';

export interface ConnectOptions extends Pick<SessionOptions, 'autoFlush' | 'readFrom'>, LogOptions {
  /** Tells this database from others, in events and errors. 'default' unless given. */
  readonly name?: string;
  /** `sqlite(path)` from 'tenon-orm/sqlite', or `postgres(url)` from 'tenon-orm/postgres'. */
  readonly driver: Driver;
  readonly entities: readonly EntityClass[];
  readonly plugins?: readonly Plugin[];
  /** Replaces some or all of the default snake_case names. */
  readonly naming?: Partial<NamingStrategy>;
}

/** Checks the entities, and opens the database. A bad mapping is one MappingError that lists every problem. */
export async function connect(options: ConnectOptions): Promise<Orm> {
  // The caller may change its object for another connection while this one waits.
  const given = isPlainObject(options) ? { ...options } : options;
  await loadMachinery();
  const runtime = await machinery.openRuntime(given);
  return new Orm(runtime, { autoFlush: given.autoFlush, readFrom: given.readFrom });
}
