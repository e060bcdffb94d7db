import type { ValidationIssue } from '../errors/errors.js';
import type { SessionContext } from '../query/visibility.js';
import type { Change } from '../unit-of-work/describe-changes.js';
import type { Session } from './session.js';

/** An entity that a flush is about to insert or update. */
export interface PendingEntity {
  /** The instance itself. Its relations may not be loaded. */
  readonly entity: object;
  /** 'insert' for a new entity, and 'update' for a stored one. */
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
  /** That of the session, such as its tenant or its user. */
  readonly context: SessionContext;
}

/** What a plugin's callbacks receive. */
export interface FlushEvent extends HookEvent {
  /** The work that this call is about, in the form that `session.changes()` gives. */
  readonly changes: readonly Change[];
}

/** Extends every session of a connection. Plugins run in the order of their list. */
export interface Plugin {
  /** Tells it from other plugins, in warnings. */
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
