import { DatabaseError } from '../errors/errors.js';

/**
 * A prepared statement failed in a way that a changed table could explain. The driver has dropped
 * its prepared statements, so a transaction that can start again is worth one more try.
 */
export class StaleStatementError extends DatabaseError {}
