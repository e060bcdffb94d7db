import { plainName } from '../model/names.js';
import type { QualifiedName } from '../model/schema.js';

/** One statement of a migration. */
export interface Step {
  readonly sql: string;
  /**
   * What a reader should know first: that it locks or rewrites a table, or when it fails. The command
   * repeats those that start with "Fails if".
   */
  readonly notes?: readonly string[];
  /** What data it can lose, as a sentence. */
  readonly loss?: string;
}

export function steps(statements: readonly string[]): Step[] {
  return statements.map((sql) => ({ sql }));
}

export function lockNote(tables: QualifiedName | readonly QualifiedName[], meanwhile?: string): string {
  const names = [...new Set([tables].flat().map(plainName))].join(' and ');
  return `Locks ${names} against reads and writes${meanwhile ? ` while ${meanwhile}` : ''}.`;
}
