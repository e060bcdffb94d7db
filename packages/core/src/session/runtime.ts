import type { Database } from '../driver/driver.js';
import type { Mappers } from '../mapper/mapper.js';
import type { Model } from '../metadata/model.js';
import type { Plugin } from './plugin.js';

/** What all the sessions of one connection share. */
export interface Runtime {
  readonly model: Model;
  readonly database: Database;
  readonly mappers: Mappers;
  readonly plugins: readonly Plugin[];
  isClosed: boolean;
}
