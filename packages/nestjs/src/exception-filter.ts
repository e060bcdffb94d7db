import { type ArgumentsHost, Catch, HttpException } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { ConstraintError, type ErrorCode, SearchError, TenonError, ValidationError } from 'tenon-orm';

/** Tenon's own messages are written for the programmer, and name tables and calls. */
const ANSWERS: Partial<Record<ErrorCode, readonly [status: number, message: string]>> = {
  SEARCH: [400, 'The search is not valid.'],
  VALIDATION: [400, 'Some values are not valid.'],
  NOT_NULL_VIOLATION: [400, 'A required value is missing.'],
  CHECK_VIOLATION: [400, 'Some values are not valid.'],
  NOT_FOUND: [404, 'It does not exist.'],
  UNIQUE_VIOLATION: [409, 'Another record already has this value.'],
  FOREIGN_KEY_VIOLATION: [409, 'It refers to a record that does not exist, or another record still refers to it.'],
  OPTIMISTIC_LOCK: [409, 'Someone else has changed it. Load it again, and repeat the change.'],
  SERIALIZATION: [409, 'It met a concurrent change. Try again.'],
  LOCK: [409, 'Someone else is changing it. Try again.'],
};

/**
 * Answers Tenon's errors with 400, 404 or 409 where the client can mend the cause. The others stay a 500. Provide it
 * as `{ provide: APP_FILTER, useClass: TenonExceptionFilter }`.
 */
export class TenonExceptionFilter extends BaseExceptionFilter {
  /**
   * Sends `{ statusCode, code, message }`, with the issues, problems or properties. Outside HTTP it throws the error
   * on.
   */
  override catch(error: TenonError, host: ArgumentsHost): void {
    if (host.getType() !== 'http') throw error;
    const [statusCode, message] = ANSWERS[error.code] ?? [];
    const details = detailsOf(error);
    super.catch(
      statusCode
        ? new HttpException({ statusCode, code: error.code, message, ...details }, statusCode, { cause: error })
        : error,
      host,
    );
  }
}
Catch(TenonError)(TenonExceptionFilter);

function detailsOf(error: TenonError): object {
  if (error instanceof ValidationError) return { issues: error.issues };
  if (error instanceof SearchError) return { problems: error.problems };
  return error instanceof ConstraintError ? { properties: error.properties } : {};
}
