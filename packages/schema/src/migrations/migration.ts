import type { Sql } from 'tenon-orm';
import type { MigrationFile } from './folder.js';

/** The version of the files and of the history that this release writes. It reads every one up to it. */
export const FORMAT = 1;

export type Direction = 'up' | 'down';

/** A file that has been read. A direction is absent where the file has nothing for it. */
export interface Migration extends Partial<Record<Direction, Body>> {
  readonly file: MigrationFile;
  readonly isTransactional: boolean;
}

export type Body = readonly SqlStatement[] | ((context: MigrationContext) => unknown);

export interface SqlStatement {
  readonly sql: string;
  readonly line: number;
}

/** What the `up` and `down` of a TypeScript or JavaScript migration are given. */
export interface MigrationContext {
  /** For a migration that has to run on both, with other SQL on each. */
  readonly engine: 'sqlite' | 'postgres';
  /**
   * Runs SQL in the migration's transaction, and gives the rows as the driver reads them. Use the `sql` tag to bind values.
   * A string may hold several statements, and gives the rows of the last.
   */
  execute<Row = Record<string, unknown>>(statement: Sql | string): Promise<Row[]>;
}
