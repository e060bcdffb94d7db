import type { ValidationIssue } from '../errors/errors.js';

/** An entity that a flush is about to insert or update. */
export interface PendingEntity {
  readonly entity: object;
  readonly kind: 'insert' | 'update';
  /** The properties that Tenon will set, such as a generated key, or a parent that a collection gives. */
  readonly filled: readonly string[];
  /** The properties that Tenon will set to null, because a relation was cleared on either side. */
  readonly cleared: readonly string[];
}

/** Extends every session of a connection. */
export interface Plugin {
  readonly name: string;
  /** Runs before any write. Its issues join Tenon's own in one ValidationError. It must not use the session. */
  inspect?(pending: readonly PendingEntity[]): readonly ValidationIssue[] | Promise<readonly ValidationIssue[]>;
}
