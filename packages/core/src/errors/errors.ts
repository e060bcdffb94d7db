/** Identifies the kind of a {@link TenonError}. Codes are stable, and the same on every engine. */
export type ErrorCode =
  | 'MAPPING'
  | 'QUERY'
  | 'SEARCH'
  | 'MIGRATION'
  | 'VALIDATION'
  | 'NOT_FOUND'
  | 'NOT_LOADED'
  | 'SESSION'
  | 'DATA'
  | 'DATABASE'
  | 'UNIQUE_VIOLATION'
  | 'FOREIGN_KEY_VIOLATION'
  | 'NOT_NULL_VIOLATION'
  | 'CHECK_VIOLATION'
  | 'OPTIMISTIC_LOCK'
  | 'SERIALIZATION'
  | 'LOCK'
  | 'CANCELLED'
  | 'CONNECTION'
  | 'COMMIT_UNKNOWN';

/** The base of every error that Tenon throws. */
export abstract class TenonError extends Error {
  /** Tells errors apart without `instanceof`. It stays the same between releases; the message may not. */
  abstract readonly code: ErrorCode;
}

/** The entities cannot work as declared. `connect` reports all the problems at once. */
export class MappingError extends TenonError {
  override readonly name = 'MappingError';
  readonly code = 'MAPPING';
  /** One text for each, with its subject and its fix. The message has them all. */
  readonly problems: readonly string[];

  constructor(problems: readonly string[]) {
    super(list('The mapping', problems));
    this.problems = problems;
  }
}

/** A query is wrong. Nothing was sent, except where `one()` found several rows. */
export class QueryError extends TenonError {
  override readonly name = 'QueryError';
  readonly code = 'QUERY';
}

/** A migration cannot be written, read or run. Where a statement failed, `cause` is its error. */
export class MigrationError extends TenonError {
  override readonly name = 'MigrationError';
  readonly code = 'MIGRATION';
}

/** One thing that is wrong with a search request. */
export interface SearchProblem {
  /** Where it is in the request, as in `where.and[0].value`. Empty for the request as a whole. */
  readonly path: string;
  /** In a text at that path: the index of its first character, from 0. */
  readonly position?: number;
  /** What is wrong and what to send in its place, with no detail of the database. */
  readonly message: string;
}

/** A client's search request is wrong. Its problems are fit to show to that client. Nothing was sent. */
export class SearchError extends TenonError {
  override readonly name = 'SearchError';
  readonly code = 'SEARCH';
  /** Every one that was found. The message shows the first 20. */
  readonly problems: readonly SearchProblem[];

  constructor(problems: readonly SearchProblem[]) {
    const place = ({ path, position }: SearchProblem): string =>
      `${path || 'request'}${position === undefined ? '' : `, at character ${position + 1}`}`;
    super(
      list(
        'The search',
        problems.map((problem) => `${place(problem)}: ${problem.message}`),
        20,
      ),
    );
    this.problems = problems;
  }
}

/** One value that may not be stored. */
export interface ValidationIssue {
  /** The name of the entity's class. */
  readonly entity: string;
  /** Its name, or a path with dots for one inside a value object. */
  readonly property: string;
  /** What is wrong with the value, without the names of the entity and the property. */
  readonly message: string;
  /** The instance that holds the value. Not enumerable, so that logs and responses leave it out. */
  readonly instance?: object;
}

/** Some values may not be stored. Nothing was written, and the work is still pending. */
export class ValidationError extends TenonError {
  override readonly name = 'ValidationError';
  readonly code = 'VALIDATION';
  /** Every one that was found. The message shows the first 20. */
  readonly issues: readonly ValidationIssue[];

  constructor(issues: readonly ValidationIssue[]) {
    const lines = issues.map((issue) => `${issue.entity}.${issue.property}: ${issue.message}`);
    super(list('The data', lines, 20));
    this.issues = issues.map((issue) => Object.defineProperty({ ...issue }, 'instance', { enumerable: false }));
  }
}

/** A row that had to exist does not. */
export class NotFoundError extends TenonError {
  override readonly name = 'NotFoundError';
  readonly code = 'NOT_FOUND';
}

/** A property was used before it was loaded. */
export class NotLoadedError extends TenonError {
  override readonly name = 'NotLoadedError';
  readonly code = 'NOT_LOADED';
}

/** The session's state forbids the call, or its pending changes cannot all hold. */
export class SessionError extends TenonError {
  override readonly name = 'SessionError';
  readonly code = 'SESSION';
}

/** The database holds something that the mapping cannot represent. */
export class DataError extends TenonError {
  override readonly name = 'DataError';
  readonly code = 'DATA';
}

/** The engine refused a statement for a reason that has no class of its own. `cause` is the driver's error. */
export class DatabaseError extends TenonError {
  override readonly name = 'DatabaseError';
  readonly code = 'DATABASE';
}

/** What is known of a violated constraint. Engines differ in how much they tell. */
export interface Violation {
  /** The name of the entity's class, where the table is a mapped one. */
  readonly entity?: string;
  /** Those that the constraint covers. Empty where the engine does not tell. */
  readonly properties: readonly string[];
  /** Its name in the database, where the engine tells. */
  readonly constraint?: string;
}

/** The base of the four errors for a violated constraint. */
export abstract class ConstraintError extends TenonError {
  /** The name of the entity's class, where the engine tells the table and it is a mapped one. */
  readonly entity: string | undefined;
  /** Those that the constraint covers. Empty where the engine does not tell. */
  readonly properties: readonly string[];
  /** Its name in the database, where the engine tells. */
  readonly constraint: string | undefined;

  constructor(message: string, violation: Violation, options?: ErrorOptions) {
    super(message, options);
    this.entity = violation.entity;
    this.properties = violation.properties;
    this.constraint = violation.constraint;
  }
}

/** Another row already has this key or unique value. */
export class UniqueViolationError extends ConstraintError {
  override readonly name = 'UniqueViolationError';
  readonly code = 'UNIQUE_VIOLATION';
}

/** A row refers to one that does not exist, or a removed row is still referred to. */
export class ForeignKeyViolationError extends ConstraintError {
  override readonly name = 'ForeignKeyViolationError';
  readonly code = 'FOREIGN_KEY_VIOLATION';
}

/** The database refused a null that the mapping allows. */
export class NotNullViolationError extends ConstraintError {
  override readonly name = 'NotNullViolationError';
  readonly code = 'NOT_NULL_VIOLATION';
}

/** A row breaks a CHECK constraint. */
export class CheckViolationError extends ConstraintError {
  override readonly name = 'CheckViolationError';
  readonly code = 'CHECK_VIOLATION';
}

/** Someone else changed or removed a row after this session read it. */
export class OptimisticLockError extends TenonError {
  override readonly name = 'OptimisticLockError';
  readonly code = 'OPTIMISTIC_LOCK';
  /** The name of the entity's class. */
  readonly entity: string;
  /** The row's key, as `get` takes it. */
  readonly key: unknown;

  constructor(message: string, entity: string, key: unknown) {
    super(message);
    this.entity = entity;
    this.key = key;
  }
}

/** The transaction lost to a concurrent one. Roll back, and run all of it again. */
export class SerializationError extends TenonError {
  override readonly name = 'SerializationError';
  readonly code = 'SERIALIZATION';
}

/** A row is locked by another transaction, and the query was told not to wait, or waited too long. */
export class LockError extends TenonError {
  override readonly name = 'LockError';
  readonly code = 'LOCK';
}

/** A query was stopped by its timeout, by its signal, or by the server. */
export class CancelledError extends TenonError {
  override readonly name = 'CancelledError';
  readonly code = 'CANCELLED';
}

/** The database could not be reached in time, or the connection broke before any commit was sent. */
export class ConnectionError extends TenonError {
  override readonly name = 'ConnectionError';
  readonly code = 'CONNECTION';
}

/** The connection or the disk failed during COMMIT, so the work may or may not be stored. The session is closed. */
export class CommitUnknownError extends TenonError {
  override readonly name = 'CommitUnknownError';
  readonly code = 'COMMIT_UNKNOWN';
}

function list(subject: string, lines: readonly string[], most: number = lines.length): string {
  if (lines.length === 1) return lines[0];
  const shown = lines.slice(0, most).map((line) => `\n  - ${line}`);
  const rest = lines.length > most ? `\n  … and ${lines.length - most} more` : '';
  return `${subject} has ${lines.length} problems:${shown.join('')}${rest}`;
}
