import type { RawRow } from '../driver/driver.js';
import type { Model } from '../metadata/model.js';
import type { Dialect } from '../sql/dialect.js';
import type { Select } from '../sql/tree.js';
import type { BuiltChange } from './build/build-change.js';
import type { BuiltQuery } from './build/build-query.js';
import type { Shape } from './shape.js';
import type { Visibility } from './visibility.js';

/** What a query needs of its session. Each `build` runs at once or, if the session flushes first, after that. */
export interface QueryRunner {
  readonly model: Model;
  readonly dialect: Dialect;
  readonly visibility: Visibility;
  /** Runs `work` as one call of the session, however many statements it sends. */
  read<R>(build: () => BuiltQuery, work: (query: BuiltQuery, reading: Reading) => Promise<R>): Promise<R>;
  stream(build: () => BuiltQuery, batchSize: number): AsyncGenerator<unknown, void, undefined>;
  /** Resolves to the number of rows that were hit. */
  change(build: () => BuiltChange): Promise<number>;
}

/** Sends the statements of one query, under its timeout and its lock. */
export interface Reading {
  rows(select: Select): Promise<RawRow[]>;
  /** The query's results, with their includes loaded, from rows that begin with its columns. It uses the rows up. */
  results(rows: RawRow[]): unknown[] | Promise<unknown[]>;
  /** Decodes rows that hold another shape from `start` on. */
  decode(shape: Shape, rows: readonly RawRow[], start: number): unknown[];
  plan(select: Select): Promise<string>;
}
