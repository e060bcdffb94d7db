import type { ValidationIssue } from '../errors/errors.js';
import type { SessionContext } from '../query/visibility.js';
import type { Change } from '../unit-of-work/describe-changes.js';
import type { Session } from './session.js';

/** An entity that a flush is about to insert or update. */
export interface PendingEntity {
  readonly entity: object;
  readonly kind: 'insert' | 'update';
  /** The properties that Tenon will set, such as a generated key, or a parent that a collection gives. */
  readonly filled: readonly string[];
  /** The properties that Tenon will set to null, because a relation was cleared on either side. */
  readonly cleared: readonly string[];
}

/** What `@BeforeInsert`, `@BeforeUpdate` and `@BeforeRemove` methods receive. */
export interface HookEvent {
  /** It can read and mark. What it saves, removes or changes joins the same flush. */
  readonly session: Session;
  readonly context: SessionContext;
}

export interface FlushEvent extends HookEvent {
  readonly changes: readonly Change[];
}

/** Extends every session of a connection. Plugins run in the order of their list. */
export interface Plugin {
  readonly name: string;
  /** Runs after the entities' hooks, and again for the work that hooks and plugins add. It sees each entity once. */
  beforeFlush?(event: FlushEvent): void | Promise<void>;
  /**
   * Runs when a flush has written its rows, so the changes are final and have their keys. The new entities that it
   * returns are inserted in the same transaction, with no hooks, and are not tracked.
   */
  afterWrite?(
    event: Omit<FlushEvent, 'session'>,
  ): readonly object[] | undefined | Promise<readonly object[] | undefined>;
  /** Runs after a commit that wrote entities, with all its changes. An error that it throws becomes a process warning. */
  afterCommit?(event: FlushEvent): void | Promise<void>;
  /** Runs before any write. Its issues join Tenon's own in one ValidationError. It must not use the session. */
  findIssues?(pending: readonly PendingEntity[]): readonly ValidationIssue[] | Promise<readonly ValidationIssue[]>;
}
