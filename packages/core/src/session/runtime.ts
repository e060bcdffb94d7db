import type { Database } from '../driver/driver.js';
import type { Mappers } from '../mapper/mapper.js';
import type { Model } from '../metadata/model.js';
import type { RepeatWatch } from './loading/repeat-watch.js';
import type { Plugin } from './plugin.js';
import type { CommitWatch } from './transactions/commit-watch.js';

/** What all the sessions of one connection share. */
export interface Runtime {
  /** Tells it from other connections, in events and errors. */
  readonly name: string;
  readonly model: Model;
  readonly database: Database;
  readonly mappers: Mappers;
  readonly plugins: readonly Plugin[];
  /** Whether anything runs before a flush. Like the next, it spares the programs that use none. */
  readonly hasHooks: boolean;
  /** Whether a write can be followed by a select: for a filter that guards it, or for what the database decided. */
  readonly checksWrites: boolean;
  /** Present where repeated statements are warned of. */
  readonly repeats: RepeatWatch | undefined;
  readonly commits: CommitWatch;
  isClosed: boolean;
}
