import type { IncomingMessage } from 'node:http';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';

/** The query string as it was sent, in the form that a search reads. Nest's `@Query()` gives a parsed object. */
export const UrlParameters = createParamDecorator((_: unknown, context: ExecutionContext): URLSearchParams => {
  const { url = '' } = context.switchToHttp().getRequest<IncomingMessage>();
  return new URLSearchParams(url.replace(/^[^?]*/, ''));
});
