import { type ArgumentsHost, Catch, HttpException, Logger } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { CommitUnknownError, ConnectionError } from 'tenon-orm';

/** Tells a client whether it is safe to repeat a request that lost the database. */
@Catch(ConnectionError, CommitUnknownError)
export class OutageFilter extends BaseExceptionFilter {
  readonly #logger = new Logger(OutageFilter.name);

  override catch(error: ConnectionError | CommitUnknownError, host: ArgumentsHost): void {
    this.#logger.warn(error.message);
    // "Nothing was stored" holds because each route commits once, as its last use of the database.
    const [statusCode, message] =
      error instanceof CommitUnknownError
        ? [500, 'It may have been stored. Look before you send it again.']
        : [503, 'The database is unavailable, and nothing was stored. Try again.'];
    super.catch(new HttpException({ statusCode, code: error.code, message }, statusCode), host);
  }
}
